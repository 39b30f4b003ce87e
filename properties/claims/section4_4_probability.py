"""The chance that no elimination event happens: (18), (20) and the induction for (22)."""

from itertools import accumulate, pairwise
from math import ceil, exp, log1p, sqrt

from properties.claim import Finding, JournalStatus, Severity
from properties.claims._formulas import c_n, coins, doubling, log_no_long_coin
from properties.inequality import Checked, at_most, chain, equal
from properties.inputs.domains import ARMS, EPISODES, LENGTHS, SPARE, UNIT, lists, whole
from properties.methods.for_all import for_all

PARTITIONS = lists(LENGTHS, 3, 8)  # |J_1|, …, |J_m|. The events F̄^k have k ≤ m−2.


def _q(horizon: int, episode: int, length: int) -> float:
    """Q_I."""
    return sqrt(episode / (horizon * length)) / 2


def _exponents(lengths: list[int], horizon: int, episode: int) -> list[float]:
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


@for_all(
    "eq-18",
    "(18)",
    arms=whole(2, 10),
    horizon=whole(10**7, 1e12, least=2),
    k=whole(1, 4),
    finding=Finding(
        fault="One long obligation causes many of the events E_n at once, so their probabilities "
        "do not multiply.",
        repair="Let E_n be the event that an obligation of length at least |I_n|/K is prescribed "
        "at step n.",
        repaired="eq-18-repaired",
        consequence="Such an E_n eliminates a only after J_1, so the sum starts at j = 2, as in "
        "the repair of step-long-obligation.",
        severity=Severity.PROOF,
        cause="elimination-events",
        journal=JournalStatus.GONE,
    ),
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
    for lasts, fails in coins(arms, horizon, episode=1):
        starts = min(max(lasts - length + 1, 0), steps)  # I_n has min(n, starts) such coins
        left += fails * steps
        right += fails * (starts * steps - starts * (starts - 1) // 2)
    what = "a lower bound on log P(∩ Ē_n) ≤ an upper bound on log Π P(Ē_n)"
    return at_most(left, right, what, interval_length=length)


@for_all(
    "eq-18-repaired",
    "(18)",
    arms=whole(2, 10),
    lengths=PARTITIONS,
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
    if min(lengths[:-1]) < arms or episode > (horizon := sum(lengths)):
        return None
    blocks = [
        (this, max(arms, ceil(reach * (this + following))), this + following)
        for this, following in pairwise(lengths[:-1])
    ]
    return chain(
        sum(steps * log_no_long_coin(arms, horizon, episode, own) for steps, own, _ in blocks),
        sum(steps * log1p(-_q(horizon, episode, own)) for steps, own, _ in blocks),
        sum(steps * log1p(-_q(horizon, episode, both)) for steps, _, both in blocks),
        _exponents(lengths, horizon, episode)[-1],
        what="in logs,",
    )


def lines_of_20(lengths: list[int], horizon: int, episode: int) -> dict[int, list[float]]:
    """The four lines of (20) as printed, for each k ≤ m−2 with J_k in 𝒥'."""
    rate = sqrt(episode / horizon) / 8
    doubles = doubling(lengths)
    every = list(accumulate(map(sqrt, lengths)))
    kept = list(accumulate(0 if d else sqrt(x) for x, d in zip(lengths, doubles, strict=True)))
    return {
        k + 1: [exp(first), *(exp(-rate * total) for total in (every[k], kept[k], kept[-1]))]
        for k, first in enumerate(_exponents(lengths, horizon, episode))
        if not doubles[k]
    }


def _all_full(lengths: list[int], horizon: int) -> bool:
    """Whether each interval is long enough to meet (15) at K = 2."""
    return min(lengths) > 2 * 24**2 * c_n(2, horizon) ** 2


@for_all(
    "eq-20",
    "(20)",
    lengths=lists(whole(100_000, 1e6, least=1), 3, 8),
    spare=SPARE,
    finding=Finding(
        fault="The last line sums over all m' intervals of 𝒥', although only those up to J_k have "
        "had their chance.",
        repair="Sum to v(k) in place of m'.",
        repaired="eq-20-repaired",
        consequence="The induction for (22) uses the repaired form.",
        severity=Severity.SLIP,
        cause="index",
        journal=JournalStatus.FIXED,
    ),
    uses=["eq-18", "lemma-4.7", "step-dropped-intervals"],
)
def sum_to_the_end(lengths: list[int], spare: int) -> Checked:
    """For J_k ∈ 𝒥', exp(−⅛√(s/N) Σ_{j≤k, J_j∈𝒥'} √|J_j|) ≤ exp(−⅛√(s/N) Σ_{j≤m'} √x_j)."""
    if not _all_full(lengths, horizon := sum(lengths) + spare):
        return None
    lines = lines_of_20(lengths, horizon, episode=1)
    return [at_most(line[2], line[3], "line 3 ≤ line 4", k=k) for k, line in lines.items()]


@for_all(
    "step-dropped-intervals",
    "(20)",
    first=whole(100_000, 200_000),
    rest=lists(whole(300_000, 500_000, least=1), 3, 6),
    finding=Finding(
        fault="The third line leaves out the intervals of 𝒥^d, so it is an upper bound and not an "
        "equality.",
        repair="Write ≤ for =.",
        repaired="eq-20-repaired",
        consequence="Only the inequality is used.",
        severity=Severity.SLIP,
        cause="typography",
        journal=JournalStatus.FIXED,
    ),
)
def dropped_intervals(first: int, rest: list[int]) -> Checked:
    """For J_k ∈ 𝒥', exp(−⅛√(s/N) Σ_{j≤k} √|J_j|) = exp(−⅛√(s/N) Σ_{j≤k, J_j∈𝒥'} √|J_j|)."""
    if not _all_full([first, *rest], horizon := first + sum(rest)):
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
    if episode > (horizon := sum(lengths) + spare):
        return None
    lines = lines_of_20(lengths, horizon, episode).values()
    return [link for line in lines for link in chain(*line[:3])]


@for_all(
    "step-induction-closes",
    "(22), proof",
    lengths=PARTITIONS,
    spare=SPARE,
    episode=EPISODES,
    uses=["eq-20", "lemma-4.8"],
)
def induction_closes(lengths: list[int], spare: int, episode: int) -> Checked:
    """With (18) for each probability, Σ_{J∈𝒥''} P(F̄^J)√|J| + 8P(F̄^{m−2})√(N/s) ≤
    Σ_{k≤m''} e^{−αY_k}√x_k + 8e^{−αY_{m''}}√(N/s) ≤ 8√(N/s), where α = √(s/N)/8 and
    Y_k = Σ_{j≤k} √x_j.
    """
    horizon = sum(lengths) + spare
    if episode > horizon or not (lines := lines_of_20(lengths, horizon, episode)):
        return None
    rest = 8 * sqrt(horizon / episode)
    last = exp(_exponents(lengths, horizon, episode)[-1])
    roots = {k: sqrt(lengths[k - 1]) for k in lines}
    return chain(
        sum(lines[k][0] * roots[k] for k in lines) + last * rest,
        sum(lines[k][2] * roots[k] for k in lines) + lines[max(lines)][2] * rest,
        rest,
    )
