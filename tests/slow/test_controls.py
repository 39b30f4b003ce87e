"""Each claim about growth gives another verdict when its control plays in the policy's place."""

import pytest

from properties import Excess, Scaling
from properties.catalogue import catalogue
from properties.work.execute import carry_out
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
