"""An audit of TightArmSwitch with the public API alone, as a user would write one for a design.

Each property may fail in a share δ = 1/√N of the runs, so no single run refutes it. A run that
fails only raises a suspicion, and fresh runs then decide whether failures are likelier than δ.
"""

from collections import Counter
from itertools import permutations

import numpy as np
import pytest
from hypothesis import Phase, example, given, seed, settings, target
from hypothesis import strategies as st

from adversaries import noises
from armswitch import Environment, TightArmSwitch
from properties import (
    Case,
    a_restart,
    an_elimination,
    an_exploration,
    binomial_bounds,
    cases,
)

FALSE_ALARM = 1e-9  # the most chance that a true property is refuted in one environment
FRESH_SEEDS = range(1000, 1020)  # Hypothesis draws smaller ones
MEANS = st.sampled_from([0.0, 1.0, 0.3, 0.05, 0.5, 0.7]) | st.floats(0, 1)
MILESTONES = an_elimination, an_exploration, a_restart
EARLY_SWAP = Case(Environment.segments([[1, 0], [0, 1]], 15_000, starts=[0, 200]))


@st.composite
def awkward_cases(draw, horizons):
    """Up to four segments of means, which are often low, tied or paid without noise."""
    arms = draw(st.integers(2, 4))
    rows = draw(st.lists(st.lists(MEANS, min_size=arms, max_size=arms), min_size=1, max_size=4))
    environment = Environment.segments(rows, draw(horizons), noise=draw(noises()))
    return Case(environment, seed=draw(st.integers(0, 255)))


def few_episodes(run):
    """There are at most S + 1 episodes."""
    return run.episodes <= run.environment.switches + 1


def optimal_arm_survives(run):
    """An arm that has been a*_n since the episode began stays GOOD. Ties go to the first arm."""
    best = run.trace.means.argmax(axis=1)
    switches_so_far = np.cumsum(np.diff(best, prepend=best[0]) != 0)
    episode_start = run.episode_starts[run.trace.episode - 1]
    protected = switches_so_far == switches_so_far[episode_start]
    still_good = run.trace.good[np.arange(1, run.horizon), best[:-1]]
    same_episode = np.diff(run.trace.episode) == 0
    return bool((still_good & same_episode)[protected[:-1]].all())


def assert_likely(holds, design, environment):
    """Fail if fresh runs show that the property fails with a probability above δ."""
    runs = [Case(environment, seed=each).play(design) for each in FRESH_SEEDS]
    failures = sum(not holds(run) for run in runs)
    least = binomial_bounds(failures, len(runs), FALSE_ALARM).low
    assert least <= environment.horizon**-0.5, f"{holds.__name__}: {failures} of {len(runs)} fail"


def audit(design, case, properties=(few_episodes, optimal_arm_survives)):
    """Play the case, examine each property that fails in it, and return the run."""
    run = case.play(design)
    for holds in properties:
        if not holds(run):
            assert_likely(holds, design, case.environment)
    return run


def search(design, examples, horizons, phases=tuple(Phase)):
    """Audit cases that are steered towards many episodes, and count the milestones reached."""
    reached = Counter()

    @seed(0)
    @settings(max_examples=examples, phases=phases, report_multiple_bugs=False)
    @given(awkward_cases(horizons) | cases(arms=st.integers(2, 4), horizon=horizons))
    @example(EARLY_SWAP)
    def visit(case):
        run = audit(design, case)
        target(run.episodes / (run.environment.switches + 1))
        reached.update(milestone for milestone in MILESTONES if milestone(run))

    visit()
    return [reached[milestone] for milestone in MILESTONES]


class BetsOnInactiveArms(TightArmSwitch):
    """It settles and reads the bets of every pair, though an inactive arm is never drawn."""

    def settle(self, winnings, arm, others, reward):
        super().settle(winnings, arm, set(range(self.arms)) - {arm}, reward)

    def eliminate(self):
        for a in {a for rival, a in permutations(range(self.arms), 2) if self.beats(rival, a)}:
            self.good.discard(a)
            self.obligation[a] = 0


def test_there_are_few_episodes_and_the_optimal_arm_survives():
    assert all(search(TightArmSwitch, examples=40, horizons=st.integers(200, 1000)))


@pytest.mark.parametrize("holds", [few_episodes, optimal_arm_survives])
def test_a_bet_on_an_inactive_arm_eliminates_an_optimal_arm_of_low_mean(holds):
    case = Case(Environment.segments([0.3, 0.0], 1000, noise="none"))
    assert holds(case.play(TightArmSwitch))
    with pytest.raises(AssertionError, match=f"{holds.__name__}: 20 of 20 fail"):
        audit(BetsOnInactiveArms, case, [holds])
