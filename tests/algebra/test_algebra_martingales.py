"""Exact laws against known values, and tails close enough to the bounds to notice a wrong one."""

import math
from collections import Counter

import numpy as np
import pytest

from adversaries.support.sampling import examples
from properties.catalogue import catalogue
from properties.claims import section_a_freedman as appendix
from properties.measures.martingales import outcomes


def as_table(law):
    table = Counter()
    for chance, total, variance in zip(*law, strict=True):
        table[round(total, 9), round(variance, 9)] += chance
    return dict(table)


def test_a_tree_gives_each_history_its_own_law():
    law = outcomes({"steps": 2, "laws": [[1, 1], [2, 1], [0, 0]]}, 2)
    assert as_table(law) == pytest.approx({(3, 3): 1 / 6, (0, 3): 1 / 3, (-1, 1): 1 / 2})


def test_a_fair_walk_is_binomial():
    law = outcomes({"steps": 100, "below": [1, 1], "above": [1, 1], "level": 0}, 1)
    heads = sum(math.comb(100, k) for k in range(80, 101))
    assert law.chance[law.total >= 60].sum() == pytest.approx(heads / 2**100, rel=1e-12, abs=0)


@pytest.mark.parametrize("level", [-100, -1, 0, 3, 100])
@pytest.mark.parametrize("above", [[1, 2], [0, 0], [3, 0]])
def test_a_walk_agrees_with_listing_its_paths(level, above):
    paths = [(1.0, 0, 0)]
    for _ in range(7):
        before, paths = paths, []
        for chance, total, variance in before:
            up, down = [3, 1] if total < level else above
            if not up * down:
                paths.append((chance, total, variance))
                continue
            paths.append((chance * down / (up + down), total + up, variance + up * down))
            paths.append((chance * up / (up + down), total - down, variance + up * down))
    law = outcomes({"steps": 7, "below": [3, 1], "above": above, "level": level}, 3)
    assert as_table(law) == pytest.approx(as_table(np.array(paths).T))


def test_generated_martingales_have_the_moments_of_one():
    varying = 0
    for martingale in examples(appendix.MARTINGALES.drawn, 60, seed=1):
        chance, total, variance = outcomes(martingale, 2.5)
        assert chance.sum() == pytest.approx(1)
        assert chance @ total == pytest.approx(0, abs=1e-9)
        assert chance @ total**2 == pytest.approx(chance @ variance)
        assert abs(total).max() <= 2.5 * martingale["steps"] * (1 + 1e-12)
        varying += np.ptp(variance) > 0
    assert varying >= 15


def test_one_jump_of_five_breaks_the_printed_corollary():
    log_term = math.log((math.log(1 / 5) + 2) / 0.38)
    assert appendix.tuned(25, 5, log_term) == pytest.approx(3.81, abs=0.005)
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
        ("corollary-A.2-repaired", "tuned", lambda *given, f=appendix.tuned: f(*given) / 8),
    ],
)
def test_smaller_constants_are_refuted(monkeypatch, claim_id, name, tightened):
    claim = catalogue()[claim_id]
    drawn = examples(claim.inputs, 200, seed=0)
    monkeypatch.setattr(appendix, name, tightened)
    assert any(claim.judge(values).violations for values in drawn)


def test_an_impossible_tail_is_not_exercised():
    given = {"martingale": {"steps": 3, "laws": [[1, 1]]}, "bound": 1, "delta": 0.1}
    assert catalogue()["corollary-A.2-repaired"].replay(given) is None
