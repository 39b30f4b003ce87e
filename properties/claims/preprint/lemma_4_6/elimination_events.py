"""How a long obligation of the optimal arm eliminates an arm, and the bound (17) that follows."""

from collections.abc import Iterator
from itertools import groupby
from math import sqrt
from typing import Any

import numpy as np

from properties import (
    E1,
    E2,
    E2_REPAIRED,
    Argued,
    Checked,
    Checks,
    Run,
    an_exploration,
    at_most,
    equal,
    for_all,
    lists,
    pathwise,
    whole,
)
from properties.claims.directed import brief_swaps, late_coins, late_reversals
from properties.claims.domains import LENGTHS
from properties.measures.segments import Candidates, candidates, optimal, segments
from properties.measures.stints import Coin, coins, stint_at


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


# False as printed: see findings.toml.
@pathwise(
    "step-long-obligation",
    "Section 4.4.2",
    given=[E1, E2],
    exercised_by=an_exploration,
    directed=late_reversals(exploring=True),
    towards=_threat_at_a_renewal,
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


# False as printed: see findings.toml.
@pathwise(
    "step-cut-short",
    "Section 4.4.2",
    given=[E1, E2],
    exercised_by=an_exploration,
    directed=brief_swaps(),
)
def elimination_events_eliminate(run: Run) -> Checks:
    """If the optimal arm is BAD, and active throughout I_n, then a is eliminated by its end."""
    for each in candidates(run, longer_than=0):
        end = each.crossing(each.first, each.end) or each.end
        best = stint_at(run, int(optimal(run)[each.first]), each.first)
        own = stint_at(run, each.arm, each.first)
        if best and own and own.good and best.last >= end - 1 and end < run.horizon:
            what = "steps for which a stays GOOD ≤ |I_n|"
            stayed = own.last + 1 - each.first
            yield at_most(
                stayed, end - each.first, what, arm=each.arm, interval=(each.first, end - 1)
            )


Argued(
    "step-known-partition",
    "Section 4.4.2",
    "The partition 𝒥 is known at τ'_i.",
    why="τ_{i+1} can be the random end of an episode, so 𝒥 can depend on later coins. No "
    "counterexample is known. The journal version closes this gap, by splitting up to τ''_i.",
    standing="open",
)


SEGMENTS = lists(LENGTHS, 1, 8)
PATTERNS = whole(0, 255)  # F_k happens if bit k−1 is set


def _rearranged(lengths: list[int], pattern: int, ignored: int) -> Checked:
    """The display before (17), over √K, without the events of the first `ignored` intervals."""
    roots = [sqrt(length) for length in lengths]
    count = len(lengths)
    happens = [k >= ignored and bool(pattern >> k & 1) for k in range(count)]
    row = next((k for k in range(count - 1) if happens[k]), count - 2)  # the one row that counts
    ends = (2 + ignored) * sqrt(sum(lengths))
    shortened = sum(roots[ignored : max(row, 0)]) + ends
    collected = sum(roots[k] for k in range(ignored, count - 2) if not any(happens[: k + 1]))
    return [
        at_most(sum(roots[: row + 2]), shortened, "bounding the ends of a row"),
        equal(shortened, collected + ends, "collecting like terms"),
    ]


@for_all(
    "eq-17",
    "(17)",
    lengths=SEGMENTS,
    pattern=PATTERNS,
    uses=[
        "eq-16",
        "step-long-obligation",
        "step-cut-short",
        "step-candidate-nesting",
        "lemma-4.2-ii",
    ],
)
def rearrangement(lengths: list[int], pattern: int) -> Checked:
    """If F_k is the first of F_1, …, F_{m−1} to happen (k = m−1 if none does), then
    Σ_{j≤k+1} √(K|J_j|) ≤ 2√(K(τ_{i+1} − τ_i)) + Σ_{j≤m−2} 𝕀{F̄^j} √(K|J_j|).
    """
    return _rearranged(lengths, pattern, ignored=0)


@for_all("step-ignoring-first-interval", "(17)", lengths=SEGMENTS, pattern=PATTERNS)
def rearrangement_from_second(lengths: list[int], pattern: int) -> Checked:
    """If F_1 is ignored, (17) holds with 3 in place of 2 and its sum from J_2 on."""
    return _rearranged(lengths, pattern, ignored=1)
