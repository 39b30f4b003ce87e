"""Lemma 4.8: a discounted sum is at most 1/α."""

from itertools import accumulate
from math import exp

from properties import Checked, Goal, at_most, for_all, lists, positive, solved
from properties.methods.solver import Term


@for_all(
    "lemma-4.8",
    "Lemma 4.8",
    alpha=positive(1, 1e-8),
    y=lists(positive(1, 1e6), 1, 8),
    numbered=True,
    uses=["step-lemma-4.8-induction"],
)
def discounted_sum(alpha: float, y: list[float]) -> Checked:
    """For positive α and y_j, Σ_{k≤m} exp(−α Σ_{j≤k} y_j) y_k + exp(−α Σ_{j≤m} y_j)/α ≤ 1/α."""
    discounts = [exp(-alpha * total) for total in accumulate(y)]
    discounted = sum(discount * term for discount, term in zip(discounts, y, strict=True))
    return at_most(discounted + discounts[-1] / alpha, 1 / alpha, "the discounted sum ≤ 1/α")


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
