"""The explicit proof's split of each piece into intervals J_1, J_2, …, for one arm."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from properties.measures.run import Run, remembered
from properties.measures.segments import Candidates, optimal, segments
from properties.measures.stints import Coin, coins, stint_at


class Split(NamedTuple):
    """One arm's intervals, from the start of a piece to the next switch of the optimal arm.

    They go on to that switch even if the episode, and with it the piece, ends earlier.
    """

    costs: Candidates
    best: int  # a*
    cuts: Sequence[int]  # the first step of each J_k, and then the phase's end
    full: int  # how many of the intervals are full
    end: int  # the step after the piece's last
    good_until: int  # the first step at which the arm is no longer GOOD in this episode

    def outlives(self, k: int) -> bool:
        """Whether the arm is GOOD, in this episode, at the step after J_k."""
        return self.good_until > self.cuts[k]

    def hits(self, run: Run, k: int, share: float = 1) -> list[Coin]:
        """a*'s coins in J_k and in the piece that ask for `share` of x_k + x_{k+1} steps."""
        first, end, following = self.cuts[k - 1 : k + 2]
        return [
            coin
            for coin in coins(run)
            if coin.arm == self.best and first <= coin.step < min(end, self.end)
            if coin.steps >= share * (following - first)
        ]

    def prefixes(self) -> list[tuple[int, int]]:
        """The first step and the end of each interval that the piece meets, cut at its end."""
        return [
            (first, min(end, self.end)) for first, end in pairwise(self.cuts) if first < self.end
        ]


@remembered
def splits(run: Run) -> Sequence[Split]:
    """The split of each arm but a*, in each piece that is long enough to hold a full interval."""
    parts = segments(run)
    found = []
    for first, end, switch in np.column_stack([parts.first, parts.end, parts.next_switch]).tolist():
        if end - first <= 24 * run.scale * run.arms * run.c_n**2:
            continue
        best = int(optimal(run)[first])
        for arm in sorted(set(range(run.arms)) - {best}):
            costs = Candidates(run, arm, first, switch, switch)
            cuts = costs.partition()
            last_is_full = costs.crossing(cuts[-2], switch) is not None
            full = len(cuts) - 1 if last_is_full else len(cuts) - 2
            stint = stint_at(run, arm, run.episode_of(first)[0])
            good_until = stint.last + 1 if stint and stint.good else first
            found.append(Split(costs, best, cuts, full, end, good_until))
    return found
