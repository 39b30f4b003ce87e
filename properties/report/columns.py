"""A run of any length reduced to a few hundred columns. Every step counts; none is sampled."""

from enum import IntEnum

import numpy as np

from armswitch import Environment
from armswitch.arrays import Bools, Floats, Ints
from armswitch.engine.driver import Timeline

COLUMNS = 500


class Status(IntEnum):
    """An arm in a column: the last of these that applies. Briefly is for less than half of it."""

    BAD = 0
    EXPLORING_BRIEFLY = 1
    GOOD_BRIEFLY = 2
    EXPLORING = 3
    GOOD = 4


def column_edges(horizon: int) -> Ints:
    """Each column's first step, and then N."""
    count = min(horizon, COLUMNS)
    return np.arange(count + 1) * horizon // count


def mean_ranges(environment: Environment, edges: Ints) -> tuple[Floats, Floats]:
    """Each arm's least and greatest mean in each column."""
    e = environment
    cuts = np.union1d(edges, e.starts)  # into pieces that lie in one column and one part
    part = e.starts.searchsorted(cuts[:-1], side="right") - 1
    first, last = ((step - e.starts[part]) // e.holds[part] for step in (cuts[:-1], cuts[1:] - 1))
    period = np.diff(e.offsets)[part]
    turns = np.minimum(last - first + 1, period)
    first = np.where(turns == period, 0, first % period)
    low = e.table[e.offsets[part] + first]
    high = low.copy()
    known = dict[tuple[int, int, int], int]()
    for piece in np.flatnonzero(turns > 1).tolist():
        same = known.setdefault((part[piece], first[piece], turns[piece]), piece)
        if same == piece:
            taken = (first[piece] + np.arange(turns[piece])) % period[piece]
            rows = e.table[e.offsets[part[piece]] + taken]
            low[piece] = rows.min(axis=0)
            high[piece] = rows.max(axis=0)
        low[piece] = low[same]
        high[piece] = high[same]
    columns = cuts.searchsorted(edges[:-1])
    return np.minimum.reduceat(low, columns), np.maximum.reduceat(high, columns)


def statuses(timeline: Timeline, edges: Ints) -> Ints:
    """The `Status` of each arm in each column, arms × columns."""
    lengths = np.diff(timeline.step)
    widths = np.diff(edges)
    row = np.minimum(timeline.step.searchsorted(edges, side="right"), len(lengths)) - 1

    def steps_with(flag: Bools) -> Ints:
        before = np.concatenate([[0], np.cumsum(lengths * flag[: len(lengths)])])
        return np.asarray(np.diff(before[row] + flag[row] * (edges - timeline.step[row])))

    def lane(arm: int) -> Ints:
        good = steps_with(timeline.good[:, arm])
        exploring = steps_with(timeline.active[:, arm]) - good
        applies = [2 * good >= widths, 2 * exploring >= widths, good > 0, exploring > 0]
        return np.select(applies, sorted(Status, reverse=True)[:-1], Status.BAD)

    return np.array([lane(arm) for arm in range(timeline.good.shape[1])])


def restarts(timeline: Timeline) -> Ints:
    """The first step of each episode but the first."""
    steps = timeline.step[1:][np.diff(timeline.episode) > 0]
    return np.asarray(steps[steps < timeline.step[-1]])
