"""Section 4.4's partition of the horizon, and its candidate intervals."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armswitch.arrays import Bools, Floats, Ints
from properties.measures.frozen import Frozen, read_only
from properties.measures.kernels.segments import scan_for_crossing, steadiest_optimal_arms
from properties.measures.run import Run, changes, remembered
from properties.measures.sums import running


@remembered
def optimal(run: Run) -> Ints:
    """The optimal arm a*_n, with ties broken so that it changes only S times."""
    is_best = np.array([run.mean(arm) == run.best_mean for arm in range(run.arms)])
    return steadiest_optimal_arms(is_best)


class Segments(NamedTuple):
    """A segment is a stretch with one episode and one optimal arm. Each has an entry here."""

    first: Ints  # τ_i
    last_good: Ints  # τ'_i: the last step at which the optimal arm is GOOD, or τ_i − 1
    end: Ints  # τ_{i+1}
    next_switch: Ints  # the optimal arm's next change, or N
    optimal_is_good: Bools  # one entry a step


@remembered
def segments(run: Run) -> Segments:
    """The partition of the horizon at the τ_i, which are the restarts and the switches."""
    switches = np.append(changes(optimal(run)), run.horizon)
    cuts = np.union1d(run.episode_starts, switches)
    first = cuts[:-1]
    is_good = run.at(run.trace.good, optimal(run))
    last = np.maximum.reduceat(np.where(is_good, np.arange(run.horizon), -1), first)
    next_switch = switches[switches.searchsorted(first, side="right")]
    return Segments(first, np.maximum(last, first - 1), cuts[1:], next_switch, is_good)


def first_crossing(total: Floats, first: int, end: int, slope: float, floor: float) -> int:
    """The n' of (15) for n = `first`, or −1 if there is none up to `end`.

    It is the least n' with total[n'] − total[n''] > slope·√(n' − n'') ∨ floor for some n'' ≥ n.
    """
    return scan_for_crossing(read_only(total), first, end, float(slope), float(floor))


class Candidates(Frozen):
    """One arm's candidate intervals, where the optimal arm is BAD in one segment."""

    arm: int
    first: int
    end: int
    next_switch: int
    _total: Floats  # the running sums of the arm's regret, from step `first`
    _slope: float
    _floor: float

    def __init__(self, run: Run, arm: int, first: int, end: int, next_switch: int) -> None:
        steps = slice(first, next_switch)
        c = 24 * run.scale * run.c_n
        vars(self).update(
            arm=arm,
            first=first,
            end=end,
            next_switch=next_switch,
            _total=read_only(running(run.best_mean[steps] - run.mean(arm)[steps])),
            _slope=c * math.sqrt(run.arms),
            _floor=c * run.arms * run.c_n,
        )

    @staticmethod
    def of(run: Run, arm: int, parts: Segments, i: int) -> "Candidates":
        """The arm's candidates in segment i. The journal's reach the next switch, its τ''_i."""
        switch = int(parts.next_switch[i])
        end = switch if run.edition.published else int(parts.end[i])
        return Candidates(run, arm, int(parts.last_good[i]) + 1, end, switch)

    def crossing(self, step: int, end: int) -> int | None:
        """The n' of (15) for n = `step`, if there is one up to `end`."""
        first = self.first
        found = first_crossing(self._total, step - first, end - first, self._slope, self._floor)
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
    """The candidates of each arm but a*, where a* is BAD for more than `longer_than` steps."""
    parts = segments(run)
    for i in np.flatnonzero(parts.end - parts.last_good - 1 > longer_than):
        best = optimal(run)[parts.first[i]]
        for arm in range(run.arms):
            if arm != best:
                yield Candidates.of(run, arm, parts, int(i))
