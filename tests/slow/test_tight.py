"""The longer part of the audit in `tests/test_tight.py`, which also uses only the public API."""

import pytest
from hypothesis import Phase
from hypothesis import strategies as st

from armswitch import Environment, TightArmSwitch
from properties import (
    Case,
    assert_regret_scales,
    binomial_bounds,
)
from tests.test_tight import BetsOnInactiveArms, optimal_arm_survives, search

LONG_SEARCH = {"examples": 300, "horizons": st.integers(500, 3000)}


class CashesInEarly(TightArmSwitch):
    """Its β is too small to pay for the union over the starts."""

    def __init__(self, arms, horizon, seed):
        super().__init__(arms, horizon, seed)
        self.winnings_needed = 4


def test_a_long_search_is_exercised_and_breaks_neither_property():
    reached = search(TightArmSwitch, **LONG_SEARCH)
    assert min(reached) >= 10, reached


@pytest.mark.parametrize("design", [BetsOnInactiveArms, CashesInEarly])
def test_the_same_search_refutes_a_faulty_design(design):
    with pytest.raises(AssertionError, match="of 20 fail"):
        search(design, **LONG_SEARCH, phases=[Phase.generate, Phase.target])


@pytest.mark.parametrize("means", [[0.5, 0.5], [0.0, 0.0], [1.0, 1.0, 1.0], [0.05, 0.05, 0.0]])
def test_a_tied_optimal_arm_is_eliminated_with_probability_at_most_delta(means):
    """The means never change, so a run in which that arm survives also has only one episode."""
    ties = Environment.segments(means, 200)

    def chance_of_failure(design):
        runs = [Case(ties, seed=seed).play(design) for seed in range(100)]
        return binomial_bounds(sum(not optimal_arm_survives(run) for run in runs), len(runs), 0.01)

    delta = ties.horizon**-0.5
    assert chance_of_failure(TightArmSwitch).high <= delta < chance_of_failure(CashesInEarly).low


def test_the_regret_grows_like_its_bound_against_every_adversary():
    assert_regret_scales("tight", power=0.5, log_power=1.5)


def test_the_same_bound_is_refuted_without_exploration(monkeypatch):
    monkeypatch.setattr(TightArmSwitch, "first_level", 100)  # above L, so there are no coins
    with pytest.raises(AssertionError, match=r"^refuted"):
        assert_regret_scales("tight", power=0.5, log_power=1.5, adversary="sleeper")


def test_the_regret_grows_like_its_bound_where_an_eliminated_arm_turns_best():
    assert_regret_scales("tight", power=0.5, log_power=1.5, adversary="sleeper")
