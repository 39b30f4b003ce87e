"""Lemmas 9 to 11, which bound a fixed arm's regret while the optimal arm is BAD.

They follow the preprint's (17) to (22), with τ''_i − t_s in place of its N/s. The preprint's checks
let N/s be any length, so they serve for both.
"""

from math import log1p, sqrt

import numpy as np

from armswitch import Edition
from properties import Checked, Checks, at_most, for_all, whole
from properties.claims.formulas import c_n
from properties.claims.preprint.lemma_4_6 import elimination_events, no_elimination, recursion
from properties.measures.segments import first_crossing

JOURNAL = Edition.JOURNAL
_FAR = whole(10**6, 1e9, least=2)


@for_all("step-long-coin", "Section 4.4.2", **no_elimination.long_coin.domains)
def long_coin(arms: int, extra: int, spare: int, episode: int) -> Checked:
    """For |I| ≥ K, an obligation of length at least |I|/K is prescribed at step n with probability
    at least 1/(2√(|I|(n + 1 − t_s)))."""
    return no_elimination.long_coin.check(arms, extra, spare, episode)


# False as printed: see findings.toml.
@for_all("journal-eq-23", "(23), (25)", horizon=_FAR)
def history_does_not_matter(horizon: int) -> Checked:
    """P(Ē_n | a*_n is BAD, H'_n) = P(Ē_n | a*_n is BAD, H'_{τ'_i}), and so is the same for every
    H'_n.

    Take K = 2, and n at half the horizon. For an idle optimal arm E_n needs a coin at n. After a
    long coin at n − 1 it fails only with ℰ₁ or ℰ₂, which have probability 1 − 2δ.
    """
    rate = 1 / sqrt(2 * (horizon // 2))
    idle = -np.expm1(sum(log1p(-rate / 2**j) for j in range(1, (horizon - 1).bit_length() + 1)))
    what = "the least P(E_n) after a long coin ≤ the most for an idle arm"
    return at_most(1 - 2 * JOURNAL.delta(2, horizon), idle, what)


@for_all(
    "eq-17",
    "Lemma 9",
    **elimination_events.rearrangement.domains,
    uses=[
        "eq-16",
        "step-long-obligation",
        "step-cut-short",
        "step-candidate-nesting",
        "lemma-4.2-ii",
    ],
)
def lemma_9(lengths: list[int], pattern: int) -> Checked:
    """If F_k is the first of F_1, …, F_{m−1} to happen (k = m−1 if none does), then
    Σ_{j≤k+1} √(K|J_j|) ≤ 2√(K(τ''_i − τ_i)) + Σ_{j≤m−2} 𝕀{F̄^j} √(K|J_j|)."""
    return elimination_events.rearrangement.check(lengths, pattern)


@for_all("eq-19", "(24)", **no_elimination.doubling_intervals.domains)
def doubling_intervals(lengths: list[int]) -> Checked:
    """|𝒥^d| ≤ log₂N + 1, and Σ_{J∈𝒥^d} √(K|J|) ≤ √(K(τ''_i − τ'_i)(log₂N + 1)). So Lemma 9 gives
    the first inequality of (28)."""
    return no_elimination.doubling_intervals.check(lengths)


# False as printed: see findings.toml.
@for_all(
    "step-chain-rule",
    "(26)",
    horizon=whole(10**6, 3e6, least=2, most=1e7),
    tied=whole(0, 5, most=1000),
    uses=["journal-eq-23", "step-long-coin", "step-short-coin", "step-candidate-nesting"],
)
def chain_rule(horizon: int, tied: int) -> Checks:
    """Each factor P(Ē_n | H'_{τ'_i}, Ē_{τ'_i}, …, Ē_{n−1}) is at most 1 − Q_{I_n}.

    Take K = 2, a short obligation that runs at τ'_i, and a gap that is 0 for `tied` steps and then
    1. If I_{τ'_i} and the next interval end together, their two events are the same.
    """
    c = c_n(2, horizon, JOURNAL)
    total = np.maximum(np.arange(horizon // 2 + 1.0) - tied, 0)
    ends = [first_crossing(total, n, horizon // 2, 24 * c * sqrt(2), 48 * c**2) for n in (0, 1)]
    if ends[0] == ends[1] > 0:
        q = 1 / (2 * sqrt((ends[1] - 1) * horizon))
        yield at_most(q, 0, "Q ≤ 1 − the second factor", interval_length=ends[1] - 1)


@for_all(
    "eq-18-repaired",
    "(26)",
    **no_elimination.product_bound_repaired.domains,
    uses=["step-long-coin", "step-candidate-nesting"],
)
def chain_rule_repaired(arms: int, lengths: list[int], reach: float, episode: int) -> Checked:
    """If E_n is the event that a long enough obligation is prescribed at step n, then P(F̄^k) is a
    product, and at most exp(−Σ_{j≤k} |J_j|/√(|J_j| + |J_{j+1}|) / (2√(τ''_i − t_s)))."""
    return no_elimination.product_bound_repaired.check(arms, lengths, reach, episode)


@for_all(
    "eq-20", "Lemma 10", **no_elimination.sum_to_k.domains, uses=["step-chain-rule", "lemma-4.7"]
)
def lemma_10(lengths: list[int], spare: int, episode: int) -> Checked:
    """For J_k ∈ 𝒥', the bound (26) is at most exp(−Σ_{j≤k} √|J_j| / (8√(τ''_i − t_s))), and at most
    the same over the J_j ∈ 𝒥'."""
    return no_elimination.sum_to_k.check(lengths, spare, episode)


@for_all(
    "step-induction-closes",
    "Lemma 11, proof",
    **recursion.induction_closes.domains,
    uses=["eq-20", "lemma-4.8"],
)
def induction_closes(lengths: list[int], spare: int, episode: int) -> Checked:
    """With (26) for each probability, Σ_{J∈𝒥''} P(F̄^J)√|J| + 8P(F̄^{m−2})√(τ''_i − t_s) ≤
    8√(τ''_i − t_s), which gives (29)."""
    return recursion.induction_closes.check(lengths, spare, episode)
