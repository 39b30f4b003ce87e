"""The solver says `proved` only for a proof, and each encoding can be broken."""

import math
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import wraps

import numpy as np
import pytest

from armswitch import InputError
from properties import Goal, solved
from properties.catalogue import catalogue
from properties.methods.solver import Answer, Solved, minimum, sqrt
from properties.result import Verdict

ENCODINGS = [claim for claim in catalogue().values() if isinstance(claim, Solved)]


def result_of(claim):
    return claim.judge(claim.decide())


def declared(encode):
    return solved("step-example", "nowhere", bounds="for all reals")(encode)


def altered(claim, change):
    @wraps(claim.encode)
    def encode(**variables):
        return change(claim.encode(**variables))

    return replace(claim, encode=encode)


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
        return [*goals[:index], goals[index]._replace(premises=kept), *goals[index + 1 :]]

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


def swallowed(x):
    with suppress(Exception):
        return 1 if x == 0 else x
    return x


@pytest.mark.parametrize(
    ("left", "cause"),
    [
        (lambda x: 1 if x == 0 else x, "or branch on"),
        (lambda x: x if x else 1, "or branch on"),
        (lambda x: max(x, 0), "or branch on"),
        (lambda x: {0: 1}.get(x, x), "or branch on"),
        (swallowed, "or branch on"),
        (math.sqrt, "cannot encode"),
        (lambda x: 2**x, "cannot encode"),
        (lambda x: x // 1, "cannot encode"),
        (np.log, "raised TypeError"),
        (lambda x: x**0.3, "a power must be"),
        (lambda x: x * (1 / 3), "has rounded"),
        (lambda x: math.inf, "finite number"),
        (lambda x: x * x / x, "divides by zero.* at x = 0"),
        (lambda x: x + 0 * x**-2, "divides by zero"),
        (lambda x: x + (1 / x) ** 0 - 1, "divides by zero"),
        (lambda x: sqrt(x) ** 2, "root of a negative"),
    ],
)
def test_what_the_solver_would_not_see_is_refused(left, cause):
    with pytest.raises(InputError, match=cause):
        declared(lambda x: [Goal("goal", [], (left(x), "≤", x))]).decide()


def test_a_premise_guards_a_division_but_may_not_hide_one():
    def claim(premises):
        return declared(lambda x: [Goal("goal", premises(x), (x * (1 / x), "=", 1))])

    assert result_of(claim(lambda x: [(1 / x, "≤", 2), (0, "<", x)])).verdict == Verdict.PROVED
    with pytest.raises(InputError, match="divides by zero"):
        claim(lambda x: [(1, "≤", 1 / x)]).decide()


@pytest.mark.parametrize(
    ("goal", "verdict"),
    [
        (lambda x: ([], (1, "≤", 2)), "proved"),
        (lambda x: ([], (10**30 + 1, "≤", 10**30)), "refuted"),
        (lambda x: ([(10**40, "≤", x)], (x + 1, "≤", x)), "refuted"),
        (lambda x: ([(10**400, "≤", x)], (x + 1, "=", x)), "refuted"),
        (lambda x: ([(x * x, "=", 2 * 10**60)], (x * x, "<", 2 * 10**60)), "refuted"),
        (lambda x: ([(0, "<", x), (x, "<", Fraction(1, 10**400))], (x, "≤", 0)), "refuted"),
        (lambda x: ([(0, "≤", x)], (2 * x**0.5, "≤", 1 + x)), "proved"),
        (lambda x: ([(0, "≤", x)], (sqrt(x), "≤", x)), "refuted"),
        (lambda x: ([], (minimum(x, 0.1), "≤", abs(x))), "proved"),
    ],
)
def test_verdicts_are_exact_at_any_size(goal, verdict):
    claim = declared(lambda x: [Goal("goal", *goal(x))])
    result = result_of(claim)
    assert result.verdict == verdict
    assert verdict == "proved" or not claim.replay(result.counterexample.input).holds


@pytest.mark.parametrize("value", ["1e999999999", "nan", "1/0", None, [1], "-1"])
def test_replay_ignores_values_outside_the_premises(value):
    claim = declared(lambda x: [Goal("x ≤ −5", [(0, "≤", x)], (x, "≤", -5))])
    assert not claim.replay({"x": "1/3"}).holds
    assert claim.replay({"x": value}) is None
