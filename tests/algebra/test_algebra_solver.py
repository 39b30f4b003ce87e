"""The solver says `proved` only for a proof, and each encoding can be broken."""

from dataclasses import replace
from functools import wraps

import pytest

from properties.catalogue import catalogue
from properties.claim import Verdict
from properties.methods.solver import Answer, Goal, Solved, solved

ENCODINGS = [claim for claim in catalogue().values() if isinstance(claim, Solved)]
each_encoding = pytest.mark.parametrize("claim", ENCODINGS, ids=lambda claim: claim.id)


def result_of(claim):
    return claim.judge(claim.decide())


def declared(encode):
    return solved("step-example", "nowhere", bounds="for all reals")(encode)


def altered(claim, change):
    @wraps(claim.encode)
    def encode(**variables):
        return change(claim.encode(**variables))

    return replace(claim, encode=encode)


@each_encoding
def test_each_goal_has_a_model_once_its_conclusion_is_falsified(claim):
    for index in range(len(claim.decide())):

        def falsify(goals, index=index):
            left, relation, right = goals[index].conclusion
            return [goals[index]._replace(conclusion=(left + 1, relation, right))]

        wrong = altered(claim, falsify)
        result = result_of(wrong)
        assert result.verdict == Verdict.REFUTED, index
        assert not wrong.replay(result.counterexample.input).holds


@pytest.mark.parametrize(
    ("claim_id", "index", "premise"),
    [
        ("step-increment-E4-repaired", 1, 2),  # gaps above 1
        ("step-lemma-4.2-core", 2, 4),  # no test passed
        ("step-lemma-4.7-induction", 1, 5),  # no induction hypothesis
        ("step-lemma-4.7-induction", 3, 6),  # a last term of any size
        ("step-increments-E1-E3", 3, 3),  # rewards above 1
    ],
)
def test_a_goal_needs_its_premise(claim_id, index, premise):
    def weaken(goals):
        kept = [each for i, each in enumerate(goals[index].premises) if i != premise]
        return [goals[index]._replace(premises=kept)]

    assert result_of(altered(catalogue()[claim_id], weaken)).verdict == Verdict.REFUTED


def test_running_out_of_effort_is_inconclusive():
    claim = replace(catalogue()["step-lemma-4.7-induction"], effort=1)
    assert {answer.broken for answer in claim.decide()} == {"unknown"}
    assert result_of(claim).verdict == Verdict.INCONCLUSIVE


@pytest.mark.parametrize(("met", "broken"), [("unknown", "unsat"), ("sat", "unknown")])
def test_one_unknown_among_proofs_is_inconclusive(met, broken):
    proof = Answer("sat", "unsat")
    assert ENCODINGS[0].judge([proof]).verdict == Verdict.PROVED
    answers = [proof, Answer(met, broken)]
    assert ENCODINGS[0].judge(answers).verdict == Verdict.INCONCLUSIVE


def test_contradictory_premises_are_vacuous():
    claim = declared(lambda x: [Goal("anything", [(x * x, "<", 0)], (x, "=", 7))])
    assert result_of(claim).verdict == Verdict.VACUOUS


def test_an_irrational_model_replays():
    claim = declared(lambda x: [Goal("x ≤ 1", [(x * x, "=", 2)], (x, "≤", 1))])
    assert result_of(claim).counterexample.violation.left == pytest.approx(2**0.5)


def test_a_model_that_divides_by_zero_refutes_nothing():
    claim = declared(lambda x: [Goal("x/x = 1", [], (x / x, "=", 1))])
    assert result_of(claim).verdict == Verdict.INCONCLUSIVE


@pytest.mark.parametrize("value", ["1e999999999", "nan", "1/0", None, [1], "-1"])
def test_replay_ignores_values_outside_the_premises(value):
    claim = declared(lambda x: [Goal("x ≤ −5", [(0, "≤", x)], (x, "≤", -5))])
    assert not claim.replay({"x": "1/3"}).holds
    assert claim.replay({"x": value}) is None
