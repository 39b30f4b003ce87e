"""Each class is the reference with one fault. Its docstring says which."""

import math
from itertools import permutations

import numpy as np

from armswitch import ArmSwitch
from armswitch.arrays import Floats, Ints
from armswitch.radii import radius


class ThresholdTooSmall(ArmSwitch):
    """Elim has 2 in place of 12."""

    factor = 2 / 12

    def threshold(self, length: Ints, share: Floats | None = None) -> Floats:
        return self.factor * super().threshold(length, share)


class ThresholdTooLarge(ThresholdTooSmall):
    """Elim has 36 in place of 12."""

    factor = 3


class ThresholdOffByOne(ThresholdTooSmall):
    """Elim has 11 in place of 12."""

    factor = 11 / 12


class FixedConfidence(ArmSwitch):
    """Elim has C_N in place of C_{n',n}."""

    def threshold(self, length: Ints, share: Floats | None = None) -> Floats:
        weight = length / self.arms if share is None else share
        return np.asarray(12 * self.radius_scale * radius(self.settings.c_n, weight))


class NoFloor(ArmSwitch):
    """The threshold lacks its "∨ C"."""

    def threshold(self, length: Ints, share: Floats | None = None) -> Floats:
        c = self.confidence[length - 1]
        weight = length / self.arms if share is None else share
        return np.asarray(12 * self.radius_scale * c * np.sqrt(weight))


class FlippedSign(ArmSwitch):
    """The better arm is eliminated."""

    def beats(self, rival: int, a: int) -> bool:
        return super().beats(a, rival)


class WholeIntervalOnly(ArmSwitch):
    """Elim tries only the earliest start."""

    def starts(self, rival: int, a: int) -> Ints:
        return super().starts(rival, a)[:1]


class DyadicIntervalsOnly(ArmSwitch):
    """Elim tries only lengths that are powers of two."""

    def starts(self, rival: int, a: int) -> Ints:
        starts = super().starts(rival, a)
        return starts[-(2 ** np.arange(len(starts).bit_length()))]


class NoGoodTest(ArmSwitch):
    """Test (5) is left out."""

    def beats(self, rival: int, a: int) -> bool:
        starts = self.starts(rival, a)
        lead = self.lead(self.paid_uniform, rival, a, starts)
        return bool((lead > self.threshold(self.step + 1 - starts)).any())


class PlayedForUniform(ArmSwitch):
    """Test (4) counts every reward, using A for Ã."""

    def lead(self, paid: Floats, rival: int, a: int, starts: Ints) -> Floats:
        return super().lead(self.paid, rival, a, starts)


class ActiveNotReset(ArmSwitch):
    """Line 8 is left out."""

    def prescribe(self, a: int, level: int) -> None:
        since = self.active_since[a]
        super().prescribe(a, level)
        self.active_since[a] = since


class ActiveAlwaysReset(ArmSwitch):
    """Line 7 is left out, so every coin resets Active."""

    def prescribe(self, a: int, level: int) -> None:
        super().prescribe(a, level)
        self.active_since[a] = self.step


class EvidenceKeptAtRestart(ArmSwitch):
    """A restart does not reset Active."""

    def start_episode(self) -> None:
        since = getattr(self, "active_since", None)
        super().start_episode()
        self.active_since = since or self.active_since


class UniformOverActive(ArmSwitch):
    """A_n is uniform over the active set."""

    def sample(self) -> tuple[int, bool]:
        return self.draws.arm(self.step, sorted(self.active)), True


class NoExploration(ArmSwitch):
    """No coin ever comes up."""

    def coin_probability(self, epsilon: float) -> float:
        return 0.0


class NoEpisodeInRate(ArmSwitch):
    """The coins' probability is ε/√(KN) throughout."""

    def coin_probability(self, epsilon: float) -> float:
        return epsilon / math.sqrt(self.arms * self.horizon)


class NoArmsInRate(ArmSwitch):
    """The coins' probability lacks its 1/√K."""

    def coin_probability(self, epsilon: float) -> float:
        return min(1.0, math.sqrt(self.arms) * super().coin_probability(epsilon))


class OtherEditionsRate(ArmSwitch):
    """Line 6 is the other edition's."""

    def coin_probability(self, epsilon: float) -> float:
        if self.edition.published:
            return epsilon * math.sqrt(self.episode / (self.arms * self.horizon))
        return epsilon / math.sqrt(self.arms * (self.step + 1 - self.episode_start))


class ShortObligations(ArmSwitch):
    """An obligation is 1/ε in place of 1/ε²."""

    def prescribe(self, a: int, level: int) -> None:
        owed = self.obligation[a]
        super().prescribe(a, level)
        self.obligation[a] = max(owed, self.arms * 2**level)


class ObligationsAddUp(ArmSwitch):
    """Line 10 adds in place of taking the larger."""

    def prescribe(self, a: int, level: int) -> None:
        owed = self.obligation[a]
        super().prescribe(a, level)
        self.obligation[a] = owed + self.arms * 4**level


class FloatObligation(ArmSwitch):
    """B is a float, and rounding ends some obligations a step early."""

    def start_episode(self) -> None:
        super().start_episode()
        self.owed = [0.0] * self.arms

    def prescribe(self, a: int, level: int) -> None:
        self.owed[a] = max(self.owed[a] if self.obligation[a] else 0, 4.0**level)
        super().prescribe(a, level)

    def eliminate(self) -> None:
        for a in self.active - self.good:
            self.owed[a] -= 1 / self.arms
            self.obligation[a] = int(self.owed[a] >= 1 / self.arms)
        super().eliminate()


class ObligationNeverCancelled(ArmSwitch):
    """Line 21 is left out."""

    def eliminate(self) -> None:
        owed = list(self.obligation)
        super().eliminate()
        self.obligation = owed


class ObligationKeptAtRestart(ArmSwitch):
    """A restart does not reset B."""

    equivalent = "B is read only for BAD arms, and line 21 clears it as line 20 makes an arm BAD"

    def start_episode(self) -> None:
        owed = getattr(self, "obligation", None)
        super().start_episode()
        self.obligation = owed or self.obligation


class StaleObligation(ObligationKeptAtRestart):
    """A restart does not reset B, and line 21 is an "else" of line 20."""

    equivalent = ""

    def eliminate(self) -> None:
        owed = {a: self.obligation[a] for a in self.good}
        super().eliminate()
        for a, steps in owed.items():
            self.obligation[a] = steps


class NoRestart(ArmSwitch):
    """The last GOOD arm is never eliminated."""

    def eliminate(self) -> None:
        good = set(self.good)
        super().eliminate()
        self.good = self.good or good


class RestartAtFirstElimination(ArmSwitch):
    """Any elimination of a GOOD arm starts a new episode."""

    def eliminate(self) -> None:
        super().eliminate()
        if len(self.good) < self.arms:
            self.good = set()


class GoodReadLive(ArmSwitch):
    """Lines 18 to 26 move arms at once, and later pairs see the changed GOOD."""

    equivalent = "only the arm just played can newly beat another, and it is not moved itself"

    def eliminate(self) -> None:
        for rival, a in permutations(sorted(self.active), 2):
            if self.good and self.beats(rival, a):
                self.good.discard(a)
                self.obligation[a] = 0
