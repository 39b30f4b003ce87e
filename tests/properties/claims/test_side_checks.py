"""A run does not exercise a claim if only a side check could have failed in it."""

import sys

import pytest

from armswitch import Edition, Environment
from properties import Case, Train
from properties.catalogue import catalogue

# The coin asks for so many steps that the bound in 1/ε exceeds the length of the run.
HUGE_COIN = Case(
    Environment.segments([[1, 0], [1, 1]], 6000, [0, 500]), 1 / 8, coins=(Train(1, 10, 1000),)
)
# Its full interval J_1 is shorter than the bound on its cost.
SHORT_INTERVAL = Case(Environment.segments([[1, 0], [0, 1]], 900), 1 / 8, coins=())


@pytest.mark.parametrize(
    ("id", "edition", "case"),
    [
        ("eq-9", Edition.PREPRINT, HUGE_COIN),
        ("eq-9", Edition.JOURNAL, HUGE_COIN),
        ("link-7-prefixes", Edition.PREPRINT, SHORT_INTERVAL),
    ],
)
def test_a_run_counts_only_if_the_main_bound_could_have_failed(id, edition, case, monkeypatch):
    claim = catalogue(edition=edition)[id]
    run = case.play()
    assert not claim.judge(run).exercised
    monkeypatch.setattr(sys.modules[claim.check.__module__], "side_check", lambda made: made)
    assert claim.judge(run).exercised
