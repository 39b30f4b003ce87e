"""The checks against values worked out separately."""

import math

import numpy as np
import pytest

from armswitch import Edition
from properties.catalogue import catalogue
from properties.claims.formulas import c_n, doubling
from properties.claims.preprint.lemma_4_6.no_elimination import lines_of_20
from properties.claims.preprint.lemma_4_6.statement import bound, first_bound_ratio
from properties.methods.expectation import lemma_bounds


@pytest.mark.parametrize(
    ("claim_id", "given", "left", "right", "holds"),
    [
        ("step-sum-of-roots", {"lengths": [1, 1]}, 1 + 2**0.5, 2 / 3 + 2**0.5, False),
        ("step-cauchy-schwarz", {"weights": [5000, 5000]}, 35_490, 34_997, False),
        ("eq-20", {"lengths": [60_639] * 100, "spare": 3_936_100}, 0.9903, 0.3778, False),
        ("step-least-rate", {"steps": 4, "bound": 9, "share": 1}, 1 / 6, 1 / 18, False),
        ("lemma-4.7", {"x": [9, 16]}, 1.5, 9 / 5 + 1, True),
        ("lemma-4.8", {"alpha": 1, "y": [1, 2]}, math.exp(-1) + 3 * math.exp(-3), 1, True),
        ("eq-19", {"lengths": [1, 2, 4, 8]}, 10.160, 16.325, True),
    ],
)
def test_sides(claim_id, given, left, right, holds):
    found = catalogue()[claim_id].replay(given)
    assert (found.left, found.right) == pytest.approx((left, right), rel=5e-4)
    assert found.holds == holds


def test_the_lines_of_20_for_the_first_of_a_hundred_intervals():
    lines = lines_of_20([60_639] * 100, 10**7, 1)[1]
    assert lines == pytest.approx([0.973, 0.990, 0.990, 0.378], abs=5e-4)


def test_doubling_is_strict_and_never_the_last_interval():
    assert doubling([1, 1, 3, 5, 11]) == [False, True, False, True, False]


@pytest.mark.parametrize(("arms", "bits", "switches"), [(2, 1, 0), (7, 5, 30), (1000, 40, 3)])
def test_the_ratio_in_logs_is_that_of_the_printed_bound(arms, bits, switches):
    unit = c_n(arms, 2**bits) ** 2 * math.sqrt(arms * (switches + 1) * 2**bits)
    printed = bound(arms, 2**bits, switches)
    assert first_bound_ratio(arms, bits, switches) == pytest.approx(printed / unit)


def test_the_closed_forms_for_18_agree_with_summing_over_steps():
    found = catalogue()["eq-18"].replay({"arms": 2, "horizon": 10**7, "k": 2})
    assert found.where["interval length"] == 60_639
    steps, epsilon = np.arange(1, 2 * 60_639 + 1)[:, None], 0.5 ** np.arange(1, 25)
    fails = np.log1p(-epsilon / math.sqrt(2e7))
    earliest = np.maximum(1, steps + 60_639 - 2 / epsilon**2)  # of a coin that outlasts I_n
    assert found.left == pytest.approx(len(steps) * fails.sum())
    assert found.right == pytest.approx((np.maximum(steps - earliest + 1, 0) * fails).sum())


@pytest.mark.parametrize(
    ("claim_id", "horizon"),
    [("step-three-lemmas", {"horizon": 2}), ("lemma-4.6-second-repaired", {"log2_horizon": 1})],
)
def test_explicit_constants_are_nearly_reached_by_the_smallest_problem(claim_id, horizon):
    assert 0 < catalogue()[claim_id].replay({"arms": 2, "switches": 0, **horizon}).margin < 0.15


@pytest.mark.parametrize(
    ("edition", "bounds"),
    [
        ("preprint", [93_625_447, 6_137_553, 148_869_887]),
        ("journal", [73_458_647, 1_008_971, 22_054_833]),
    ],
)
def test_the_three_lemmas_bounds_for_three_arms_a_million_steps_and_two_switches(edition, bounds):
    assert lemma_bounds(3, 10**6, 2, Edition(edition)) == pytest.approx(bounds, abs=1)
