"""Lemmas 4.7 and 4.8, and their proofs.

Negative terms are moved across, so that no side is a small difference of large numbers.
"""

from itertools import accumulate, pairwise
from math import exp, sqrt

from properties.inequality import Checked, at_most
from properties.inputs.domains import lists, positive
from properties.methods import solver
from properties.methods.for_all import for_all
from properties.methods.solver import Goal, Term, solved

REALS = positive(1, 1e6)  # Lemma 4.7 is homogeneous, and Lemma 4.8 depends on αy alone
SEQUENCES = lists(REALS, 2, 8)
RATES = positive(1, 1e-8)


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
        Goal("one term of (24)", known, (own + following, "=", this + other)),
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


def _discounted(alpha: float, y: list[float]) -> tuple[float, float]:
    """The sum in (25), and its last discount."""
    discounts = [exp(-alpha * total) for total in accumulate(y, initial=0.0)]
    return sum(d * term for d, term in zip(discounts[1:], y, strict=True)), discounts[-1]


@for_all(
    "lemma-4.8",
    "Lemma 4.8",
    alpha=RATES,
    y=lists(REALS, 1, 8),
    numbered=True,
    uses=["step-lemma-4.8-induction"],
)
def discounted_sum(alpha: float, y: list[float]) -> Checked:
    """For positive α and y_j, Σ_{k≤m} exp(−α Σ_{j≤k} y_j) y_k + exp(−α Σ_{j≤m} y_j)/α ≤ 1/α."""
    total, discount = _discounted(alpha, y)
    return at_most(total + discount / alpha, 1 / alpha, "(25)")


@solved(
    "step-lemma-4.8-induction",
    "Lemma 4.8, proof",
    bounds="for all positive reals, given that e^x ≥ 1 + x",
)
def one_more_term(alpha: Term, y: Term, growth: Term, total: Term, discount: Term) -> list[Goal]:
    """f(y) = e^{−αy}y + e^{−αy}/α is at most 1/α, and the left side of (25) for m terms is that for
    m−1 terms with f(y_m) in place of 1/α.
    """
    known = [(0, "<", alpha), (0, "<", y), (1 + alpha * y, "≤", growth)]  # `growth` is e^{αy}
    f = (y + 1 / alpha) / growth
    before = [*known, (0, "<", discount), (total + discount / alpha, "≤", 1 / alpha)]
    return [
        Goal("f(y) ≤ 1/α", known, (f, "≤", 1 / alpha)),
        Goal("the step", before, (total + discount * f, "≤", 1 / alpha)),
    ]
