"""Section 2's remark that sub-Gaussian noise would do as well as rewards in [0, 1].

The remark names no constants. With noise of parameter σ, every radius times 1 + σ is enough.
"""

from collections.abc import Iterable
from fractions import Fraction

from properties import (
    E1,
    E2_REPAIRED,
    Argued,
    Checked,
    Checks,
    Goal,
    Run,
    a_restart,
    frequency,
    pathwise,
    solved,
)
from properties.claims.directed import loud_noise, noisy_swaps
from properties.claims.preprint import lemma_4_2, lemma_4_3
from properties.claims.preprint.lemma_4_1 import statement as lemma_4_1
from properties.methods.solver import Term, between

E = Fraction("2.718"), Fraction("2.719")  # e lies between these
PLACE = "Section 2, noise"


@solved("remark-gaussian-radii", PLACE, bounds="for every σ ≥ 0, mean and rate")
def wider_radii(c: Term, u: Term, rate: Term, mean: Term) -> list[Goal]:
    """For η, g and u = 1/(1 + σ) in [0, 1], y = ±ηug + η²(1 − u)²/2 has y ≤ 1 and
    (e − 2)y² + η²(1 − u)²/2 ≤ (e − 2)η²."""
    known = [
        *between(E[0] - 2, c, E[1] - 2),
        *(x for v in (u, rate, mean) for x in between(0, v, 1)),
    ]
    spread = (1 - u) ** 2 * Fraction(1, 2)
    tails = {"upper": rate * spread + u * mean, "lower": rate * spread - u * mean}  # y/η
    return [
        goal
        for tail, y in tails.items()
        for goal in (
            Goal(f"y ≤ 1, {tail} tail", known, (rate * y, "≤", 1)),
            Goal(f"the moment over η², {tail} tail", known, (c * y**2 + spread, "≤", c)),
        )
    ]


Argued(
    "remark-gaussian-moment",
    PLACE,
    "With noise of parameter σ, a term X of Ĝ − G has E[exp(±ηX/(1 + σ))] ≤ exp((e − 2)η²P_t(a)) "
    "for η ≤ 1. Freedman's proof needs no more, so Lemma 4.1 holds with its radii times 1 + σ.",
    why="A played arm's reward r has E[exp(±ηur)] ≤ e^y. Use e^y ≤ 1 + y + (e − 2)y² for y ≤ 1, "
    "and then 1 + x ≤ e^x. P_t(a) stands for the variance, as it does in the paper's proof.",
    uses=["remark-gaussian-radii"],
)


def within_wider_radii(run: Run) -> Checked:
    """ℰ₁ and the repaired ℰ₂, with radii times 1 + σ. ℰ₃ and ℰ₄ do not involve the rewards."""
    return [event.worst(run, 1 + run.environment.law.sigma) for event in (E1, E2_REPAIRED)]


frequency(
    "remark-gaussian-events",
    PLACE,
    "With Gaussian noise and every radius times 1 + σ, ℰ₁ and the repaired ℰ₂ each have "
    "probability at least 1 − δ. They are tested together.",
    within_wider_radii,
    directed=loud_noise(),
    gaussian=True,
    numbered=True,
    uses=["remark-gaussian-moment"],
)


@pathwise(
    "remark-gaussian-lemmas",
    PLACE,
    given=[E1, E2_REPAIRED],
    exercised_by=a_restart,
    directed=noisy_swaps(),
    gaussian=True,
    numbered=True,
    uses=["remark-gaussian-events"],
)
def lemmas_still_hold(run: Run) -> Checks:
    """With Gaussian noise, (6), (7), Lemma 4.2 as repaired and Lemma 4.3 hold, and an arm that
    stays optimal survives."""
    for lemma in (
        lemma_4_1.good_lead_is_accurate,
        lemma_4_1.active_lead_is_accurate,
        lemma_4_2.part_i_repaired,
        lemma_4_2.part_ii_repaired,
        lemma_4_3.optimal_arm_survives,
        lemma_4_3.episodes_at_most_switches_plus_one,
    ):
        checked = lemma.check(run)
        yield from checked if isinstance(checked, Iterable) else [checked]
