"""Each claim about mean regret gives another verdict when a control plays in the policy's place."""

from dataclasses import replace
from functools import partial

import pytest

from armswitch import engine
from properties import ByProfile, Excess, Scaling
from properties.catalogue import EDITIONS, catalogue
from properties.work.execute import carry_out
from properties.work.records import to_json
from tests.properties.helpers import QUICK, every_claim, with_curve


def each(kind):
    return pytest.mark.parametrize(
        "claim", every_claim(kind), ids=lambda claim: f"{claim.id} {claim.edition}"
    )


@each(Scaling)
def test_a_limit_on_growth_refutes_its_control(claim):
    swapped = with_curve(claim, claim.control)
    result = carry_out(swapped.investigate(QUICK))
    assert result.verdict == "refuted"
    assert not swapped.replay(result.counterexample.input).holds


@each(Excess)
def test_an_excess_is_not_found_in_its_control_which_plays_the_same_sizes(claim):
    own, control = ([p.rotation for p in c.points] for c in (claim.curve(QUICK), claim.control))
    assert own == control
    assert carry_out(with_curve(claim, claim.control).investigate(QUICK)).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("id", "culprit"),
    [
        ("remark-uniform-sampling", "theorem-3.1-arms"),
        ("remark-master-pays", "remark-meta-changes"),
    ],
)
def test_an_inconclusive_excess_would_be_found_in_a_policy_that_has_it(id, culprit):
    swapped = with_curve(catalogue()[id], catalogue()[culprit].control)
    assert carry_out(swapped.investigate(QUICK)).verdict == "held"


NEVER_ELIMINATES = partial(engine.simulate, radius_scale=1e4)
NEVER_EXPLORES = partial(engine.simulate, coins=[])


@pytest.mark.parametrize("edition", EDITIONS)
@pytest.mark.parametrize(
    ("id", "faulty"), [("lemma-4.5", NEVER_ELIMINATES), ("lemma-4.6", NEVER_EXPLORES)]
)
def test_a_faulty_policy_breaks_a_lemma_in_its_own_design(id, faulty, edition, monkeypatch):
    monkeypatch.setattr(engine, "simulate", faulty)
    claim = catalogue(edition=edition)[id]
    assert carry_out(claim.investigate(QUICK)).verdict == "refuted"


@pytest.mark.parametrize("edition", EDITIONS)
def test_never_exploring_breaks_the_explicit_theorem_given_more_runs(edition, monkeypatch):
    monkeypatch.setattr(engine, "simulate", NEVER_EXPLORES)
    claim = catalogue(edition=edition)["theorem-3.1-explicit"]
    assert carry_out(claim.investigate(QUICK)).verdict != "held"
    longer = [(rotation, 8) for rotation, _ in claim.designs.quick]
    result = carry_out(replace(claim, designs=ByProfile(longer, longer, longer)).investigate(QUICK))
    assert result.verdict == "refuted"
    assert not claim.replay(claim.read(to_json(result.counterexample.input))).holds
