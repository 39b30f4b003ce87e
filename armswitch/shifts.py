"""Significant shifts, as Section 4.5 of the journal version defines them, at any horizon.

An interval's regret less √(K·length) is convex in each end while the means stand still. So only
starts on the lower hull of the summed regret matter, and an end is found by bisection.
"""

import numpy as np

from armswitch.arrays import Floats, Ints
from armswitch.compiled import helper, kernel


@helper
def _significant(hull: Floats, size: int, end: int, total: float, arms: int) -> bool:
    """Whether the regret from some corner of the hull up to `end` reaches √(K·length)."""
    for i in range(size):
        if end > hull[i, 0] and total - hull[i, 1] >= np.sqrt(arms * (end - hull[i, 0])):
            return True
    return False


@helper
def _hides_last_corner(hull: Floats, size: int, step: int, total: float) -> bool:
    """Whether the point (`step`, `total`) takes the last corner off the lower hull."""
    last = size - 1
    rise_before = (hull[last, 1] - hull[last - 1, 1]) * (step - hull[last, 0])
    rise_after = (total - hull[last, 1]) * (hull[last, 0] - hull[last - 1, 0])
    return bool(rise_before >= rise_after)


@helper
def _first_significant(edges: Ints, gaps: Floats, start: int, arms: int, hull: Floats) -> int:
    """The first step by which an arm has had significant regret since `start`; or N."""
    size = 0
    total = 0.0
    for piece in range(len(gaps)):
        gap = gaps[piece]
        first = max(edges[piece], start)
        end = edges[piece + 1]
        while size > 1 and _hides_last_corner(hull, size, first, total):
            size -= 1
        hull[size, 0], hull[size, 1] = first, total
        size += 1
        if gap and _significant(hull, size, end, total + (end - first) * gap, arms):
            low, high = first, end
            while high - low > 1:
                middle = (low + high) // 2
                met = _significant(hull, size, middle, total + (middle - first) * gap, arms)
                low, high = (low, middle) if met else (middle, high)
            return int(high - 1)
        total += (end - first) * gap
    return int(edges[-1])


@kernel
def stretches(edges: Ints, gaps: Floats) -> Ints:
    """Rows of σ_i and of each arm's first step with significant regret since, or N.

    `gaps` has a row for each arm, and a column for each piece between `edges`.
    """
    arms = len(gaps)
    hull = np.empty((len(edges), 2))
    found = []
    start = 0
    while start < edges[-1]:
        piece = np.searchsorted(edges, start, side="right") - 1
        found.append(start)
        latest = 0
        for arm in range(arms):
            step = _first_significant(edges[piece:], gaps[arm, piece:], start, arms, hull)
            found.append(step)
            latest = max(latest, step)
        start = latest
    return np.array(found).reshape(-1, arms + 1)
