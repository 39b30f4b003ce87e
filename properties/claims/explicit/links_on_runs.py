"""The links that are also checked on the engine's runs, which ties the proof to the engine.

These checks take the good events at the paper's 6 radii, so their overshoot is 25C. They cut an
arm's intervals J_k anew in each phase, as the paper does.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from properties import (
    E1,
    E2_REPAIRED,
    ByProfile,
    Checks,
    Estimator,
    Run,
    a_restart,
    at_most,
    equal,
    pathwise,
    unbiased,
)
from properties.claims.directed import late_hits
from properties.claims.explicit.constants import lead_per_root, link
from properties.inequality import side_check
from properties.measures.segments import segments
from properties.measures.splits import Split, splits
from properties.measures.stints import stints
from properties.measures.sums import over, running


@unbiased("link-1-means", link(1), conditional=True)
def probabilities_replace_plays(run: Run) -> Iterator[Estimator]:
    """Given the past, a step's regret has mean Σ_a P_t(a)c_t(a)."""
    regret = run.best_mean - run.at(run.trace.means, run.trace.arm)
    costs = [run.probability(a) * (run.best_mean - run.mean(a)) for a in range(run.arms)]
    yield Estimator("E[c(A)] = Σ P(a)c(a)", 0, regret, np.sum(costs, axis=0))


@pathwise("link-4-counting", link(4), given=[E1, E2_REPAIRED], exercised_by=a_restart)
def counting(run: Run) -> Checks:
    """There are at most S + 1 episodes and 2S + 1 pieces."""
    switches = run.environment.switches
    yield at_most(run.episodes, switches + 1, "episodes ≤ S + 1")
    yield at_most(len(segments(run).first), 2 * switches + 1, "pieces ≤ 2S + 1")


@pathwise(
    "link-5-good-arms",
    link(5),
    given=[E1, E2_REPAIRED],
    uses=["link-3-tests", "link-3-lead", "link-4-any-arms", "link-cauchy-schwarz"],
)
def good_arms(run: Run) -> Checks:
    """A stay in GOOD of weight w costs at most 25C√w against z_s, and so R₂ ≤ 25·C·W."""
    total = 0.0
    weights = 0.0
    for arm in range(run.arms):
        stays = [(s.first, s.last) for s in stints(run, arm) if s.good]
        first, last = np.array(stays, np.int64).reshape(-1, 2).T
        cost = over(run.good_share * (run.survivor_mean - run.mean(arm)), first, last)
        weight = over(run.good_share, first, last)
        where: dict[str, Any] = {"trivial": weight, "arm": arm, "interval": (first, last)}
        yield at_most(cost, lead_per_root(run) * np.sqrt(weight), "cost ≤ 25C√w", **where)
        total += cost.sum()
        weights += weight.sum()
    yield side_check(at_most(weights, run.horizon, "the weights sum to at most N"))
    w = math.sqrt(run.arms * (run.environment.switches + 1) * run.horizon)
    yield at_most(total, lead_per_root(run) * w, "R₂ ≤ 25·C·W", trivial=run.horizon)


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
        yield side_check(at_most(run.arms + 1, lengths[: split.full], "K < x_k", arm=arm))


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


@pathwise(
    "link-13-unhit",
    link(13),
    given=[E1, E2_REPAIRED],
    directed=late_hits(ByProfile(quick=40, standard=80, deep=2000)),
    uses=["link-9-kill"],
)
def counted_intervals_are_unhit(run: Run) -> Checks:
    """No interval of z_s that link 11 counts is hit."""
    for split in splits(run):
        if split.costs.arm == run.survivor[split.cuts[0]]:
            for k in range(2, len(split.prefixes()) - 1):
                interval = split.cuts[k - 1], split.cuts[k] - 1
                yield equal(len(split.hits(run, k)), 0, "hits = 0", interval=interval)
