"""The displays in the proofs of Lemmas 4.4 and 4.5 that need no run."""

from collections.abc import Callable
from math import log2, sqrt
from typing import Any

import numpy as np

from armswitch import Edition
from properties.claim import Finding, JournalStatus, Severity
from properties.claims._formulas import BY_STEPS, c_n, further_root, positive
from properties.inequality import Checked, at_most, below, chain, equal
from properties.inputs.domains import ARMS, LENGTHS, lists, whole
from properties.measures.bounds import lemma_bounds
from properties.methods import solver
from properties.methods.for_all import for_all
from properties.methods.solver import Goal, Term, between, maximum, solved

SHORT_EPISODES = lists(whole(1, 30, most=1000), 1, 6)  # the display takes a maximum over [N]


@for_all(
    "step-grid-sum",
    "Lemma 4.4, proof",
    arms=ARMS,
    horizon=whole(8, 1e12, most=1e15),
    only=Edition.PREPRINT,
)
def grid_sum(arms: int, horizon: int) -> Checked:
    """For N ≥ 8, Σ_{ε∈ℬ} (34C_N(1 ∨ εC_N) + ε) ≤ 34C_N(log₂N + 2 + C_N) ≤ 34C_N² log₂N, as
    |ℬ| ≤ log₂N + 1 and Σ_{ε∈ℬ} ε < 1.
    """
    c = c_n(arms, horizon)
    grid = 0.5 ** np.arange(1, (horizon - 1).bit_length() + 1)
    cost = (34 * c * np.maximum(1, grid * c) + grid).sum()
    return [
        equal(grid @ (34 * c * np.maximum(1 / grid, c) + 1), cost, "chance times cost"),
        *chain(cost, 34 * c * (log2(horizon) + 2 + c), 34 * c**2 * log2(horizon)),
        at_most(len(grid), log2(horizon) + 1, "|ℬ| ≤ log₂N + 1"),
        below(grid.sum(), 1, "Σ ε < 1"),
    ]


def _weighted_lengths(lengths: list[int], integral: Callable[[Any], Any]) -> Checked:
    """The display that bounds M, with `integral(k)` for the sum of √s over s < k."""
    if (horizon := sum(lengths)) < 2:
        return None
    k = np.arange(1, horizon + 1)
    last = np.sqrt(k) * (horizon - k + 1)
    return chain(
        sum(sqrt(s) * length for s, length in enumerate(lengths, 1)),
        (np.cumsum(np.sqrt(k - 1)) + last).max(),
        (integral(k) + last).max(),
        (np.sqrt(k) * horizon).max(),
        horizon**1.5,
    )


@for_all(
    "step-sum-of-roots",
    "Lemma 4.4, proof",
    lengths=SHORT_EPISODES,
    finding=Finding(
        fault="⅔(k−1)^{3/2} is a lower bound on the sum of √s over s < k, and the display uses it "
        "as an upper bound.",
        repair="Write ⅔(k^{3/2} − 1), the integral of √s from 1 to k.",
        repaired="step-sum-of-roots-repaired",
        consequence="The display still ends in M ≤ N^{3/2}, so Lemma 4.4 stands.",
        severity=Severity.PROOF,
        cause="sum-of-roots",
        journal=JournalStatus.GONE,
    ),
)
def sum_of_roots(lengths: list[int]) -> Checked:
    """Σ_s √s·n_s ≤ max_k (Σ_{s<k} √s + √k(N−k+1)) ≤ max_k (⅔(k−1)^{3/2} + √k(N−k+1)) ≤ max_k √k·N
    ≤ N^{3/2}, for episode lengths n_s that sum to N.
    """
    return _weighted_lengths(lengths, lambda k: 2 / 3 * (k - 1) ** 1.5)


@for_all(
    "step-sum-of-roots-repaired", "Lemma 4.4, proof", lengths=SHORT_EPISODES, only=Edition.PREPRINT
)
def sum_of_roots_repaired(lengths: list[int]) -> Checked:
    """The display that ends in M ≤ N^{3/2} holds with ⅔(k^{3/2} − 1) for ⅔(k−1)^{3/2}."""
    return _weighted_lengths(lengths, lambda k: 2 / 3 * (k**1.5 - 1))


@for_all(
    "step-exploration-total",
    "Lemma 4.4, proof",
    arms=ARMS,
    lengths=lists(LENGTHS, 1, 6),
    only=Edition.PREPRINT,
)
def exploration_total(arms: int, lengths: list[int]) -> Checked:
    """With S+1 episodes, A = Σ_s √s|𝒩_s| ≤ N√(S+1), and 34C_N² log₂N √(K/N)(A + B) + C is at most
    the bound of Lemma 4.4 for B = N^{3/2}·2/N and C = N·2/N.
    """
    if (horizon := sum(lengths)) < 8:
        return None
    weighted = sum(sqrt(s) * length for s, length in enumerate(lengths, 1))
    rate = 34 * c_n(arms, horizon) ** 2 * log2(horizon) * sqrt(arms / horizon)
    total = rate * (weighted + horizon**1.5 * 2 / horizon) + 2
    return [
        at_most(weighted, horizon * sqrt(len(lengths)), "A ≤ N√(S+1)"),
        at_most(total, lemma_bounds(arms, horizon, len(lengths) - 1).exploring, "the total"),
    ]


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


@for_all(
    "step-cauchy-schwarz",
    "Lemma 4.5, proof",
    weights=lists(whole(1, 100), 2, 3),
    finding=Finding(
        fault="The Cauchy–Schwarz step drops the +1 that each of the K arms carries.",
        repair="Keep the +1 outside the factor 44C_N, which adds K an episode and K(S+1) to (12).",
        repaired="step-cauchy-schwarz-repaired",
        consequence="The bound (10) absorbs the extra term wherever it is below N "
        "(step-lemma-4.5-survives).",
        severity=Severity.PROOF,
        cause="dropped-one",
        journal=JournalStatus.FIXED,
    ),
)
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


@solved("step-cauchy-schwarz-repaired", "Lemma 4.5, proof", bounds=BY_STEPS, only=Edition.PREPRINT)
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


@solved("eq-12", "(12)", bounds=BY_STEPS, only=Edition.PREPRINT)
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


@solved("eq-13", "(13)", bounds="for all real C_N ≥ 1, K(S+1) and N", only=Edition.PREPRINT)
def two_cases(c: Term, pairs: Term, steps: Term) -> list[Goal]:
    """If K(S+1) ≤ N, the bound (12) is at most 44C_N √((C_N² + 1)K(S+1)N) + 3. Otherwise that is
    at least 44C_N²N > N.
    """
    first, bound = _all_episodes(c, pairs, steps)
    known = [(1, "≤", c), *positive(pairs, steps)]
    return [
        Goal("(12) ≤ (13)", [*known, (pairs, "≤", steps)], (first, "≤", bound)),
        Goal("44C_N²N ≤ (13)", [*known, (steps, "<", pairs)], (44 * c**2 * steps**2, "≤", bound)),
    ]


@solved(
    "step-lemma-4.5-survives",
    "(13)",
    bounds="for all real C_N ≥ 1, K(S+1) and N",
    only=Edition.PREPRINT,
)
def extra_term_is_absorbed(c: Term, steps: Term) -> list[Goal]:
    """The repaired Cauchy–Schwarz step adds K(S+1) to (12). The sum is still at most the bound
    (10) wherever that bound is below the trivial N.
    """
    first, bound = _all_episodes(c, 1, steps)  # both sides are over K(S+1), and so is N
    known = [(1, "≤", c), (0, "<", steps), (bound, "<", steps**2)]
    return [Goal("(12) + K(S+1) ≤ (10)", known, (first + 1, "≤", bound))]
