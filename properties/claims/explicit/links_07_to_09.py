"""Links 7 to 9: an arm's intervals J_k, and how a coin of the optimal arm ends its time in GOOD."""

import math
from typing import Any

import numpy as np

from properties import E1, E2_REPAIRED, ByProfile, Checks, Run, at_most, equal, pathwise
from properties.claims.directed import late_hits
from properties.claims.explicit.constants import lead_per_root, link
from properties.measures.splits import Split, splits
from properties.measures.stints import stints
from properties.measures.sums import running


@pathwise("link-7-prefixes", link(7), uses=["link-3-lead"])
def prefixes(run: Run) -> Checks:
    """Every prefix I of an interval J_k costs at most 25C√(K|I|), and a full one has over K
    steps."""
    if lead_per_root(run) == math.inf:
        return
    for split in splits(run):
        arm = split.costs.arm
        total = running(run.best_mean - run.mean(arm))
        lengths = np.diff(split.cuts)
        first = np.repeat(split.cuts[:-1], lengths)
        end = np.arange(split.cuts[0], split.cuts[-1]) + 1
        most = lead_per_root(run) * np.sqrt(run.arms * (end - first))
        where: dict[str, Any] = {"trivial": end - first, "arm": arm, "interval": (first, end - 1)}
        yield at_most(total[end] - total[first], most, "cost ≤ 25C√(K|I|)", **where)
        yield at_most(run.arms + 1, lengths[: split.full], "K < x_k", arm=arm)


def _outliving(run: Run) -> list[Split]:
    return [
        split
        for split in splits(run)
        if split.full and split.outlives(1) and split.cuts[1] < split.end
    ]


@pathwise(
    "link-8-safe",
    link(8),
    given=[E1, E2_REPAIRED],
    directed=late_hits(ByProfile(quick=15, standard=50, deep=1000)),
    uses=["link-3-tests", "link-4-any-arms"],
)
def optimal_arm_is_safe(run: Run) -> Checks:
    """If an arm outlives a full J_1, then a* is BAD, and line 21 does not touch it in the rest of
    the piece."""
    for split in _outliving(run):
        step = split.cuts[1]
        struck = [s for s in stints(run, split.best) if s.eliminated and step <= s.last < split.end]
        where: dict[str, Any] = {"arm": split.best, "interval": (step, split.end - 1)}
        yield equal(int(run.trace.good[step, split.best]), 0, "1{a* is GOOD} = 0", **where)
        yield equal(len(struck), 0, "cancellations of a*'s obligation = 0", **where)


@pathwise(
    "link-9-kill",
    link(9),
    given=[E1, E2_REPAIRED],
    directed=late_hits(ByProfile(quick=40, standard=200, deep=10_000)),
    uses=["link-8-safe", "link-3-tests"],
)
def kill_rule(run: Run) -> Checks:
    """If k ≥ 2, J_{k+1} is full, and a coin of a* in J_k asks for x_k + x_{k+1} steps, then the arm
    does not outlive J_{k+1}.

    Only a coin that finds the arm GOOD counts.
    """
    for split in _outliving(run):
        for k in range(2, split.full):
            if hits := [coin for coin in split.hits(run, k) if coin.step < split.good_until]:
                first = hits[0].step
                end = split.cuts[k + 1]
                where: dict[str, Any] = {"arm": split.costs.arm, "interval": (first, end - 1)}
                what = "steps for which it stays GOOD ≤ steps to the end of J_{k+1}"
                yield at_most(split.good_until - first, end - first, what, **where)
