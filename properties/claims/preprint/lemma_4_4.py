"""Lemma 4.4: the cost R⁽¹⁾ of exploring BAD arms. The steps of its proof follow the lemma.

`run.width(x)` is C_N (√x ∨ C_N). `measures/costs.py` defines an obligation's cost, lead and weight.
"""

from collections.abc import Callable
from fractions import Fraction
from math import log2, sqrt
from typing import Any

import numpy as np

from armswitch import Edition
from properties import (
    E2_REPAIRED,
    E4_REPAIRED,
    Argued,
    Checked,
    Checks,
    Expectation,
    Run,
    an_exploration,
    at_most,
    below,
    chain,
    equal,
    for_all,
    lists,
    pathwise,
    whole,
)
from properties.claims.designs import BAD_PLAYS_ARE_OUT_OF_REACH, FAR_HORIZONS
from properties.claims.directed import coin_trains
from properties.claims.domains import ARMS, LENGTHS
from properties.claims.formulas import c_n
from properties.inequality import side_check
from properties.measures.costs import explorations
from properties.measures.stints import obligations


def bound(arms: int, horizon: int, switches: int, edition: Edition = Edition.PREPRINT) -> float:
    """The right side of the lemma."""
    c = c_n(arms, horizon, edition)
    return 34 * c**2 * log2(horizon) * (sqrt(arms * (switches + 1) * horizon) + 2 * sqrt(arms)) + 2


Expectation(
    "lemma-4.4",
    "Lemma 4.4",
    "E[R⁽¹⁾] ≤ 34 C_N² log₂N (√(K(S + 1)N) + 2√K) + 2.",
    part=0,  # R⁽¹⁾
    bound=bound,
    designs=FAR_HORIZONS,
    untestable=BAD_PLAYS_ARE_OUT_OF_REACH,
    numbered=True,
    uses=[
        "eq-9",
        "step-obligations",
        "step-tower-rule",
        "step-grid-sum",
        "step-sum-of-roots",
        "step-exploration-total",
        "lemma-4.3",
    ],
)


def _obligation_intervals(run: Run, printed: bool) -> Checks:
    rows = [
        (coin.arm, coin.step, last, min(coin.steps, 2**62))
        for coin, last in obligations(run, printed)
    ]
    arm, first, last, allowed = np.array(rows, np.int64).reshape(-1, 4).T
    length = last - first + 1
    yield at_most(length, allowed, "length ≤ K/ε²", arm=arm, interval=(first, last))
    explored = (run.active_count - run.good_count).sum()
    yield equal(length.sum(), explored, "steps that obligations cover = active BAD steps")


# False as printed: see findings.toml.
@pathwise(
    "step-obligations", "Lemma 4.4, proof", exercised_by=an_exploration, directed=coin_trains(1)
)
def obligations_cover(run: Run) -> Checked:
    """With EXP(a, n, ε) defined by B_n(a) = 1/ε² > B_{n−1}(a), the obligations' intervals are
    disjoint, cover the active BAD steps, stay in one episode, and last at most K/ε² steps."""
    return _obligation_intervals(run, printed=True)


@pathwise("step-obligations-repaired", "Lemma 4.4, proof", exercised_by=an_exploration)
def obligations_cover_repaired(run: Run) -> Checked:
    """The same, with EXP comparing 1/ε² with B(a) just before line 4."""
    return _obligation_intervals(run, printed=False)


@pathwise(
    "eq-8",
    "(8)",
    given=[E4_REPAIRED],
    exercised_by=an_exploration,
    uses=["lemma-4.1-E4", "step-radii", "step-sampler"],
)
def exploration_costs_about_its_lead(run: Run) -> Checks:
    """An obligation of L steps costs at most Δ̃(a_s^g, a) + 10 C_N (√(L/K) ∨ C_N)."""
    for spells, _ in explorations(run):
        most = spells.lead + 10 * run.width(spells.weight)
        yield spells.at_most(spells.cost, most, "cost ≤ Δ̃ + 10 W")


@pathwise(
    "eq-9",
    "(9)",
    given=[E2_REPAIRED, E4_REPAIRED],
    exercised_by=an_exploration,
    uses=["eq-8", "lemma-4.2-ii"],
)
def exploration_is_cheap(run: Run) -> Checks:
    """That is at most 34 C_N (√(L/K) ∨ C_N) + 1, and so at most 34 C_N (1/ε ∨ C_N) + 1."""
    for spells, epsilon in explorations(run):
        width = run.width(spells.weight)
        yield side_check(
            spells.at_most(spells.lead + 10 * width, 34 * width + 1, "Δ̃ + 10 W ≤ 34 W + 1")
        )
        yield spells.at_most(spells.cost, 34 * run.width(epsilon**-2) + 1, "cost ≤ 34 W(1/ε²) + 1")


Argued(
    "step-tower-rule",
    "Lemma 4.4, proof",
    "𝕀{EXP} may be replaced by its conditional probability.",
    why="A use of the tower rule. Its pathwise parts and its result are checked.",
)


@for_all("step-grid-sum", "Lemma 4.4, proof", arms=ARMS, horizon=whole(8, 1e12, most=1e15))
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
        below(sum(map(Fraction, grid)), 1, "Σ ε < 1"),
    ]


# These are short, because the display takes a maximum over all k up to N.
_EPISODE_LENGTHS = lists(whole(1, 30, most=1000), 1, 6)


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


# False as printed: see findings.toml.
@for_all("step-sum-of-roots", "Lemma 4.4, proof", lengths=_EPISODE_LENGTHS)
def sum_of_roots(lengths: list[int]) -> Checked:
    """Σ_s √s·n_s ≤ max_k (Σ_{s<k} √s + √k(N−k+1)) ≤ max_k (⅔(k−1)^{3/2} + √k(N−k+1)) ≤ max_k √k·N
    ≤ N^{3/2}, for episode lengths n_s that sum to N.
    """
    return _weighted_lengths(lengths, lambda k: 2 / 3 * (k - 1) ** 1.5)


@for_all("step-sum-of-roots-repaired", "Lemma 4.4, proof", lengths=_EPISODE_LENGTHS)
def sum_of_roots_repaired(lengths: list[int]) -> Checked:
    """The display that ends in M ≤ N^{3/2} holds with ⅔(k^{3/2} − 1) for ⅔(k−1)^{3/2}."""
    return _weighted_lengths(lengths, lambda k: 2 / 3 * (k**1.5 - 1))


@for_all("step-exploration-total", "Lemma 4.4, proof", arms=ARMS, lengths=lists(LENGTHS, 1, 6))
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
        at_most(total, bound(arms, horizon, switches=len(lengths) - 1), "the total"),
    ]
