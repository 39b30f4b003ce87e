"""The three parts of the regret, and what each arm costs against a_s^g, the last GOOD arm."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from armswitch.arrays import Floats, Ints
from properties.inequality import Inequality, at_most
from properties.measures.run import Run, remembered
from properties.measures.stints import obligations, stints
from properties.measures.sums import over


@remembered
def regret_parts(run: Run) -> Floats:
    """R⁽¹⁾, R⁽²⁾ and R⁽³⁾ as three columns, with one row for each episode."""
    trace = run.trace
    lost = run.survivor_mean - run.at(trace.means, trace.arm)
    good = run.at(trace.good, trace.arm)
    bad = run.at(trace.active & ~trace.good, trace.arm)
    terms = lost * bad, lost * good, run.best_mean - run.survivor_mean
    return np.stack([np.add.reduceat(term, run.episode_starts[:-1]) for term in terms], axis=1)


class Spells(NamedTuple):
    """Some intervals [first:last] of one arm a. Each array has one entry for each interval."""

    arm: int
    first: Ints
    last: Ints
    cost: Floats  # Σ 1{A_t = a}(g_t(a_s^g) − g_t(a))
    lead: Floats  # of a_s^g over a
    weight: Floats  # what stands under the root of the interval's radius

    def at_most(self, left: Floats, right: Floats, what: str) -> Inequality | None:
        """left ≤ right on every interval. A bound above the interval's length is trivial."""
        interval = self.first, self.last
        length = self.last - self.first + 1
        return at_most(left, right, what, trivial=length, arm=self.arm, interval=interval)


def _cost(run: Run, arm: int, first: Ints, last: Ints) -> Floats:
    return over(run.played(arm) * (run.survivor_mean - run.mean(arm)), first, last)


@remembered
def explorations(run: Run) -> Sequence[tuple[Spells, Floats]]:
    """Each arm's obligations, and the ε of each.

    For an obligation of L steps the lead is the true Δ̃(a_s^g, a), and the weight is L/K.
    """
    found = []
    for arm, group in groupby(obligations(run), key=lambda each: each.coin.arm):
        first, last, level = np.array([(coin.step, last, coin.level) for coin, last in group]).T
        lead = over(run.survivor_mean - run.mean(arm), first, last) / run.arms
        weight = (last - first + 1) / run.arms
        spells = Spells(arm, first, last, _cost(run, arm, first, last), lead, weight)
        found.append((spells, 0.5**level))
    return found


@remembered
def good_spells(run: Run) -> Sequence[Spells]:
    """Each arm's time in GOOD, in the episodes in which it is not a_s^g.

    The lead is the estimated Δ(a_s^g, a), and the weight is P(a), the sum of P_t(a).
    """
    survivor_paid = run.trace.reward * (run.trace.arm == run.survivor)
    found = []
    for arm in range(run.arms):
        own = [s for s in stints(run, arm) if s.good and run.survivor[s.first] != arm]
        if own:
            first, last = np.array([(stint.first, stint.last) for stint in own]).T
            lead = over(survivor_paid - run.trace.reward * run.played(arm), first, last)
            weight = over(run.good_share, first, last)
            found.append(Spells(arm, first, last, _cost(run, arm, first, last), lead, weight))
    return found
