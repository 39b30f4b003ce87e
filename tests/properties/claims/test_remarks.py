"""The remark on Gaussian noise can fail, and is judged only where it applies."""

from dataclasses import replace

import pytest

from adversaries.support.sampling import examples
from armswitch import InputError
from properties.audit.selection import choose
from properties.catalogue import catalogue
from properties.conformance import mutants

EVENTS = "remark-gaussian-events"
LEMMAS = "remark-gaussian-lemmas"


@pytest.mark.parametrize(
    "narrowing",
    [
        {"horizon": 10**6},
        {"scenarios": ["besson-kaufmann-1"]},
        {"implementation": "armswitch:ArmSwitch"},
    ],
)
def test_the_gaussian_claims_stay_out_of_audits_that_they_cannot_follow(narrowing):
    assert not {EVENTS, LEMMAS} & set(choose(**narrowing).claims)
    with pytest.raises(InputError, match="short runs of the reference"):
        choose(claims=[EVENTS], **narrowing)


@pytest.mark.parametrize("fault", ["RestartAtFirstElimination", "FlippedSign", "NoRestart"])
def test_a_faulty_algorithm_breaks_the_gaussian_lemmas(fault):
    claim = catalogue()[LEMMAS]
    (case,) = examples(claim.directed.cases, 1, seed=0)
    run = case.play(f"{mutants.__name__}:{fault}")
    assert replace(claim, given=()).judge(run).violations


def test_a_gaussian_run_gets_the_usual_advice(cli):
    said = cli("run", "besson-kaufmann-1", "--noise=gaussian", "--horizon=500")
    assert "No arm was eliminated" in said.out
    assert "--radius-scale 1.5" in said.err
