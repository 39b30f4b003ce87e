"""Every claim about numbers can fail, and none judges a value outside its domain."""

import ast
import inspect
import math
import re
from contextlib import suppress
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest

from adversaries.support.sampling import examples
from armswitch import InputError
from properties.inequality import tightest
from properties.methods.for_all import ForAll
from properties.methods.solver import Solved
from tests.properties.helpers import every_claim

CLAIMS = every_claim(ForAll)
ENCODINGS = every_claim(Solved)


def each(claims):
    return pytest.mark.parametrize(
        "claim", claims, ids=lambda claim: f"{claim.id} {claim.only or ''}"
    )


def drawn(claim):
    return examples(claim.inputs, 60, seed=0)


TEXTS = tuple(
    f"properties.claims.{text}." for text in ("preprint", "journal", "explicit", "remarks")
)
SIGNS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}


def slips(node):
    """Small mistakes in one node: a constant halved, doubled or off by one, or another sign."""
    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
        value = node.value
        return [("value", wrong) for wrong in (value + 1, value - 1, value * 2, value / 2)]
    if isinstance(node, ast.BinOp) and type(node.op) in SIGNS:
        return [("op", SIGNS[type(node.op)]())]
    return []


def formulas(function):
    """It and its helpers, but for the shared ones: a slip there would break any claim."""
    yield function
    for name in function.__code__.co_names:
        helper = function.__globals__.get(name)
        if inspect.isfunction(helper) and helper.__module__.startswith(TEXTS):
            yield from formulas(helper)


def mutants(check):
    """The check with one slip in its formulas, or in those of a helper."""
    functions = list(dict.fromkeys(formulas(check)))
    tree = ast.Module([ast.parse(inspect.getsource(each)).body[0] for each in functions], [])
    tree.body[0].decorator_list = []
    names = {name: value for each in functions[::-1] for name, value in each.__globals__.items()}
    for node in list(ast.walk(tree)):
        for field, wrong in slips(node):
            with mock.patch.object(node, field, wrong):
                code = compile(tree, "mutant", "exec")
            exec(code, namespace := dict(names))
            yield namespace[check.__name__]


def breaks(check, values):
    """A crash, or a side that is no number, does not count."""
    try:
        with np.errstate(all="raise"):
            found = tightest(check(**values))
    except (ArithmeticError, ValueError, TypeError, IndexError):
        return False
    return found is not None and not found.holds and math.isfinite(found.left + found.right)


def own_check(claim):
    """Some of the journal's claims state anew what a check of the preprint computes."""
    delegated = re.search(r"return ([\w.]+\.check)\(", inspect.getsource(claim.check))
    return eval(delegated[1], claim.check.__globals__) if delegated else claim.check


@each([claim for claim in CLAIMS if not claim.finding])
def test_a_held_claim_fails_when_its_formula_is_mutated(claim):
    sample = drawn(claim)
    assert not any(breaks(claim.check, values) for values in sample)
    broken = (breaks(wrong, values) for wrong in mutants(own_check(claim)) for values in sample)
    assert any(broken), "no change of a constant or an operator makes this claim false"


def refuted(claim):
    with suppress(InputError):
        return claim.judge(claim.decide()).verdict == "refuted"


@each([claim for claim in ENCODINGS if not claim.finding])
def test_a_proved_claim_is_refuted_when_its_formula_is_mutated(claim):
    assert any(
        refuted(replace(claim, encode=wrong, effort=10**5)) for wrong in mutants(claim.encode)
    )


@each(CLAIMS)
def test_values_outside_the_domain_are_not_judged(claim):
    simplest = examples(claim.inputs, 1, seed=0)[0]
    for name in simplest:
        for value in (-1, float("nan"), 10**400, True, "2", None, [-1] * 3, [1] * 5000, {}):
            assert claim.replay({**simplest, name: value}) is None
