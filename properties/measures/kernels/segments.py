"""The two scans behind Section 4.4's partition, in which each step depends on the one before."""

import numpy as np

from armswitch.arrays import Bools, Floats, Ints
from armswitch.compiled import kernel


@kernel
def steadiest_optimal_arms(is_best: Bools) -> Ints:
    """An optimal arm for each step, from a K×N table of which arms are optimal.

    Each choice is the arm that stays optimal for longest, which gives the fewest switches.
    """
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


@kernel
def scan_for_crossing(total: Floats, first: int, end: int, slope: float, floor: float) -> int:
    """The least n' ≤ `end` with total[n'] − total[n''] > slope·√(n' − n'') ∨ floor, or else −1.

    A step adds at most 1 to `total`. So where an interval falls short by a margin m, the scan can
    skip m/2 starts and m/2 ends without missing a crossing.
    """
    now = first + 1
    while now <= end:
        ends_to_skip = floor
        start = now - 1
        while start >= first:
            margin = max(slope * np.sqrt(now - start), floor) - (total[now] - total[start])
            if margin < 0:
                return now
            ends_to_skip = min(ends_to_skip, margin / 2)
            start -= 1 + int(margin / 2)
        now += max(1, int(ends_to_skip))
    return -1
