"""Section 4.4's partition of the horizon, and its candidate intervals."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armswitch.arrays import Bools, Floats, Ints
from armswitch.compiled import kernel
from properties.measures.run import Run, changes, remembered
from properties.measures.sums import running


@kernel
def _steadiest(is_best: Bools) -> Ints:
    """An optimal arm for each step, kept for as long as any arm can be: the fewest switches."""
    arms, steps = is_best.shape
    chosen = np.empty(steps, np.int64)
    first = 0
    while first < steps:
        longest = 0
        end = first
        for arm in range(arms):
            step = first
            while step < steps and is_best[arm, step]:
                step += 1
            if step > end:
                longest = arm
                end = step
        for step in range(first, end):
            chosen[step] = longest
        first = end
    return chosen


@remembered
def optimal(run: Run) -> Ints:
    """a*_n, with ties broken so that it changes S times."""
    return _steadiest(np.array([run.mean(arm) == run.best_mean for arm in range(run.arms)]))


class Segments(NamedTuple):
    """One entry for each stretch with one episode and one optimal arm."""

    first: Ints  # τ_i
    last_good: Ints  # τ'_i: the last step at which the optimal arm is GOOD, or τ_i − 1
    end: Ints  # τ_{i+1}
    next_switch: Ints  # the optimal arm's next change, or N
    optimal_is_good: Bools  # one entry a step


@remembered
def segments(run: Run) -> Segments:
    """The partition by the τ_i."""
    switches = np.append(changes(optimal(run)), run.horizon)
    cuts = np.array(sorted({*run.episode_starts.tolist(), *switches.tolist()}))
    first = cuts[:-1]
    is_good = run.at(run.trace.good, optimal(run))
    last = np.maximum.reduceat(np.where(is_good, np.arange(run.horizon), -1), first)
    next_switch = switches[switches.searchsorted(first, side="right")]
    return Segments(first, np.maximum(last, first - 1), cuts[1:], next_switch, is_good)


@kernel
def _first_crossing(total: Floats, first: int, end: int, slope: float, floor: float) -> int:
    """The least n' ≤ `end` with total[n'] − total[n''] > slope·√(n' − n'') ∨ floor; or −1.

    A step adds at most 1, so a margin m rules out the next m starts, and the next m ends.
    """
    now = first + 1
    while now <= end:
        sleep = floor
        start = now - 1
        while start >= first:
            margin = max(slope * np.sqrt(now - start), floor) - (total[now] - total[start])
            if margin < 0:
                return now
            sleep = min(sleep, margin / 2)
            start -= 1 + int(margin / 2)
        now += max(1, int(sleep))
    return -1


first_crossing = _first_crossing


class Candidates:
    """One arm's candidate intervals, where the optimal arm is BAD in one segment."""

    def __init__(self, run: Run, arm: int, first: int, end: int, next_switch: int) -> None:
        self.arm = arm
        self.first = first
        self.end = end
        self.next_switch = next_switch
        steps = slice(self.first, self.next_switch)
        self._total = running(run.best_mean[steps] - run.mean(arm)[steps])
        c = 24 * run.scale * run.c_n
        self._slope = c * math.sqrt(run.arms)
        self._floor = c * run.arms * run.c_n

    @staticmethod
    def of(run: Run, arm: int, parts: Segments, i: int) -> "Candidates":
        """In segment i. The journal splits up to the next switch, its τ''_i."""
        switch = int(parts.next_switch[i])
        end = switch if run.edition.published else int(parts.end[i])
        return Candidates(run, arm, int(parts.last_good[i]) + 1, end, switch)

    def crossing(self, step: int, end: int) -> int | None:
        """The n' of (15) for n = `step`, if there is one up to `end`."""
        first = self.first
        found = _first_crossing(self._total, step - first, end - first, self._slope, self._floor)
        return found + first if found >= 0 else None

    def partition(self) -> list[int]:
        """The first step of each J_k, and then τ_{i+1}."""
        cuts = [self.first]
        while cuts[-1] < self.end:
            cuts.append(self.crossing(cuts[-1], self.end) or self.end)
        return cuts

    def regret(self, first: int, end: int) -> float:
        """The sum of c_t(a) over [first:end − 1]."""
        return float(self._total[end - self.first] - self._total[first - self.first])


def candidates(run: Run, longer_than: float) -> Iterator[Candidates]:
    """For every arm but the optimal one, in each stretch of more than `longer_than` steps."""
    parts = segments(run)
    for i in np.flatnonzero(parts.end - parts.last_good - 1 > longer_than):
        for arm in sorted(set(range(run.arms)) - {optimal(run)[parts.first[i]]}):
            yield Candidates.of(run, arm, parts, int(i))
