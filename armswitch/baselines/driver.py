"""The one play loop. A baseline is a state and two compiled functions that change it in place:

select(state, step, rng) -> arm
update(state, step, arm, reward, rng)
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numba
from numpy.random import Generator

from armswitch import progress
from armswitch.draws import generator
from armswitch.engine.means import Means, locate, means_of, next_row, reward
from armswitch.environment import Environment
from armswitch.trace import reward_generator

State = TypeVar("State")

WORK_PER_CALL = 2**25  # steps × arms between two returns to Python, which alone sees Ctrl-C


class Result(NamedTuple):
    """What a run of a baseline leaves."""

    regret: float  # the sum of the gaps of the played arms
    episodes: int = 1


class Stretch(NamedTuple):
    """The steps from `start` up to `stop` of an environment."""

    means: Means
    start: int
    stop: int


# Numba cannot cache a kernel that passes functions at run time. Inlined, they are plain calls.
@numba.njit(inline="always")  # type: ignore[untyped-decorator]
def play_stretch(
    select: Callable[[State, int, Generator], int],
    update: Callable[[State, int, int, float, Generator], None],
    state: State,
    stretch: Stretch,
    rng: Generator,
    rewards: Generator,
) -> float:
    """The regret of a stretch. Each baseline's kernel calls this with its own two functions."""
    means = stretch.means
    regret = 0.0
    part, row, end = locate(means, stretch.start)
    for step in range(stretch.start, stretch.stop):
        if step == end:
            part, row, end = next_row(means, part, row, step)
        arm = select(state, step, rng)
        update(state, step, arm, reward(means.noise, means.table[row, arm], rewards.random()), rng)
        regret += means.gaps[row, arm]
    return regret


def drive(
    advance: Callable[[State, Stretch, Generator, Generator], float],
    state: State,
    environment: Environment,
    seed: int,
) -> float:
    """The regret of a whole run, on the same reward draws as a Python policy with this seed."""
    means = means_of(environment)
    horizon = environment.horizon
    rng = generator(seed)
    rewards = reward_generator(seed)
    steps = WORK_PER_CALL // environment.arms
    regret = 0.0
    for start in range(0, horizon, steps):
        progress.tell(start / horizon)
        regret += advance(state, Stretch(means, start, min(start + steps, horizon)), rng, rewards)
    return regret
