"""The paper's four headline properties, as ordinary tests. Copy one to start your own."""

import pytest
from hypothesis import example, given

from armswitch import Environment
from properties import (
    E1,
    E2,
    E2_REPAIRED,
    E3,
    E4,
    E4_REPAIRED,
    Case,
    assert_holds,
    assert_regret_scales,
    binomial_bounds,
    cases,
)


def swap(horizon):
    return Environment.segments([[1, 0], [0, 1]], horizon)


RESTARTS = Case(swap(4000), radius_scale=1 / 8)


def test_the_example_eliminates_restarts_and_meets_the_premise():
    run = RESTARTS.play()
    assert (run.episodes, E1.holds(run), E2_REPAIRED.holds(run)) == (2, True, True)


@given(cases())
@example(RESTARTS)
def test_there_are_at_most_s_plus_one_episodes_under_the_good_events(case):
    run = case.play()
    if E1.holds(run) and E2_REPAIRED.holds(run):
        assert run.episodes <= run.environment.switches + 1


@given(cases())
@example(RESTARTS)
def test_the_optimal_arm_survives(case):
    assert_holds("optimal-arm-survives", case.play())


def failures(event, horizon, runs):
    """Generated examples are no random sample, so a frequency comes from independent seeds."""
    environment = Environment.segments([[1, 0.5]], horizon)
    played = (Case(environment, seed=seed, delta=0.1).play() for seed in range(runs))
    return sum(not event.holds(run) for run in played)


@pytest.mark.parametrize("event", [E1, E2_REPAIRED, E3, E4_REPAIRED], ids=lambda event: event.name)
def test_a_good_event_fails_with_probability_at_most_delta(event):
    assert binomial_bounds(failures(event, 200_000, 45), 45, level=0.01).high <= 0.1


@pytest.mark.parametrize("event", [E2, E4], ids=lambda event: event.name)
def test_as_printed_two_of_them_fail_more_often(event):
    assert binomial_bounds(failures(event, 200_000, 20), 20, level=1e-6).low > 0.1


def test_regret_grows_like_the_root_of_the_horizon_up_to_logarithms():
    """Radii of an eighth of the paper's let ArmSwitch learn 64 times sooner."""
    horizons = [10**4, 10**5, 10**6]
    assert_regret_scales("armswitch", power=0.5, log_power=2, horizons=horizons, radius_scale=1 / 8)
