"""A run of any length reduced to a few hundred columns. Every step counts; none is sampled."""

from enum import IntEnum
from functools import cache

import numpy as np

from armswitch import Environment
from armswitch.arrays import Bools, Floats, Ints
from armswitch.engine.driver import Timeline

COLUMNS = 500


class ArmStatus(IntEnum):
    """An arm's status in a column is the last that applies. Briefly means under half of it."""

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
    cuts = np.union1d(edges, environment.starts)  # each piece lies in one column and one part
    part = environment.starts.searchsorted(cuts[:-1], side="right") - 1
    start = environment.starts[part]
    hold = environment.holds[part]
    offset = environment.offsets[part]
    period = np.diff(environment.offsets)[part]
    # A part cycles through its rows of means. A piece sees `turns` of them, from row `first` on.
    first = (cuts[:-1] - start) // hold
    turns = np.minimum((cuts[1:] - 1 - start) // hold - first + 1, period)
    first = np.where(turns == period, 0, first % period)

    @cache
    def extremes(offset: int, period: int, first: int, turns: int) -> tuple[Floats, Floats]:
        rows = environment.table[offset + (first + np.arange(turns)) % period]
        return rows.min(axis=0), rows.max(axis=0)

    low = environment.table[offset + first]
    high = low.copy()
    for i in np.flatnonzero(turns > 1):
        low[i], high[i] = extremes(offset[i], period[i], first[i], turns[i])
    columns = cuts.searchsorted(edges[:-1])
    return np.minimum.reduceat(low, columns), np.maximum.reduceat(high, columns)


def statuses(timeline: Timeline, edges: Ints) -> Ints:
    """The `ArmStatus` of each arm in each column, arms × columns."""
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
        status = [
            ArmStatus.GOOD,
            ArmStatus.EXPLORING,
            ArmStatus.GOOD_BRIEFLY,
            ArmStatus.EXPLORING_BRIEFLY,
        ]
        return np.select(applies, status, ArmStatus.BAD)

    return np.array([lane(arm) for arm in range(timeline.good.shape[1])])


def restarts(timeline: Timeline) -> Ints:
    """The first step of each episode but the first."""
    steps = timeline.step[1:][np.diff(timeline.episode) > 0]
    return np.asarray(steps[steps < timeline.step[-1]])
