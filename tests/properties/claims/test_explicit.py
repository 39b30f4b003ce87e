"""Each link of the explicit proof has a control that breaks it."""

from armswitch import Environment
from properties import Case
from properties.catalogue import catalogue
from properties.claims.explicit import constants, links_on_coins, links_on_runs
from properties.conformance import mutants
from properties.methods.coq import Coq
from properties.methods.exhaustive import SPACES, judge_space
from tests.properties.helpers import investigated

# A constant, and a value of it that is too good to be true.
WEAKENED = {
    "link-5-good-arms": (constants, "OVERSHOOT", 6),
    "link-7-prefixes": (constants, "OVERSHOOT", 23),
    "link-10-engine": (links_on_coins, "GRID", 0.2),
    "link-12-engine": (links_on_coins, "GRID", 0.05),
}
BY_OTHER_MEANS = {"link-1-means", "link-4-counting", "link-8-safe", "link-9-kill", "link-13-unhit"}


def verdict(id):
    return investigated(id).verdict


def test_no_link_lacks_a_control():
    """`tests/slow/test_proof.py` has the controls of those in Coq."""
    links = {id for id, c in catalogue().items() if id.startswith("link-") and type(c) is not Coq}
    assert links == {*WEAKENED, *BY_OTHER_MEANS}


def test_the_optimal_arm_is_not_safe_without_the_premise(monkeypatch):
    monkeypatch.setattr(links_on_runs, "_outliving", links_on_runs.splits)
    run = Case(Environment.segments([1, 0], 3000), 1 / 8).play()
    assert catalogue()["link-8-safe"].judge(run).violations


def test_a_faulty_algorithm_breaks_the_groundwork():
    claims = catalogue()
    swap = Case(Environment.segments([[1, 0], [0, 1]], 1500), 1 / 8)
    run = swap.play(f"{mutants.__name__}:RestartAtFirstElimination")
    assert claims["link-4-counting"].judge(run).violations
    means = judge_space(SPACES.quick[3], [claims["link-1-means"]], mutants.UniformOverActive)
    assert means.claims["link-1-means"].violations
