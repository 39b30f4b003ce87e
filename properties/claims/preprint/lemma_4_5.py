"""Lemma 4.5: the cost R⁽²⁾ of playing GOOD arms. The steps of its proof follow the lemma.

`run.width(x)` is C_N (√x ∨ C_N). `measures/costs.py` defines a GOOD arm's cost, lead and weight.
In the claims for Z3, `c` is C_N, and `pairs` and `steps` are the roots of K(S+1) and N.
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
    lists,
    pathwise,
    solved,
    whole,
)
from properties.claims.designs import one_best_arm
from properties.claims.formulas import BY_STEPS, all_positive, c_n, further_root
from properties.measures.costs import good_spells
from properties.methods import solver
from properties.methods.solver import Term, between, maximum


def bound(arms: int, horizon: int, switches: int, edition: Edition = Edition.PREPRINT) -> float:
    """The right side of the lemma, which is (10)."""
    c = c_n(arms, horizon, edition)
    return 44 * c * sqrt((c**2 + 1) * arms * (switches + 1) * horizon) + 3


Expectation(
    "lemma-4.5",
    "Lemma 4.5, (10)",
    "E[R⁽²⁾] ≤ 44 C_N √((C_N² + 1) K(S + 1)N) + 3.",
    part=1,  # R⁽²⁾
    bound=bound,
    designs=one_best_arm(horizon=60_000_000),
    numbered=True,
    uses=["step-good-arm-cost", "step-cauchy-schwarz", "eq-12", "eq-13", "lemma-4.3"],
)


@solved(
    "step-five-terms",
    "Lemma 4.5, proof",
    bounds="for all real values of the indicators, means, reward and probability",
)
def five_terms(
    played: Term, kept_played: Term, mean: Term, kept_mean: Term, reward: Term, chance: Term
) -> list[Goal]:
    """If P_n(a) = P_n(a_s^g), then 𝕀{A_n = a}(g_n(a_s^g) − g_n(a)) is the sum of the five terms
    that lead to (11).
    """
    terms = (
        kept_mean * (played - chance)
        + (chance * kept_mean - kept_played * reward)
        + (kept_played * reward - played * reward)
        + (played * reward - chance * mean)
        + mean * (chance - played)
    )
    return [Goal("the five terms", [], (played * (kept_mean - mean), "=", terms))]


@pathwise(
    "eq-11",
    "(11)",
    given=[E1, E3],
    uses=["step-five-terms", "lemma-4.1-E1", "lemma-4.1-E3", "step-radii"],
)
def good_arm_costs_about_its_lead(run: Run) -> Checks:
    """While a is GOOD it costs at most the estimated Δ(a_s^g, a) + 32 C_N (√P(a) ∨ C_N)."""
    for spells in good_spells(run):
        most = spells.lead + 32 * run.width(spells.weight)
        yield spells.at_most(spells.cost, most, "cost ≤ estimated Δ + 32 W")


@pathwise("step-good-arm-cost", "Lemma 4.5, proof", given=[E1, E3], uses=["eq-11"])
def good_arm_is_cheap(run: Run) -> Checks:
    """That is at most 44 C_N (√P(a) ∨ C_N) + 1, as Elim was false one step before a left."""
    for spells in good_spells(run):
        width = run.width(spells.weight)
        most = 44 * width + 1
        yield spells.at_most(spells.lead + 32 * width, most, "estimated Δ + 32 W ≤ 44 W + 1")
        yield spells.at_most(spells.cost, most, "cost ≤ 44 W + 1")


# False as printed: see findings.toml.
@for_all("step-cauchy-schwarz", "Lemma 4.5, proof", weights=lists(whole(1, 100), 2, 3))
def cauchy_schwarz(weights: list[int]) -> Checked:
    """44C_N Σ_a (√(C_N² + P(a)) + 1) ≤ 44C_N √(C_N²K² + K Σ_a P(a)), where P(a) is the sum of
    P_t(a) over an episode.
    """
    arms = len(weights)
    horizon = sum(weights)
    c = c_n(arms, horizon)
    left = 44 * c * sum(sqrt(c**2 + weight) + 1 for weight in weights)
    right = 44 * c * sqrt(c**2 * arms**2 + arms * horizon)
    return at_most(left, right, "the Cauchy–Schwarz step", K=arms, N=horizon)


@solved("step-cauchy-schwarz-repaired", "Lemma 4.5, proof", bounds=BY_STEPS)
def cauchy_schwarz_repaired(
    c: Term, good: Term, root: Term, total: Term, count: Term, squares: Term
) -> list[Goal]:
    """Σ_a (44C_N(√P'(a) ∨ C_N) + 1) ≤ 44C_N Σ_a √(C_N² + P(a)) + K ≤ 44C_N √(C_N²K² + K|𝒩_s|) + K,
    where P'(a) ≤ P(a) counts only the steps at which a is GOOD.
    """
    known = [(0, "≤", c), *between(0, good, root)]
    return [
        Goal("one arm", known, (maximum(good, c), "≤", solver.sqrt(c**2 + root**2))),
        further_root(total, count, squares, root),
    ]


def _all_episodes(c: Term, pairs: Term, steps: Term) -> tuple[Term, Term]:
    """The bounds (12) and (13) less 3, from the roots of K(S+1) and N."""
    first = 44 * c * pairs * solver.sqrt(c**2 * pairs**2 + steps**2)
    return first, 44 * c * solver.sqrt(c**2 + 1) * pairs * steps


@solved("eq-12", "(12)", bounds=BY_STEPS)
def sum_over_episodes(
    c: Term, arms: Term, horizon: Term, root: Term, total: Term, count: Term, squares: Term
) -> list[Goal]:
    """Over S+1 episodes, Σ_s 44C_N √(C_N²K² + K|𝒩_s|) + 3 ≤ 44C_N √(C_N²K²(S+1)² + K(S+1)N) + 3."""
    squared = count * (count * c**2 * arms**2 + arms * horizon)
    return [
        further_root(total, count, squares, root),
        Goal(
            "under the root",
            [],
            (squared, "=", c**2 * (arms * count) ** 2 + arms * count * horizon),
        ),
    ]


@solved("eq-13", "(13)", bounds="for all real C_N ≥ 1, K(S+1) and N")
def two_cases(c: Term, pairs: Term, steps: Term) -> list[Goal]:
    """If K(S+1) ≤ N, the bound (12) is at most 44C_N √((C_N² + 1)K(S+1)N) + 3. Otherwise that is
    at least 44C_N²N > N.
    """
    first, final = _all_episodes(c, pairs, steps)
    known = [(1, "≤", c), *all_positive(pairs, steps)]
    return [
        Goal("(12) ≤ (13)", [*known, (pairs, "≤", steps)], (first, "≤", final)),
        Goal("44C_N²N ≤ (13)", [*known, (steps, "<", pairs)], (44 * c**2 * steps**2, "≤", final)),
    ]


@solved("step-lemma-4.5-survives", "(13)", bounds="for all real C_N ≥ 1, K(S+1) and N")
def extra_term_is_absorbed(c: Term, steps: Term) -> list[Goal]:
    """The repaired Cauchy–Schwarz step adds K(S+1) to (12). The sum is still at most the bound
    (10) wherever that bound is below the trivial N.
    """
    first, final = _all_episodes(c, 1, steps)  # both sides are over K(S+1), and so is N
    known = [(1, "≤", c), (0, "<", steps), (final, "<", steps**2)]
    return [Goal("(12) + K(S+1) ≤ (10)", known, (first + 1, "≤", final))]
