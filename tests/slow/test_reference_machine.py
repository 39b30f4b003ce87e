"""A state machine that picks the reference's coins, arms and rewards, to reach its rare paths."""

from collections import Counter

import hypothesis
import numpy as np
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from armswitch import ArmSwitch, ScriptedDraws, Trace
from armswitch.radii import confidence
from properties.conformance.decisions import first_divergence

HORIZON = 40
reached = Counter()


class Chosen(RuleBasedStateMachine):
    @initialize(arms=st.integers(2, 3), threshold=st.sampled_from([0.9, 1.5]))
    def start(self, arms, threshold):
        scale = threshold / (12 * confidence(1, arms, HORIZON, 1 / HORIZON) ** 2)
        self.policy = ArmSwitch(arms, HORIZON, radius_scale=scale)
        self.rows = []
        self.coins = []

    def play(self, choice, reward, coins=(), uniform=True):
        p = self.policy
        n = self.policy.step
        if n == HORIZON:
            return
        coins = sorted(
            {(n, arm, level) for arm, level in coins if arm in range(p.arms) and arm not in p.good}
        )
        active = p.good | {a for a in range(p.arms) if p.obligation[a]} | {a for _, a, _ in coins}
        options = sorted(active if (uniform := uniform or len(active) == p.arms) else p.good)
        arm = choice if choice in options else options[0]
        p.draws = ScriptedDraws(coins, [arm] * HORIZON, [uniform] * HORIZON)
        good = set(p.good)
        since = list(p.active_since)
        episode = p.episode
        was_exploring = self.rows[-1][4] - self.rows[-1][3] if n else set()
        p.select()
        assert p.active == active
        reached["renewal at expiry"] += (
            any(p.active_since[a] != since[a] for a in was_exploring) and self.rows[-1][1] == 0
        )
        p.update(reward)
        self.rows.append((arm, reward, uniform, good, active, episode))
        self.coins += coins
        reached["simultaneous eliminations"] += len(good - p.good) > 1
        reached["restart"] += p.episode > episode
        reached["restart at the last step"] += not p.good
        assert p.good <= good or p.episode == episode + 1

    @rule(
        arm=st.integers(0, 2),
        reward=st.sampled_from([1.0, 0.0, 0.5]),
        coins=st.lists(st.tuples(st.integers(0, 2), st.integers(1, 2)), max_size=2),
        uniform=st.booleans(),
    )
    def step(self, arm, reward, coins, uniform):
        self.play(arm, reward, coins, uniform)

    @precondition(lambda self: any(self.policy.obligation))
    @rule()
    def redraw_just_after_expiry(self):
        arm = int(np.argmax(self.policy.obligation))
        for _ in range(self.policy.obligation[arm]):
            self.play(0, 0.0)
        self.play(0, 0.0, [(arm, 1)])

    @precondition(lambda self: 0 < len(self.policy.good) < self.policy.arms)
    @rule(at_the_end=st.booleans())
    def a_bad_arm_wins_twice(self, at_the_end):
        arm = min(set(range(self.policy.arms)) - self.policy.good)
        while at_the_end and self.policy.step < HORIZON - 2:
            self.play(0, 0.0)
        self.play(arm, 0.8, [(arm, 1)])
        self.play(arm, 1.0)

    @invariant()
    def the_state_is_sound(self):
        p = self.policy
        assert p.good or p.step == HORIZON
        assert all(p.obligation[a] == 0 for a in p.good)
        assert min(p.obligation) >= 0
        assert max(p.active_since) <= p.step

    def teardown(self):
        """The engine, given the same draws, makes the same decisions."""
        if hasattr(self, "policy"):
            p = self.policy
            while p.step < HORIZON:
                self.play(0, 0.0)
            arm, reward, uniform, good, active, episode = map(
                np.array, zip(*self.rows, strict=True)
            )
            sets = [np.array([[a in s for a in range(p.arms)] for s in x]) for x in (good, active)]
            coins = np.array(self.coins, int).reshape(-1, 3)
            means = np.zeros((HORIZON, p.arms))
            trace = Trace(
                p.delta, p.radius_scale, means, arm, reward, uniform, coins, *sets, episode
            )
            assert first_divergence(trace) is None


def test_rare_paths_are_reached_and_the_engine_agrees_on_them():
    reached.clear()
    limits = hypothesis.settings(
        max_examples=120,
        stateful_step_count=15,
        database=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    run_state_machine_as_test(hypothesis.seed(0)(Chosen), settings=limits)
    assert len(reached) == 4
    assert min(reached.values()) >= 3, reached
