"""Each link of the explicit proof has a control that breaks it."""

from dataclasses import replace
from fractions import Fraction

import pytest

from armswitch import Edition, Environment
from properties import Case, Run
from properties.catalogue import catalogue
from properties.claims.explicit import links_07_to_09
from properties.claims.explicit.constants import PROOF, Constants, Factor
from properties.conformance import mutants
from properties.measures.splits import Split
from properties.methods.exhaustive import SPACES, judge_space
from tests.properties.helpers import investigated

# A constant, and a value of it that is too good to be true.
WEAKENED = {
    "link-2-rate": ("radii", 2),
    "link-3-tests": ("radii", 7),
    "link-3-lead": ("spare", 0),
    "link-5-good-arms": ("spare", -18),
    "link-6-spells": ("spare", -18),
    "link-6-sum": ("exploring", lambda edition: 25),
    "link-7-prefixes": ("spare", -1),
    "link-10-grid": ("grid", Fraction(19, 10)),
    "link-10-exact": ("grid", 0.9),
    "link-10-engine": ("grid", 0.2),
    "link-11-roots": ("last_but_one", 1),
    "link-11-pieces": ("last_but_one", 0),
    "link-12-exact": ("grid", 0.5),
    "link-12-engine": ("grid", 0.05),
    "link-13-sum": ("survivor", lambda edition: Factor(0, 272, 200)),
    "link-14-sum": ("spare", 2),
    "link-14-small": ("logs", 15),
    "link-14-range": ("logs", 23),
    "link-14-constant": ("journal_logs", 130),
    "link-logarithms": ("journal_logs", 14),
}
BY_OTHER_MEANS = {
    "link-1-means",
    "link-1-split",
    "link-4-counting",
    "link-8-safe",
    "link-9-kill",
    "link-13-unhit",
}
MUTATED_ELSEWHERE = {"link-cauchy-schwarz", "link-2-variance"}  # as every claim for Z3 is


def verdict(id, edition="preprint"):
    return investigated(id, edition=edition).verdict


def test_no_link_lacks_a_control():
    links = {id for id, c in catalogue().items() if id.startswith("link-") and c.expected.checked}
    assert links == {*WEAKENED, *BY_OTHER_MEANS, *MUTATED_ELSEWHERE}


@pytest.mark.parametrize("id", WEAKENED)
def test_a_weakened_constant_is_refuted(id, monkeypatch):
    monkeypatch.setattr(PROOF, *WEAKENED[id])
    assert verdict(id, "journal" if id == "link-14-constant" else "preprint") == "refuted"


def test_the_preprints_tail_needs_its_constant(monkeypatch):
    monkeypatch.setattr(PROOF, "logs", 20)
    assert verdict("link-14-constant") == "refuted"


def test_a_change_in_one_constant_reaches_the_theorem():
    assert Constants().total(Edition.PREPRINT) == (25, 298, 200)
    assert Constants(radii=5).total(Edition.PREPRINT) == (21, 251, 168)


@pytest.mark.parametrize("id", ["link-9-kill", "link-13-unhit"])
def test_a_coin_that_is_too_short_kills_nothing(id, monkeypatch):
    hits = Split.hits
    monkeypatch.setattr(Split, "hits", lambda split, run, k: hits(split, run, k, share=1 / 200))
    assert verdict(id) == "refuted"


def test_the_optimal_arm_is_not_safe_without_the_premise(monkeypatch):
    monkeypatch.setattr(links_07_to_09, "_outliving", links_07_to_09.splits)
    run = Case(Environment.segments([1, 0], 3000), 1 / 8).play()
    assert catalogue()["link-8-safe"].judge(run).violations


def test_a_faulty_algorithm_breaks_the_groundwork():
    claims = catalogue()
    swap = Case(Environment.segments([[1, 0], [0, 1]], 1500), 1 / 8)
    run = swap.play(f"{mutants.__name__}:RestartAtFirstElimination")
    assert claims["link-4-counting"].judge(run).violations
    trace = swap.play().trace
    assert (
        claims["link-1-split"]
        .judge(Run(replace(trace, good=trace.good & False), swap.environment))
        .violations
    )
    means = judge_space(SPACES.quick[3], [claims["link-1-means"]], mutants.UniformOverActive)
    assert means.claims["link-1-means"].violations
