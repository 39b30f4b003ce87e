import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from armswitch import Environment, Part
from properties import cases
from properties.inputs.stretching import stretched, stretched_with_gaps

ENVIRONMENTS = cases().map(lambda case: case.environment)


@given(ENVIRONMENTS, st.integers(2, 5))
def test_a_whole_multiple_repeats_each_step(environment, times):
    longer = stretched(environment, times * environment.horizon)
    assert np.array_equal(longer.means(), environment.means().repeat(times, axis=0))


@given(ENVIRONMENTS, st.integers(100, 10**9), st.sampled_from([stretched, stretched_with_gaps]))
def test_any_environment_reaches_any_horizon(environment, horizon, stretch):
    other = stretch(environment, horizon)
    assert (other.horizon, other.arms, other.noise) == (
        horizon,
        environment.arms,
        environment.noise,
    )


def test_a_late_switch_in_an_array_keeps_its_place():
    rewards = Environment.of([[1, 0]] * 900 + [[0, 1]] * 100)
    assert stretched(rewards, 1500).breakpoints.tolist() == [1350]
    assert stretched(rewards, 100).breakpoints.tolist() == [90]


def test_a_pattern_can_keep_its_pace():
    pattern = Environment.from_parts([Part(0, [[1, 0], [0.5, 0]])], 100)
    assert stretched(pattern, 1000).changes == 99
    assert stretched(pattern, 1000, same_pace=True).changes == 999


@pytest.mark.parametrize(
    ("horizon", "rows"),
    [(400, [[0.6, 0.5], [0.6, 0.7]]), (4, [[0.5, 0], [0.5, 1]])],
    ids=["narrower", "as wide as can be"],
)
def test_gaps_follow_the_root_of_the_horizon_and_a_still_arm_stays_still(horizon, rows):
    sleeper = Environment.segments([[0.6, 0.4], [0.6, 0.8]], 100)
    assert stretched_with_gaps(sleeper, horizon).table.tolist() == rows
