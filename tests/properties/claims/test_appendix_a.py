"""Freedman's tails come close enough to the bounds that a wrong bound is noticed."""

import math

import pytest

from adversaries.support.sampling import examples
from properties.catalogue import catalogue
from properties.claims.preprint import appendix_a


def test_one_jump_of_five_breaks_the_printed_corollary():
    log_term = math.log((math.log(1 / 5) + 2) / 0.38)
    assert appendix_a.tuned(25, 5, log_term) == pytest.approx(3.81, abs=0.005)
    coin = {"steps": 1, "laws": [[1, 1]]}
    given = {"martingale": coin, "delta": 0.38, "log_term": log_term}
    found = catalogue()["corollary-A.2"].replay(given)
    assert (found.left, found.right, found.where["B"]) == pytest.approx((1, 0.38, 5))


@pytest.mark.parametrize(
    ("claim_id", "name", "tightened"),
    [
        ("theorem-A.1", "freedman", lambda eta, v, ell: eta * 0.2 * v + ell / eta),
        ("theorem-A.1", "freedman", lambda eta, v, ell: eta * (math.e - 2) * v + ell / eta / 3),
        ("eq-26", "freedman", lambda eta, v, ell: (eta * (math.e - 2) * v + ell / eta) / 4),
        ("corollary-A.2-repaired", "tuned", lambda *given, f=appendix_a.tuned: f(*given) / 8),
    ],
)
def test_smaller_constants_are_refuted(monkeypatch, claim_id, name, tightened):
    claim = catalogue()[claim_id]
    drawn = examples(claim.inputs, 200, seed=0)
    monkeypatch.setattr(appendix_a, name, tightened)
    assert any(claim.judge(values).violations for values in drawn)


def test_an_impossible_tail_is_not_exercised():
    given = {"martingale": {"steps": 3, "laws": [[1, 1]]}, "bound": 1, "delta": 0.1}
    assert catalogue()["corollary-A.2-repaired"].replay(given) is None
