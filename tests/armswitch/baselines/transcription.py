"""Playing a baseline's rules, written as a Python generator, on the compiled policy's draws."""

from contextlib import suppress

import numpy as np

from armswitch import Environment, Part
from armswitch.trace import reward_generator

ROWS = [[0.3, 0.55, 0.95], [0.9, 0.2, 0.05], [0.1, 0.85, 0.13]]
ENVIRONMENTS = {
    "segments": Environment.segments(ROWS, 1200),
    "periodic": Environment.from_parts([Part(0, ROWS, 7), Part(300, ROWS[::-1], 300)], 1200),
    "beta": Environment.segments(ROWS, 1200, noise="beta"),
}


def transcribed(plain, environment, **keywords):
    """The regret, and a note of each restart."""
    policy = plain(environment, np.random.default_rng(3), log := [], **keywords)
    rewards = reward_generator(3)
    regret = 0.0
    paid = None
    for means in environment.means():
        arm = policy.send(paid)
        paid = environment.law.reward(float(means[arm]), rewards.random())
        regret += means.max() - means[arm]
    with suppress(StopIteration):
        policy.send(paid)
    return regret, log
