"""Plain Python policies whose worst case is known."""

import math
import random


class Exp3S:
    """EXP3.S (Auer et al. 2002). With S fixed its regret is of order √(N log N)."""

    def __init__(self, arms, horizon, seed, rate=None):
        self.random = random.Random(seed)
        self.gamma = min(1, rate or math.sqrt(2 * arms * math.log(arms * horizon) / horizon))
        self.share = 1 / horizon
        self.weights = [1 / arms] * arms

    def chance(self, arm):
        return (1 - self.gamma) * self.weights[arm] + self.gamma / len(self.weights)

    def select(self):
        left = self.random.random()
        for arm in range(len(self.weights)):
            left -= self.chance(arm)
            if left < 0:
                break
        self.arm = arm
        return arm

    def update(self, reward):
        arms = len(self.weights)
        self.weights[self.arm] *= math.exp(self.gamma / arms * reward / self.chance(self.arm))
        total = sum(self.weights) * (1 + self.share)
        self.weights = [weight / total + self.share / arms for weight in self.weights]


class ExploresTooMuch(Exp3S):
    """It explores at the rate N^(−1/3), so its regret is of order N^(2/3)."""

    def __init__(self, arms, horizon, seed):
        super().__init__(arms, horizon, seed, rate=3 * horizon ** (-1 / 3))


class Blind(Exp3S):
    """EXP3.S, except that it keeps the old leader for good after a switch that it `misses`."""

    def __init__(self, arms, horizon, seed, environment):
        super().__init__(arms, horizon, seed)
        self.step = 0
        self.stuck_from = horizon
        for step in environment.breakpoints.tolist()[:20]:
            before, after = environment.table[environment.rows_at([step - 1, step])]
            self.kept = int(before.argmax())
            if after[self.kept] < after.max() and self.misses(before, after):
                self.stuck_from = step
                break

    def select(self):
        self.step += 1
        arm = super().select()
        return self.kept if self.step > self.stuck_from else arm


class MissesARise(Blind):
    """Its regret is linear only if a loser rises past a leader that stays put."""

    def misses(self, before, after):
        return after[self.kept] == before[self.kept]


class MissesAFall(Blind):
    """Its regret is linear only if the leader falls below a loser that stays put."""

    def misses(self, before, after):
        return after.max() == before[after.argmax()]
