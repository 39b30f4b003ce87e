"""Lemma 7, the preprint's Lemma 4.5: the cost R⁽²⁾ of playing GOOD arms.

`run.width(x, floor=2)` is C_N (√x ∨ 2C_N). In the claims for Z3, `c` is C_N.
"""

from math import sqrt

from armswitch import Edition
from properties import (
    E1,
    E3,
    Checked,
    Checks,
    Expectation,
    Goal,
    Run,
    at_most,
    for_all,
    pathwise,
    solved,
)
from properties.claims.designs import one_best_arm
from properties.claims.domains import ARMS, HORIZONS
from properties.claims.formulas import BY_STEPS, all_positive, c_n, further_root
from properties.measures.costs import good_spells
from properties.methods import solver
from properties.methods.solver import Term, maximum

JOURNAL = Edition.JOURNAL


def bound(arms: int, horizon: int, switches: int, edition: Edition = JOURNAL) -> float:
    """The right side of the lemma, which is (15)."""
    c = c_n(arms, horizon, edition)
    return 46 * c * sqrt(arms * (switches + 1) * horizon) + 3 / sqrt(arms * horizon)


Expectation(
    "lemma-4.5",
    "Lemma 7, (15)",
    "E[R⁽²⁾] ≤ 46C_N√(K(S + 1)N) + 3/√(KN).",
    part=1,  # R⁽²⁾
    bound=bound,
    designs=one_best_arm(horizon=2_000_000),
    numbered=True,
    uses=["step-good-arm-cost", "step-cauchy-schwarz", "eq-12", "eq-13", "lemma-4.3"],
)


# False only on an uncharitable reading: see findings.toml.
@for_all("journal-eq-14", "(14)", arms=ARMS, horizon=HORIZONS)
def first_below_second(arms: int, horizon: int) -> Checked:
    """Read as a chain, Lemma 7 says that (14) is at most (15). It is tried at S = 0."""
    c = c_n(arms, horizon, JOURNAL)
    least = (
        45 * c * (1 - 3 * JOURNAL.delta(arms, horizon)) * sqrt(4 * c**2 * arms**2 + arms * horizon)
    )
    return at_most(least, 46 * c * sqrt(arms * horizon), "(14) ≤ (15)")


@pathwise(
    "eq-11",
    "(16)",
    given=[E1, E3],
    uses=["step-five-terms", "lemma-4.1-E1", "lemma-4.1-E3", "step-radii"],
)
def good_arm_costs_about_its_lead(run: Run) -> Checks:
    """While a is GOOD it costs at most the estimated Δ(a_s^g, a) + 32C_N(√P(a) ∨ 2C_N)."""
    for spells in good_spells(run):
        most = spells.lead + 32 * run.width(spells.weight, floor=2)
        yield spells.at_most(spells.cost, most, "cost ≤ estimated Δ + 32 W")


@pathwise("step-good-arm-cost", "Lemma 7, proof", given=[E1, E3], uses=["eq-11"])
def good_arm_is_cheap(run: Run) -> Checks:
    """That is at most 44C_N(√P(a) ∨ 2C_N) + 1."""
    for spells in good_spells(run):
        width = run.width(spells.weight, floor=2)
        most = 44 * width + 1
        yield spells.at_most(spells.lead + 32 * width, most, "estimated Δ + 32 W ≤ 44 W + 1")
        yield spells.at_most(spells.cost, most, "cost ≤ 44 W + 1")


@solved("step-cauchy-schwarz", "Lemma 7, proof", bounds=BY_STEPS)
def cauchy_schwarz(c: Term, root: Term, total: Term, count: Term, squares: Term) -> list[Goal]:
    """44C_N(√P ∨ 2C_N) + 1 ≤ 45C_N√(4C_N² + P), and Σ_a √(4C_N² + P(a)) ≤ √(4C_N²K² + K Σ_a
    P(a))."""
    each = 44 * c * maximum(root, 2 * c) + 1
    return [
        Goal(
            "one arm",
            [(1, "≤", c), (0, "≤", root)],
            (each, "≤", 45 * c * solver.sqrt(4 * c**2 + root**2)),
        ),
        further_root(total, count, squares, root),
    ]


@solved("eq-12", "(17), (18)", bounds=BY_STEPS, uses=["step-cauchy-schwarz"])
def sum_over_episodes(c: Term, arms: Term, horizon: Term, episodes: Term, most: Term) -> list[Goal]:
    """Over at most S+1 episodes, Cauchy–Schwarz bounds (17) by 45C_N√(4C_N²K²(S+1)² + K(S+1)N) +
    3."""
    known = [*all_positive(c, arms, horizon, episodes), (episodes, "≤", most)]
    squared = episodes * (episodes * 4 * c**2 * arms**2 + arms * horizon)
    return [
        Goal(
            "under the root",
            known,
            (squared, "≤", 4 * c**2 * arms**2 * most**2 + arms * most * horizon),
        )
    ]


@solved("eq-13", "(19)", bounds=BY_STEPS)
def two_cases(c: Term, pairs: Term, steps: Term) -> list[Goal]:
    """If 180C_N²K(S+1) ≤ N, (18) is at most 46C_N√(K(S+1)N). Otherwise that exceeds N.

    `pairs` and `steps` are the roots of K(S+1) and N.
    """
    final = 46 * c * pairs * steps
    squared = 45**2 * c**2 * pairs**2 * (4 * c**2 * pairs**2 + steps**2)
    known = [(1, "≤", c), (1, "≤", pairs), (1, "≤", steps)]
    long = [*known, (180 * c**2 * pairs**2, "≤", steps**2)]
    return [
        Goal("(18) less 3, squared", long, (squared, "≤", 45 * 46 * (c * pairs * steps) ** 2)),
        Goal("the 3", long, (45.5 * c * pairs * steps + 3, "≤", final)),
        Goal("√(45·46) ≤ 45.5", [], (45 * 46, "≤", 45.5**2)),
        Goal("N < (19)", [*known, (steps**2, "<", 180 * c**2 * pairs**2)], (steps**2, "<", final)),
    ]
