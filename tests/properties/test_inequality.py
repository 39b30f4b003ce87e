"""Comparisons of numbers and of arrays."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from properties import at_most, below, equal
from properties.inequality import rank, side_check, tightest
from properties.result import Tally


@pytest.mark.parametrize(
    ("made", "holds"),
    [
        (at_most(1, 1), True),
        (at_most(1 + 1e-12, 1), True),
        (at_most(1 + 1e-8, 1), False),
        (at_most(1e-200, 0), False),
        (at_most(math.nan, 1), False),
        (at_most(-math.inf, 0), True),
        (at_most(math.inf, 0), False),
        (at_most([0, 5, 0], [1, 4, 1], trivial=1), False),
        (below(1, 1), False),
        (equal(1, 2), False),
        (equal(2, 1), False),
        (tightest([at_most(0, 1), None, below(0, 0)]), False),
    ],
)
def test_a_comparison_is_false_when_it_should_be(made, holds):
    assert made.holds == holds


def test_arrays_give_their_tightest_entry_that_could_have_failed():
    found = at_most([9, 5, 1], [10, 8, 8], trivial=[10, 20, 20], step=np.array([7, 8, 9]))
    assert (found.left, found.right, found.where, found.trivial) == (5, 8, {"step": 8}, False)


SIDES = st.sampled_from([0.0, 1.0, -1.0, 2.0, 3.0, 1e-200, 1e200])


@given(st.lists(st.tuples(SIDES, SIDES), min_size=1), st.sampled_from([at_most, below, equal]))
def test_arrays_and_numbers_are_compared_alike(pairs, compare):
    left, right = np.array(pairs).T
    one_by_one = [compare(*pair, step=step) for step, pair in enumerate(pairs)]
    assert compare(left, right, step=np.arange(len(pairs))) == min(one_by_one, key=rank)


def test_the_slope_goes_on_where_a_side_is_zero_or_negative():
    lefts = [-50, -5, -1, -0.1, 0, 0.1, 0.9]
    for right in (0.0, 1.0):
        distances = [at_most(left, right).distance for left in lefts if left <= right]
        assert distances == sorted(set(distances), reverse=True)


def test_a_side_check_can_refute_but_never_makes_a_case_count():
    main = at_most(1, 5)
    assert Tally.of(main, side_check(equal(1, 1))).tightest == main
    assert not Tally.of(at_most(1, 5, trivial=5), side_check(equal(1, 1))).exercised
    assert not Tally.of(side_check(at_most(1, 2)), side_check(None)).exercised
    assert Tally.of(main, side_check(below(1, 1))).violations == 1
