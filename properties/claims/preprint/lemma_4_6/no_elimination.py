"""The chance that no elimination event happens: (18) to (20)."""

from itertools import accumulate, pairwise
from math import ceil, exp, log1p, log2, sqrt

import numpy as np

from properties import Checked, at_most, chain, equal, for_all, lists, whole
from properties.claims.domains import ARMS, EPISODES, LENGTHS, SPARE, UNIT
from properties.claims.formulas import c_n, coin_chances, doubling, log_no_long_coin

PARTITIONS = lists(LENGTHS, 3, 8)  # |J_1|, …, |J_m|. The events F̄^k have k ≤ m−2.


def _q(horizon: int, episode: int, length: int) -> float:
    """Q_I."""
    return sqrt(episode / (horizon * length)) / 2


def exponents_of_18(lengths: list[int], horizon: int, episode: int) -> list[float]:
    """The log of (18)'s last line, for k = 1, …, m−2."""
    terms = (this / sqrt(this + following) for this, following in pairwise(lengths[:-1]))
    return [-sqrt(episode / horizon) / 2 * total for total in accumulate(terms)]


@for_all(
    "step-long-coin", "Section 4.4.2", arms=ARMS, extra=whole(0, 1e9), spare=SPARE, episode=EPISODES
)
def long_coin(arms: int, extra: int, spare: int, episode: int) -> Checked:
    """For K ≤ |I| ≤ N, an obligation of length at least |I|/K is prescribed at a given step with
    probability at least Q_I = ½√(s/(N|I|)).
    """
    length = arms + extra
    horizon = arms + extra + spare
    if episode > horizon:
        return None
    fails = log_no_long_coin(arms, horizon, episode, length)
    return at_most(fails, log1p(-_q(horizon, episode, length)), "log P(none) ≤ log(1 − Q_I)")


# False as printed: see findings.toml.
@for_all(
    "step-short-coin",
    "Section 4.4.2",
    arms=whole(2, 100, most=1000),
    length=whole(1, 100),
    spare=SPARE,
)
def short_coin(arms: int, length: int, spare: int) -> Checked:
    """For any I, an obligation of length at least |I|/K is prescribed at a given step with
    probability at least Q_I.

    It is tried at the last step of the first episode, where the editions' rates are the same.
    """
    horizon = 100 + length + spare
    fails = log_no_long_coin(arms, horizon, 1, length)
    return at_most(fails, log1p(-1 / (2 * sqrt(horizon * length))), "log P(none) ≤ log(1 − Q_I)")


# False as printed: see findings.toml.
@for_all(
    "eq-18",
    "(18)",
    arms=whole(2, 10),
    horizon=whole(10**7, 1e12, least=2),
    k=whole(1, 4),
    uses=["step-long-coin", "step-short-coin", "step-candidate-nesting"],
)
def product_bound(arms: int, horizon: int, k: int) -> Checked:
    """P(∩_n Ē_n) ≤ Π_n P(Ē_n) over the steps n of J_1, …, J_k, where E_n is the event that the
    optimal arm is active throughout I_n.

    Take the coins alone, s = 1, no obligation at the start and a gap of 1, so that all candidate
    intervals have one length. No E_n happens if no coin comes up, which bounds the left side from
    below. E_n happens if one earlier coin outlasts I_n, which bounds the right side from above.
    """
    length = int(24**2 * c_n(arms, horizon) ** 2 * arms) + 1  # the least that meets (15)
    if (k + 2) * length > horizon:
        return None
    steps = k * length
    left = 0.0
    right = 0.0
    for lasts, fails in coin_chances(arms, horizon, episode=1):
        starts = min(max(lasts - length + 1, 0), steps)  # I_n has min(n, starts) such coins
        left += fails * steps
        right += fails * (starts * steps - starts * (starts - 1) // 2)
    what = "a lower bound on log P(∩ Ē_n) ≤ an upper bound on log Π P(Ē_n)"
    return at_most(left, right, what, interval_length=length)


@for_all(
    "eq-18-repaired",
    "(18)",
    arms=whole(2, 10),
    lengths=lists(whole(10, 1e6, least=1, most=1e12), 3, 8),  # drawn so that each |J_j| ≥ K
    reach=UNIT,
    episode=EPISODES,
    uses=["step-long-coin", "step-candidate-nesting"],
)
def product_bound_repaired(arms: int, lengths: list[int], reach: float, episode: int) -> Checked:
    """If E_n is the event that a long enough obligation is prescribed at step n, then P(F̄^k) =
    Π_n P(Ē_n) ≤ Π_n (1 − Q_{I_n}) ≤ Π_j (1 − Q_{J_j∪J_{j+1}})^{|J_j|} ≤
    exp(−½√(s/N) Σ_{j≤k} |J_j|/√(|J_j| + |J_{j+1}|)).

    The coins are independent, so the first line is exact. `reach` is |I_n| over its upper limit.
    """
    horizon = sum(lengths)
    if min(lengths[:-1]) < arms or episode > horizon:
        return None
    blocks = [
        (this, max(arms, ceil(reach * (this + following))), this + following)
        for this, following in pairwise(lengths[:-1])
    ]
    return chain(
        sum(steps * log_no_long_coin(arms, horizon, episode, own) for steps, own, _ in blocks),
        sum(steps * log1p(-_q(horizon, episode, own)) for steps, own, _ in blocks),
        sum(steps * log1p(-_q(horizon, episode, both)) for steps, _, both in blocks),
        exponents_of_18(lengths, horizon, episode)[-1],
        what="in logs,",
    )


@for_all("eq-19", "(19)", lengths=lists(LENGTHS, 2, 12))
def doubling_intervals(lengths: list[int]) -> Checked:
    """|𝒥^d| ≤ log₂N + 1, and Σ_{J∈𝒥^d} √(K|J|) ≤ √(K(τ_{i+1} − τ'_i)(log₂N + 1)). So (17) is at
    most D'_N √(τ_{i+1} − τ_i) plus the terms of 𝒥'', as (21) uses.
    """
    span = sum(lengths)
    roots = np.sqrt(lengths)
    doubles = np.array(doubling(lengths))
    if not doubles.any():
        return None
    most = log2(span) + 1  # N is at least the span, and a larger one only adds slack
    kept = (2 + sqrt(most)) * sqrt(span) + roots[:-2][~doubles[:-2]].sum()
    return [
        at_most(doubles.sum(), most, "|𝒥^d| ≤ log₂N + 1"),
        at_most(roots[doubles].sum(), sqrt(span * most), "the sum over 𝒥^d, over 25C_N²√K"),
        at_most(
            2 * sqrt(span) + roots[:-2].sum(), kept, "all roots ≤ those that are kept, over D_N"
        ),
    ]


def lines_of_20(lengths: list[int], horizon: int, episode: int) -> dict[int, list[float]]:
    """The four lines of (20) as printed, for each k ≤ m−2 with J_k in 𝒥'."""
    rate = sqrt(episode / horizon) / 8
    doubles = doubling(lengths)
    every = list(accumulate(map(sqrt, lengths)))
    kept = list(accumulate(0 if d else sqrt(x) for x, d in zip(lengths, doubles, strict=True)))
    return {
        k + 1: [exp(first), *(exp(-rate * total) for total in (every[k], kept[k], kept[-1]))]
        for k, first in enumerate(exponents_of_18(lengths, horizon, episode))
        if not doubles[k]
    }


def _all_full(lengths: list[int], horizon: int) -> bool:
    """Whether each interval is long enough to meet (15) at K = 2."""
    return min(lengths) > 2 * 24**2 * c_n(2, horizon) ** 2


# False as printed: see findings.toml.
@for_all(
    "eq-20",
    "(20)",
    lengths=lists(whole(100_000, 1e6, least=1), 3, 8),
    spare=SPARE,
    uses=["eq-18", "lemma-4.7", "step-dropped-intervals"],
)
def sum_to_the_end(lengths: list[int], spare: int) -> Checked:
    """For J_k ∈ 𝒥', exp(−⅛√(s/N) Σ_{j≤k, J_j∈𝒥'} √|J_j|) ≤ exp(−⅛√(s/N) Σ_{j≤m'} √x_j)."""
    horizon = sum(lengths) + spare
    if not _all_full(lengths, horizon):
        return None
    lines = lines_of_20(lengths, horizon, episode=1)
    return [at_most(line[2], line[3], "line 3 ≤ line 4", k=k) for k, line in lines.items()]


# False as printed: see findings.toml.
@for_all(
    "step-dropped-intervals",
    "(20)",
    first=whole(100_000, 200_000),
    rest=lists(whole(300_000, 500_000, least=1), 3, 6),
)
def dropped_intervals(first: int, rest: list[int]) -> Checked:
    """For J_k ∈ 𝒥', exp(−⅛√(s/N) Σ_{j≤k} √|J_j|) = exp(−⅛√(s/N) Σ_{j≤k, J_j∈𝒥'} √|J_j|)."""
    horizon = first + sum(rest)
    if not _all_full([first, *rest], horizon):
        return None
    lines = lines_of_20([first, *rest], horizon, episode=1)
    return [equal(line[1], line[2], "line 2 = line 3", k=k) for k, line in lines.items()]


@for_all(
    "eq-20-repaired",
    "(20)",
    lengths=PARTITIONS,
    spare=SPARE,
    episode=EPISODES,
    uses=["eq-18-repaired", "lemma-4.7"],
)
def sum_to_k(lengths: list[int], spare: int, episode: int) -> Checked:
    """For J_k ∈ 𝒥', the bound (18) is at most exp(−⅛√(s/N) Σ_{j≤k} √|J_j|) ≤
    exp(−⅛√(s/N) Σ_{j≤v(k)} √x_j).
    """
    horizon = sum(lengths) + spare
    if episode > horizon:
        return None
    lines = lines_of_20(lengths, horizon, episode).values()
    return [link for line in lines for link in chain(*line[:3])]
