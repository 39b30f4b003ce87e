"""Lemma 4.7: a sum of quotients against a sum of roots.

Negative terms are moved across, so that no side is a small difference of large numbers.
"""

from itertools import pairwise
from math import sqrt

from properties import Checked, Goal, at_most, for_all, lists, positive, solved
from properties.methods import solver
from properties.methods.solver import Term

SEQUENCES = lists(positive(1, 1e6), 2, 8)  # the lemma is homogeneous, so the scale does not matter


def _quotients(x: list[float]) -> float:
    return sum(this / sqrt(this + following) for this, following in pairwise(x))


@for_all("lemma-4.7", "Lemma 4.7", x=SEQUENCES, numbered=True, uses=["eq-23", "eq-24"])
def sum_of_quotients(x: list[float]) -> Checked:
    """For positive x_j, ½ Σ_{j≤n} √x_j − √x_{n+1}/4 ≤ Σ_{j≤n} x_j/√(x_j + x_{j+1}). If also
    x_{n+1} ≤ Σ_{j≤n} x_j, the right side is at least ¼ Σ_{j≤n} √x_j.
    """
    roots = sum(map(sqrt, x[:-1]))
    return [
        at_most(roots / 2, _quotients(x) + sqrt(x[-1]) / 4, "the first statement"),
        at_most(roots / 4, _quotients(x), "the second statement") if x[-1] <= sum(x[:-1]) else None,
    ]


@solved("eq-23", "(23)", bounds="term by term, for all positive reals")
def split_root(this: Term, following: Term) -> list[Goal]:
    """Σ_j x_j/√(x_j + x_{j+1}) ≥ Σ_j x_j/(√x_j + √x_{j+1})."""
    quotient = this**2 / solver.sqrt(this**2 + following**2)  # the variables are roots
    known = [(0, "<", this), (0, "<", following)]
    return [Goal("one term", known, (this**2 / (this + following), "≤", quotient))]


@solved("eq-24", "(24)", bounds="term by term, for all positive reals")
def telescope(this: Term, following: Term) -> list[Goal]:
    """Σ_j x_j/(√x_j + √x_{j+1}) = √x_1 − √x_{n+1} + Σ_j x_{j+1}/(√x_j + √x_{j+1}). Averaging the
    two sides leads, by the three links that follow (24), to Lemma 4.7.
    """
    known = [(0, "<", this), (0, "<", following)]
    own = this**2 / (this + following)
    other = following**2 / (this + following)
    return [
        Goal("one term", known, (own + following, "=", this + other)),
        Goal("the two sides' mean", known, ((this + following) / 4, "≤", (own + other) / 2)),
    ]


@solved(
    "step-lemma-4.7-induction",
    "Lemma 4.7",
    bounds="base, step and conclusions for all positive reals; the induction on n is outside Z3",
)
def induction(
    total: Term, roots: Term, first: Term, this: Term, following: Term, joint: Term, plain: Term
) -> list[Goal]:
    """Σ_{j≤n} x_j/√(x_j + x_{j+1}) ≥ ½ Σ_{j≤n} √x_j + (√x_1 − √x_{n+1})/4 holds for n = 1, passes
    from n−1 to n, and implies both statements of Lemma 4.7.

    `first`, `this`, `following` and `joint` are the roots of x_1, x_n, x_{n+1} and x_n + x_{n+1}.
    `total` and `roots` are the two sums up to n−1, and `plain` is that of the x_j themselves.
    """
    known = [
        *((0, "<", root) for root in (first, this, following, joint)),
        (joint * joint, "=", this * this + following * following),
    ]
    summed = [(0, "≤", roots), (plain, "≤", roots**2)]
    term = this * this / joint
    before = [*known, (roots / 2 + (first - this) / 4, "≤", total)]
    after = ((roots + this) / 2 + (first - following) / 4, "≤", total + term)
    return [
        Goal("the base", known, (this / 2 + (this - following) / 4, "≤", term)),
        Goal("the step", before, after),
        Goal("the first statement", before, (roots / 2 - this / 4, "≤", total)),
        Goal(
            "the second statement",
            [*before, (this**2, "≤", plain), *summed],
            (roots / 4, "≤", total),
        ),
        Goal(
            "Σ x_j ≤ (Σ √x_j)², the step",
            [*known, *summed],
            (plain + this**2, "≤", (roots + this) ** 2),
        ),
    ]
