"""Lemmas 4.7 and 4.8, and their proofs.

Negative terms are moved across, so that no side is a small difference of large numbers.
"""

from itertools import accumulate, pairwise
from math import exp, sqrt

from properties.grounds.domains import lists, positive
from properties.inequality import Checked, at_most, chain, equal
from properties.methods.for_all import for_all
from properties.methods.solver import Goal, Term, solved

REALS = positive(1, 1e6)  # Lemma 4.7 is homogeneous, and Lemma 4.8 depends on αy alone
SEQUENCES = lists(REALS, 2, 8)
RATES = positive(1, 1e-8)


def _quotients(x: list[float]) -> float:
    return sum(this / sqrt(this + following) for this, following in pairwise(x))


def _over_roots(x: list[float], numerators: list[float]) -> float:
    pairs = zip(numerators, pairwise(x), strict=True)
    return sum(top / (sqrt(this) + sqrt(following)) for top, (this, following) in pairs)


@for_all("lemma-4.7", "Lemma 4.7", x=SEQUENCES, numbered=True)
def sum_of_quotients(x: list[float]) -> Checked:
    """For positive x_j, ½ Σ_{j≤n} √x_j − √x_{n+1}/4 ≤ Σ_{j≤n} x_j/√(x_j + x_{j+1}). If also
    x_{n+1} ≤ Σ_{j≤n} x_j, the right side is at least ¼ Σ_{j≤n} √x_j.
    """
    roots = sum(map(sqrt, x[:-1]))
    return [
        at_most(roots / 2, _quotients(x) + sqrt(x[-1]) / 4, "the first statement"),
        at_most(roots / 4, _quotients(x), "the second statement") if x[-1] <= sum(x[:-1]) else None,
    ]


@for_all("eq-23", "(23)", x=SEQUENCES)
def split_root(x: list[float]) -> Checked:
    """Σ_j x_j/√(x_j + x_{j+1}) ≥ Σ_j x_j/(√x_j + √x_{j+1})."""
    return at_most(_over_roots(x, x[:-1]), _quotients(x), "(23)")


@for_all("eq-24", "(24)", x=SEQUENCES)
def telescope(x: list[float]) -> Checked:
    """Σ_j x_j/(√x_j + √x_{j+1}) = √x_1 − √x_{n+1} + Σ_j x_{j+1}/(√x_j + √x_{j+1}). Averaging the
    two sides leads, by the three links that follow (24), to Lemma 4.7.
    """
    first, last = sqrt(x[0]), sqrt(x[-1])
    own = _over_roots(x, x[:-1])
    following = _over_roots(x, x[1:])
    return [
        equal(own + last, first + following, "(24)"),
        *chain(
            sum(map(sqrt, x[:-1])) / 2 + last / 4,
            first / 2 + sum(sqrt(a) + sqrt(b) for a, b in pairwise(x)) / 4,
            first / 2 + (own + following) / 2,
            _quotients(x) + last / 2,
            what="after (24), from the last line up and with √x_{n+1}/2 added,",
        ),
    ]


@solved(
    "step-lemma-4.7-induction",
    "Lemma 4.7",
    bounds="base, step and conclusions for all positive reals; the induction on n is outside Z3",
)
def induction(
    total: Term, roots: Term, first: Term, this: Term, following: Term, joint: Term
) -> list[Goal]:
    """Σ_{j≤n} x_j/√(x_j + x_{j+1}) ≥ ½ Σ_{j≤n} √x_j + (√x_1 − √x_{n+1})/4 holds for n = 1, passes
    from n−1 to n, and implies both statements of Lemma 4.7.

    `first`, `this`, `following` and `joint` are the roots of x_1, x_n, x_{n+1} and x_n + x_{n+1}.
    `total` and `roots` are the two sums up to n−1.
    """
    known = [
        *((0, "<", root) for root in (first, this, following, joint)),
        (joint * joint, "=", this * this + following * following),
    ]
    term = this * this / joint
    before = [*known, (roots / 2 + (first - this) / 4, "≤", total)]
    after = ((roots + this) / 2 + (first - following) / 4, "≤", total + term)
    return [
        Goal("the base", known, (this / 2 + (this - following) / 4, "≤", term)),
        Goal("the step", before, after),
        Goal("the first statement", before, (roots / 2 - this / 4, "≤", total)),
        Goal("the second statement", [*before, (this, "≤", roots)], (roots / 4, "≤", total)),
    ]


def _discounted(alpha: float, y: list[float]) -> tuple[float, float]:
    """The sum in (25), and its last discount."""
    discounts = [exp(-alpha * total) for total in accumulate(y, initial=0.0)]
    return sum(d * term for d, term in zip(discounts[1:], y, strict=True)), discounts[-1]


@for_all("lemma-4.8", "Lemma 4.8", alpha=RATES, y=lists(REALS, 1, 8), numbered=True)
def discounted_sum(alpha: float, y: list[float]) -> Checked:
    """For positive α and y_j, Σ_{k≤m} exp(−α Σ_{j≤k} y_j) y_k + exp(−α Σ_{j≤m} y_j)/α ≤ 1/α."""
    total, discount = _discounted(alpha, y)
    return at_most(total + discount / alpha, 1 / alpha, "(25)")


@for_all(
    "step-lemma-4.8-induction", "Lemma 4.8, proof", alpha=RATES, y=lists(REALS, 0, 4), last=REALS
)
def one_more_term(alpha: float, y: list[float], last: float) -> Checked:
    """f(y) = e^{−αy}y + e^{−αy}/α is at most 1/α, and the left side of (25) for m terms is that for
    m−1 terms with f(y_m) in place of 1/α.
    """
    (shorter, before) = _discounted(alpha, y)
    (longer, after) = _discounted(alpha, [*y, last])
    f = exp(-alpha * last) * (last + 1 / alpha)
    return [
        at_most(f, 1 / alpha, "f(y) ≤ 1/α"),
        equal(longer + after / alpha, shorter + before * f, "splitting off y_m")
        if after > 1e-200
        else None,
    ]
