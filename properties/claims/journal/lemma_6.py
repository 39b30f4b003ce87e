"""Lemma 6, the preprint's Lemma 4.4: the cost R⁽¹⁾ of exploring BAD arms.

`run.width(x)` is C_N (√x ∨ C_N), and with `floor=2` it is C_N (√x ∨ 2C_N). In the claims for Z3,
`c` is C_N.
"""

from math import log2, sqrt

import numpy as np

from armswitch import Edition
from armswitch.radii import confidence
from properties import (
    E2_REPAIRED,
    E4_REPAIRED,
    Checked,
    Checks,
    Expectation,
    Goal,
    Run,
    an_exploration,
    at_most,
    for_all,
    lists,
    pathwise,
    solved,
    whole,
)
from properties.claims.designs import BAD_PLAYS_ARE_OUT_OF_REACH, JOURNAL_FAR_HORIZONS
from properties.claims.domains import ARMS, HORIZONS, LENGTHS
from properties.claims.formulas import BY_STEPS, all_positive, c_n
from properties.inequality import side_check
from properties.measures.costs import explorations
from properties.methods import solver
from properties.methods.solver import Term, maximum

JOURNAL = Edition.JOURNAL


def bound(arms: int, horizon: int, switches: int, edition: Edition = JOURNAL) -> float:
    """The right side of the lemma."""
    factor = c_n(arms, horizon, edition) * (log2(horizon) + 1)  # Λ
    root = sqrt(arms * (switches + 1) * horizon)
    return 160 * factor * root + 320 * factor / sqrt(horizon) + 2 / sqrt(arms * horizon)


Expectation(
    "lemma-4.4",
    "Lemma 6",
    "With Λ = C_N(log₂N + 1), E[R⁽¹⁾] ≤ 160Λ√(K(S + 1)N) + 320Λ/√N + 2/√(KN).",
    part=0,  # R⁽¹⁾
    bound=bound,
    designs=JOURNAL_FAR_HORIZONS,
    untestable=BAD_PLAYS_ARE_OUT_OF_REACH,
    numbered=True,
    uses=[
        "eq-9",
        "step-obligations",
        "step-tower-rule",
        "step-grid-sum",
        "step-exploration-total",
        "lemma-4.3",
        "step-lemma-6-bracket",
        "step-lemma-6-constants",
    ],
)


@pathwise(
    "eq-8",
    "(12)",
    given=[E4_REPAIRED],
    exercised_by=an_exploration,
    uses=["lemma-4.1-E4", "step-radii", "step-sampler"],
)
def exploration_costs_about_its_lead(run: Run) -> Checks:
    """An obligation of L steps costs at most Δ̃(a_s^g, a) + 10C_N(√(L/K) ∨ 2C_N)."""
    for spells, _ in explorations(run):
        most = spells.lead + 10 * run.width(spells.weight, floor=2)
        yield spells.at_most(spells.cost, most, "cost ≤ Δ̃ + 10 W")


@pathwise(
    "eq-9",
    "(13)",
    given=[E2_REPAIRED, E4_REPAIRED],
    exercised_by=an_exploration,
    uses=["eq-8", "lemma-4.2-ii"],
)
def exploration_is_cheap(run: Run) -> Checks:
    """That is at most 34C_N(√(L/K) ∨ C_N) + 20C_N² + 1, and so at most 34C_N(1/ε ∨ C_N) + 20C_N²
    + 1."""
    rest = 20 * run.scale * run.c_n**2 + 1
    for spells, epsilon in explorations(run):
        before = spells.lead + 10 * run.width(spells.weight, floor=2)
        by_length = 34 * run.width(spells.weight) + rest
        by_epsilon = 34 * run.width(epsilon**-2) + rest
        yield side_check(spells.at_most(before, by_length, "Δ̃ + 10 W ≤ 34 W + 20C_N² + 1"))
        yield spells.at_most(spells.cost, by_epsilon, "cost ≤ 34 W(1/ε²) + 20C_N² + 1")


def _grid_cost(arms: int, horizon: int) -> tuple[float, float]:
    """The first line of the display on page 17, and the bracket of its second."""
    c = c_n(arms, horizon, JOURNAL)
    grid = 0.5 ** np.arange(1, (horizon - 1).bit_length() + 1)
    cost = (34 * c * np.maximum(1, grid * c) + grid * (20 * c**2 + 1)).sum()
    return cost, 54 * c**2 + 34 * c * (log2(horizon) + 1) + 1


# False as printed: see findings.toml.
@for_all("step-lemma-6-bracket", "Lemma 6, proof", horizon=whole(64, 1e12, most=1e15))
def bracket(horizon: int) -> Checked:
    """Σ_ε (34C_N(1 ∨ εC_N) + ε(20C_N² + 1)) ≤ 1/(54C_N² + 34C_N(log₂N + 1) + 1)."""
    cost, bracketed = _grid_cost(2, horizon)
    return at_most(cost, 1 / bracketed, "line 1 ≤ line 2")


@solved("step-grid-sum", "Lemma 6, proof", bounds=BY_STEPS)
def grid_sum(c: Term, eps: Term, levels: Term, total: Term, count: Term) -> list[Goal]:
    """Σ_ε (34C_N(1 ∨ εC_N) + ε(20C_N² + 1)) ≤ 54C_N² + 34C_N(log₂N + 1) + 1, as Σ ε < 1; and
    Σ_{x≤X} 1/√x ≤ 2√X."""
    each = 34 * c * maximum(1, eps * c) + eps * (20 * c**2 + 1)
    summed = 34 * c * levels + total * (54 * c**2 + 1)
    step = 2 * solver.sqrt(count - 1) + 1 / solver.sqrt(count)
    return [
        Goal("one ε", all_positive(c, eps), (each, "≤", 34 * c + eps * (54 * c**2 + 1))),
        Goal("all ε", [(total, "<", 1)], (summed, "≤", 54 * c**2 + 34 * c * levels + 1)),
        Goal("Σ 1/√x, the step", [(1, "≤", count)], (step, "≤", 2 * solver.sqrt(count))),
    ]


@for_all("step-lemma-6-constants", "Lemma 6, proof", arms=whole(2, 1e18), horizon=HORIZONS)
def lemma_6_constants(arms: int, horizon: int) -> Checked:
    """For K ≤ N² and N ≥ 64, 54C_N² + 1 ≤ 46C_N(log₂N + 1). Otherwise Lemma 6's bound exceeds N."""
    delta = JOURNAL.delta(arms, horizon)
    c = confidence(float(horizon), arms, horizon, delta)
    if arms <= horizon**2 and horizon >= 64:
        return at_most(54 * c**2 + 1, 46 * c * (log2(horizon) + 1), "the third inequality")
    least = 160 * c * (log2(horizon) + 1) * (1 - 2 * delta) * sqrt(arms * horizon)
    return at_most(horizon, least, "N ≤ the bound")


@for_all("step-exploration-total", "Lemma 6, proof", arms=ARMS, lengths=lists(LENGTHS, 1, 6))
def exploration_total(arms: int, lengths: list[int]) -> Checked:
    """Over S+1 episodes, A = Σ_s √(K|𝒩_s|) ≤ √(K(S+1)N). With B = N√K·2δ, 160C_N(log₂N + 1)(A + B)
    + 2δN is at most the bound of Lemma 6."""
    if (horizon := sum(lengths)) < 2:
        return None
    failure = 2 * JOURNAL.delta(arms, horizon)
    both = sum(sqrt(arms * length) for length in lengths) + horizon * sqrt(arms) * failure
    total = 160 * c_n(arms, horizon, JOURNAL) * (log2(horizon) + 1) * both + failure * horizon
    return at_most(total, bound(arms, horizon, switches=len(lengths) - 1), "the total")
