"""Processor time, and the benchmarks' unit: the floor, a step of the cheapest bandit loop."""

import time
from collections.abc import Callable

import numba
import numpy as np

from armswitch.arrays import Floats


def floor(rng: np.random.Generator, means: Floats, steps: int) -> int:
    """Draw an arm and a Bernoulli reward, and do nothing else."""
    total = 0
    for _ in range(steps):
        arm = int(rng.random() * len(means))
        total += rng.random() < means[arm]
    return total


_compiled_floor = numba.njit(floor)


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least processor time of a few runs."""
    times = []
    for _ in range(repeats):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


def floor_step(steps: int, repeats: int) -> float:
    """The seconds that the compiled floor takes for one step."""
    rng = np.random.default_rng(0)
    _compiled_floor(rng, np.full(5, 0.5), 1)
    return seconds(lambda: _compiled_floor(rng, np.full(5, 0.5), steps), repeats) / steps
