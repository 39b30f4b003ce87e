"""An explicit bound on the mean regret can fail."""

from dataclasses import replace

import pytest

from armswitch import engine
from properties.catalogue import EDITIONS, catalogue
from properties.methods import expectation
from properties.result import Verdict
from properties.work.execute import carry_out
from properties.work.records import to_json
from tests.properties.helpers import QUICK


@pytest.mark.parametrize("id", ["lemma-4.4", "lemma-4.5", "lemma-4.6", "theorem-3.1-explicit"])
def test_an_explicit_bound_can_fail_and_is_vacuous_until_uniform_play_would(id, monkeypatch):
    claim = catalogue()[id]
    assert carry_out(claim.investigate(replace(QUICK, horizon=10**6))).verdict == Verdict.VACUOUS

    def never_learns(rotation, seeds, edition) -> list[engine.Outcome]:
        regrets = [rotation.uniform_regret + seed % 2 for seed in seeds]
        return [engine.Outcome(regret, 2, 0, 0, [regret] * 3) for regret in regrets]

    monkeypatch.setattr(expectation, "_play", never_learns)
    result = carry_out(claim.investigate(QUICK))
    assert result.verdict == Verdict.REFUTED
    assert not claim.replay(claim.read(to_json(result.counterexample.input))).holds


@pytest.mark.parametrize("edition", EDITIONS)
def test_without_a_bound_of_its_own_a_claim_has_that_of_the_papers_lemma(edition):
    lemma = catalogue(edition=edition)["lemma-4.5"]
    short = replace(QUICK, horizon=10**4)
    results = [carry_out(claim.investigate(short)) for claim in (lemma, replace(lemma, bound=None))]
    assert results[0].data == results[1].data
