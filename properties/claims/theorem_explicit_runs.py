"""The explicit proof's links that speak of single runs. A radius scale multiplies each C."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from properties.claims._constants import PROOF, link
from properties.claims._directed import LATE_HITS
from properties.inequality import Checked, Checks, at_most, equal
from properties.measures.events import E1, E2_REPAIRED
from properties.measures.milestones import a_restart, an_exploration
from properties.measures.run import Run
from properties.measures.segments import segments
from properties.measures.splits import Split, splits
from properties.measures.stints import obligations, stints
from properties.measures.sums import over, running
from properties.methods.exhaustive import Estimator, unbiased
from properties.methods.pathwise import Pathwise, pathwise


def _on_runs(id: str, number: int, *uses: str, **more: Any) -> Callable[[Any], Pathwise]:
    more.setdefault("given", [E1, E2_REPAIRED])
    return pathwise(id, link(number), in_paper=False, uses=uses, **more)


def _unit(run: Run) -> float:
    """25C, or no bound at radii so small that one step's reward counts."""
    absorbs = run.scale * min(24, run.c_n**2) >= 1
    return PROOF.lead * run.scale * run.c_n if absorbs else math.inf


def _expected_regret(run: Run) -> np.ndarray:
    costs = (run.probability(a) * (run.best_mean - run.mean(a)) for a in range(run.arms))
    return np.asarray(sum(costs))


@unbiased("link-1-means", link(1), conditional=True, in_paper=False)
def probabilities_replace_plays(run: Run) -> Iterator[Estimator]:
    """Given the past, a step's regret has mean Σ_a P_t(a)c_t(a)."""
    regret = run.best_mean - run.at(run.trace.means, run.trace.arm)
    yield Estimator("E[c(A)] = Σ P(a)c(a)", 0, regret, _expected_regret(run))


@_on_runs("link-1-split", 1, given=[])
def three_parts(run: Run) -> Checked:
    """R = R₁ + R₂ + R₃, where R₃ = Σ_t c_t(z_s), and R₁ and R₂ sum P_t(a)(g_t(z_s) − g_t(a)) over
    the BAD and the GOOD arms."""
    parts = (run.best_mean - run.survivor_mean).sum()
    for arm in range(run.arms):
        share = np.where(run.is_good(arm), run.good_share, run.is_active(arm) / run.arms)
        parts += share @ (run.survivor_mean - run.mean(arm))
    whole = _expected_regret(run).sum()
    return equal(run.horizon + whole, run.horizon + parts, "N + R = N + R₁ + R₂ + R₃")


@_on_runs("link-4-counting", 4, exercised_by=a_restart)
def counting(run: Run) -> Checks:
    """There are at most S + 1 episodes and 2S + 1 pieces."""
    switches = run.environment.switches
    yield at_most(run.episodes, switches + 1, "episodes ≤ S + 1")
    yield at_most(len(segments(run).first), 2 * switches + 1, "pieces ≤ 2S + 1")


@_on_runs(
    "link-5-good-arms", 5, "link-3-tests", "link-3-lead", "link-4-any-arms", "link-cauchy-schwarz"
)
def good_arms(run: Run) -> Checks:
    """A stay in GOOD of weight w costs at most 25C√w against z_s, and so R₂ ≤ 25·C·W."""
    total = weights = 0.0
    for arm in range(run.arms):
        stays = [(s.first, s.last) for s in stints(run, arm) if s.good]
        first, last = np.array(stays, np.int64).reshape(-1, 2).T
        cost = over(run.good_share * (run.survivor_mean - run.mean(arm)), first, last)
        weight = over(run.good_share, first, last)
        where: dict[str, Any] = {"trivial": weight, "arm": arm, "interval": (first, last)}
        yield at_most(cost, _unit(run) * np.sqrt(weight), "cost ≤ 25C√w", **where)
        total += cost.sum()
        weights += weight.sum()
    yield at_most(weights, run.horizon, "the weights sum to at most N", trivial=run.horizon)
    w = math.sqrt(run.arms * (run.environment.switches + 1) * run.horizon)
    yield at_most(total, _unit(run) * w, "R₂ ≤ 25·C·W", trivial=run.horizon)


@_on_runs("link-6-spells", 6, "link-3-tests", "link-3-lead", exercised_by=an_exploration)
def spells(run: Run) -> Checks:
    """Spells cover the explored steps. One that a coin of ε starts has weight w ≤ 1/ε², and costs
    at most 25C√w against z_s."""
    covered = 0
    for arm in range(run.arms):
        own = [(c.step, last, min(c.steps, 2**62)) for c, last in obligations(run) if c.arm == arm]
        first, last, asked = np.array(own, np.int64).reshape(-1, 3).T
        weight = (last - first + 1) / run.arms
        cost = over(run.survivor_mean - run.mean(arm), first, last) / run.arms
        where: dict[str, Any] = {"arm": arm, "interval": (first, last)}
        yield at_most(weight, asked / run.arms, "w ≤ 1/ε²", **where)
        yield at_most(cost, _unit(run) * np.sqrt(weight), "cost ≤ 25C√w", trivial=weight, **where)
        covered += (last - first + 1).sum()
    yield equal(covered, (run.active_count - run.good_count).sum(), "covered = explored steps")


@_on_runs("link-7-prefixes", 7, "link-3-lead", given=[])
def prefixes(run: Run) -> Checks:
    """Every prefix I of an interval J_k costs at most 25C√(K|I|), and a full one has over K
    steps."""
    for split in splits(run) if _unit(run) < math.inf else ():
        arm = split.costs.arm
        total = running(run.best_mean - run.mean(arm))
        lengths = np.diff(split.cuts)
        first = np.repeat(split.cuts[:-1], lengths)
        end = np.arange(split.cuts[0], split.cuts[-1]) + 1
        most = _unit(run) * np.sqrt(run.arms * (end - first))
        where: dict[str, Any] = {"trivial": end - first, "arm": arm, "interval": (first, end - 1)}
        yield at_most(total[end] - total[first], most, "cost ≤ 25C√(K|I|)", **where)
        yield at_most(run.arms + 1, lengths[: split.full], "K < x_k", arm=arm)


def _outliving(run: Run) -> list[Split]:
    return [
        split
        for split in splits(run)
        if split.full and split.outlives(1) and split.cuts[1] < split.end
    ]


@_on_runs(
    "link-8-safe",
    8,
    "link-3-tests",
    "link-4-any-arms",
    directed=LATE_HITS._replace(counts=(15, 100, 1000)),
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


def _kills(run: Run) -> Checks:
    """Only a coin that finds the arm GOOD counts."""
    for split in _outliving(run):
        for k in range(2, split.full):
            if hits := [coin for coin in split.hits(run, k) if coin.step < split.good_until]:
                first = hits[0].step
                end = split.cuts[k + 1]
                where: dict[str, Any] = {"arm": split.costs.arm, "interval": (first, end - 1)}
                what = "steps for which it stays GOOD ≤ steps to the end of J_{k+1}"
                yield at_most(split.good_until - first, end - first, what, **where)


@_on_runs("link-9-kill", 9, "link-8-safe", "link-3-tests", directed=LATE_HITS)
def kill_rule(run: Run) -> Checks:
    """If k ≥ 2, J_{k+1} is full, and a coin of a* in J_k asks for x_k + x_{k+1} steps, then the arm
    does not outlive J_{k+1}."""
    return _kills(run)


def _counted(split: Split) -> range:
    return range(2, len(split.prefixes()) - 1)


@_on_runs("link-11-pieces", 11, "link-7-prefixes", "link-11-roots", given=[])
def pieces(run: Run) -> Checks:
    """A piece of length l that meets J_1 … J_r costs at most 25C√K(√(4.25·l) + 2 Σ_{2≤k≤r−2}
    h_k)."""
    for split in splits(run):
        first = split.cuts[0]
        length = split.end - first
        roots = math.sqrt(PROOF.piece * length) + 2 * sum(map(split.h, _counted(split)))
        where: dict[str, Any] = {"arm": split.costs.arm, "interval": (first, split.end - 1)}
        each = sum(math.sqrt(end - start) for start, end in split.prefixes())
        yield at_most(each, roots, "Σ √x_k ≤ √(4.25·l) + 2Σ h_k", **where)
        most = _unit(run) * math.sqrt(run.arms) * roots
        yield at_most(
            split.costs.regret(first, split.end), most, "its cost", trivial=length, **where
        )


@_on_runs(
    "link-13-unhit",
    13,
    "link-9-kill",
    "link-11-pieces",
    directed=LATE_HITS._replace(counts=(40, 200, 2000)),
)
def counted_intervals_are_unhit(run: Run) -> Checks:
    """No interval of z_s that link 11 counts is hit."""
    for split in splits(run):
        if split.costs.arm == run.survivor[split.cuts[0]]:
            for k in _counted(split):
                interval = split.cuts[k - 1], split.cuts[k] - 1
                yield equal(len(split.hits(run, k)), 0, "hits = 0", interval=interval)
