"""The steps of Lemma 4.6 that speak of single runs.

The paper folds a "+ 1" into the step from 24 to 25. At radius scale σ that needs σ·K·C_N² ≥ 1,
and a full candidate interval has K steps only if 24·σ·C_N² ≥ 1.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from properties.claim import Finding, JournalStatus, Severity
from properties.claims._directed import first_steps, late_coins, late_reversals
from properties.inequality import Checked, Checks, Inequality, at_most, equal
from properties.measures.events import E1, E2, E2_REPAIRED
from properties.measures.run import Run
from properties.measures.segments import Candidates, candidates, optimal, segments
from properties.measures.stints import Coin, coins, stint_at
from properties.measures.sums import over
from properties.measures.threats import threat_to_the_optimal
from properties.methods.pathwise import a_restart, an_exploration, pathwise


def _absorbs_one(run: Run) -> bool:
    return run.scale * min(run.arms, 24) * run.c_n**2 >= 1


def _good_steps(run: Run, extra: int) -> Inequality | None:
    parts = segments(run)
    listed = np.maximum(parts.last_good - parts.first + extra, 0).sum()
    return equal(listed, parts.optimal_is_good.sum(), "steps in the intervals = |N^G|")


@pathwise(
    "step-partition",
    "Section 4.4, partition",
    directed=first_steps(),
    finding=Finding(
        fault="The optimal arm is still GOOD at τ'_i, so [τ_i : τ'_i − 1] is one step short.",
        repair="Take N^G as the union of the [τ_i : τ'_i], N^B of the [τ'_i + 1 : τ_{i+1} − 1], "
        "and τ_{M+1} = N + 1.",
        repaired="step-partition-repaired",
        consequence="(14) already sums up to τ'_i.",
        severity=Severity.SLIP,
        cause="index",
        journal=JournalStatus.REMAINS,
    ),
)
def partition(run: Run) -> Checked:
    """The steps at which the optimal arm is GOOD are the union of the [τ_i : τ'_i − 1]."""
    return _good_steps(run, extra=0)


@pathwise("step-partition-repaired", "Section 4.4, partition")
def partition_repaired(run: Run) -> Checked:
    """The steps at which the optimal arm is GOOD are the union of the [τ_i : τ'_i]. With
    τ_{M+1} = N + 1, the others are the union of the [τ'_i + 1 : τ_{i+1} − 1]."""
    parts = segments(run)
    bad = over(~parts.optimal_is_good, parts.last_good + 1, parts.end - 1)
    others = (parts.end - parts.last_good - 1).sum()
    return [
        _good_steps(run, extra=1),
        equal(bad.sum(), others, "steps of the other intervals at which it is BAD = all of them"),
        equal(others, (~parts.optimal_is_good).sum(), "steps in the other intervals = |N^B|"),
    ]


@pathwise(
    "step-segments",
    "Section 4.4, partition",
    given=[E1, E2_REPAIRED],
    exercised_by=a_restart,
    towards=threat_to_the_optimal,
    uses=["lemma-4.3"],
)
def few_segments(run: Run) -> Checked:
    """Restarts and changes of the optimal arm cut the horizon into at most 2S + 1 segments."""
    return at_most(len(segments(run).first), 2 * run.environment.switches + 1, "segments ≤ 2S + 1")


@pathwise(
    "eq-14",
    "(14)",
    given=[E1, E2_REPAIRED],
    uses=["lemma-4.2-ii", "step-partition", "step-segments", "step-good-segments"],
)
def regret_while_optimal_is_good(run: Run) -> Checks:
    """While the optimal arm is GOOD, a_s^g loses at most 24 C_N √(K(τ'_i − τ_i)) + 25 K C_N² in a
    segment, and 24 C_N √(K(2S + 1)N) + 25 K (2S + 1) C_N² in all."""
    if not _absorbs_one(run):
        return

    def bound(steps: np.ndarray | int, count: int) -> np.ndarray:
        root = 24 * run.c_n * np.sqrt(run.arms * count * steps)
        return np.asarray(run.scale * (root + 25 * run.arms * count * run.c_n**2))

    first = segments(run).first
    last = segments(run).last_good
    lost = over(run.best_mean - run.survivor_mean, first, last)
    length = last - first + 1
    each = bound(np.maximum(last - first, 0), 1)
    yield at_most(lost, each, "regret ≤ its bound", trivial=length, interval=(first, last))
    whole = bound(run.horizon, 2 * run.environment.switches + 1)
    yield at_most(lost.sum(), whole, "total regret ≤ its bound", trivial=length.sum())


def _partitions(run: Run) -> Iterator[tuple[Candidates, list[int]]]:
    """Where the stretch is long enough for (15) to hold at all."""
    if _absorbs_one(run):
        for each in candidates(run, longer_than=24 * run.scale * run.arms * run.c_n**2):
            yield each, each.partition()


@pathwise("eq-15", "(15)", directed=late_coins())
def full_candidates_are_long(run: Run) -> Checks:
    """A candidate interval that meets (15) has at least K steps."""
    least = run.arms * (min(1, 24 * run.scale) * run.c_n**2 if run.edition.published else 1)
    for each, cuts in _partitions(run):
        for first, end in pairwise(cuts[:-1]):
            yield at_most(
                least,
                end - first,
                "the least length ≤ |I_n|",
                arm=each.arm,
                interval=(first, end - 1),
            )


@pathwise("eq-16", "(16)", uses=["eq-15", "step-short-candidate"])
def candidates_are_cheap(run: Run) -> Checks:
    """On a candidate interval I an arm loses at most 25 C_N (√(K|I|) ∨ K C_N), and at most
    25 C_N² √(K|I|)."""
    for each, cuts in _partitions(run):
        for first, end in pairwise(cuts):
            length = end - first
            lost = each.regret(first, end)
            bounds = np.array([run.arms * run.width(length / run.arms), 0.0])
            bounds[1] = run.scale * run.c_n**2 * np.sqrt(run.arms * length)
            if run.edition.published:
                root = np.sqrt(run.arms * length)
                cut_short = 24 / 25 * (root + run.c_n * run.arms)
                # (22) drops the ∨ KC_N since |I| ≥ 24KC_N², which a smaller scale would undo.
                full = root if 24 * run.scale >= 1 else max(root, run.arms * run.c_n)
                bounds[:] = run.scale * run.c_n * (full if each.crossing(first, end) else cut_short)
            where: dict[str, Any] = {"arm": each.arm, "interval": (first, end - 1)}
            yield at_most(lost, 25 * bounds, "regret ≤ its bound", trivial=length, **where)


@pathwise("step-candidate-nesting", "Section 4.4.2", directed=late_coins())
def candidates_nest(run: Run) -> Checks:
    """If n ∈ J_k, then I_n lies within J_k ∪ J_{k+1}. Tried at five steps of each J_k."""
    for each, cuts in _partitions(run):
        for first, second, end in zip(cuts, cuts[1:], cuts[2:-1], strict=False):
            for step in np.linspace(first, second - 1, 5).astype(int).tolist():
                reach = each.crossing(step, each.end) or each.end
                what = "|I_n| ≤ steps to the end of J_{k+1}"
                yield at_most(reach - step, end - step, what, arm=each.arm, step=step)


def _coins_for_optimal(run: Run) -> Iterator[tuple[Candidates, Coin]]:
    """Coins that come up for the optimal arm while it is BAD, with each GOOD arm's intervals."""
    parts = segments(run)
    wanted = [coin for coin in coins(run) if coin.arm == optimal(run)[coin.step]]
    index = parts.first.searchsorted([coin.step for coin in wanted], side="right") - 1
    for i, group in groupby(zip(index.tolist(), wanted, strict=True), key=lambda pair: pair[0]):
        inside = [coin for _, coin in group if coin.step > parts.last_good[i]]
        for arm in range(run.arms):
            each = Candidates.of(run, arm, parts, i)
            yield from ((each, coin) for coin in inside if run.trace.good[coin.step, arm])


def _threat_at_a_renewal(run: Run) -> float:
    """The evidence against the optimal arm, in 12 radii, as a long coin renews its obligation."""
    renewals = {
        coin
        for each, coin in _coins_for_optimal(run)
        if coin.before and coin.steps >= each.end - coin.step
    }
    threats = [0.0]
    for coin in sorted(renewals)[:3]:
        if stint := stint_at(run, coin.arm, coin.step):
            for rival in np.flatnonzero(run.trace.good[coin.step]).tolist():
                test = run.elim(rival, coin.arm, stint.first, coin.step)[0]
                threats.append(test.left / test.right)
    return max(threats)


@pathwise(
    "step-long-obligation",
    "Section 4.4.2",
    given=[E1, E2],
    exercised_by=an_exploration,
    directed=late_reversals(exploring=True),
    towards=_threat_at_a_renewal,
    finding=Finding(
        fault="Line 21 can cancel the obligation at once, on evidence from before the arm became "
        "optimal.",
        repair="Ignore the coins in J_1; the 2 in (17) becomes 3.",
        repaired="step-long-obligation-repaired",
        consequence="A constant in Lemma 4.6 grows, and 𝒥^d must be defined from J_2 on "
        "too (step-repairs-together).",
        severity=Severity.PROOF,
        cause="cancelled-obligation",
        journal=JournalStatus.REMAINS,
    ),
    persistent=True,
)
def long_obligation_keeps_active(run: Run) -> Checks:
    """A BAD optimal arm that is prescribed an obligation of at least |I_n|/K at step n is active
    throughout I_n."""
    for each, coin in _coins_for_optimal(run):
        end = each.crossing(coin.step, min(each.end, coin.step + coin.steps)) or each.end
        if end - coin.step <= coin.steps:
            active = run.trace.active[coin.step : end, coin.arm].sum()
            where: dict[str, Any] = {"arm": coin.arm, "interval": (coin.step, end - 1)}
            yield at_most(end - coin.step, active, "|I_n| ≤ steps at which it is active", **where)


@pathwise(
    "step-long-obligation-repaired",
    "Section 4.4.2",
    given=[E1, E2_REPAIRED],
    exercised_by=an_exploration,
    directed=late_coins(),
)
def long_obligation_eliminates(run: Run) -> Checks:
    """If such an obligation is prescribed after J_1, and I_n meets (15) before the optimal arm
    changes, then a has left GOOD by the end of I_n."""
    for each, coin in _coins_for_optimal(run):
        end = each.crossing(coin.step, min(each.next_switch, coin.step + coin.steps))
        stint = stint_at(run, each.arm, coin.step)
        if end and stint and each.crossing(each.first, coin.step):
            where: dict[str, Any] = {"arm": each.arm, "interval": (coin.step, end - 1)}
            stayed = stint.last - coin.step + 1
            yield at_most(stayed, end - coin.step, "steps for which a stays GOOD ≤ |I_n|", **where)
