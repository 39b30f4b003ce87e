"""The first step at which a trace differs from what ArmSwitch does on the same draws."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armswitch import Trace, engine
from armswitch.arrays import Bools


class Divergence(NamedTuple):
    """A step at which a trace is not ArmSwitch's, and what is wrong there."""

    step: int
    reason: str


def first_divergence(trace: Trace) -> Divergence | None:
    """The earliest divergence, or None if all decisions are ArmSwitch's and all draws possible."""
    return min(_divergences(trace), key=lambda found: found.step, default=None)


def _divergences(trace: Trace) -> Iterator[Divergence]:
    """The first divergence of each kind, in the order of a step's lines in Algorithm 1."""
    right = engine.replay(trace)
    wrong_episode = trace.episode != right.episode
    if wrong_episode.any():
        n = int(wrong_episode.argmax())
        yield Divergence(n, f"the episode should be {right.episode[n]}, and is {trace.episode[n]}")
    yield from _wrong_set("GOOD", trace.good, right.good)
    yield from _impossible_coins(trace, right.good)
    yield from _wrong_set("the active set", trace.active, right.active)
    steps = np.arange(len(trace.arm))
    inactive = ~right.active[steps, trace.arm]
    if inactive.any():
        n = int(inactive.argmax())
        yield Divergence(n, f"an active arm should be played, and arm {trace.arm[n]} is not active")
    must_be_uniform = ~right.good[steps, trace.arm] | right.active.all(axis=1)
    not_uniform = must_be_uniform & ~trace.uniform
    if not_uniform.any():
        n = int(not_uniform.argmax())
        yield Divergence(n, "uniform should be true: the arm is BAD, or every arm is active")


def _wrong_set(name: str, found: Bools, wanted: Bools) -> Iterator[Divergence]:
    differs = (found != wanted).any(axis=1)
    if differs.any():
        n = int(differs.argmax())
        yield Divergence(n, f"{name} should be {_shown(wanted[n])}, and is {_shown(found[n])}")


def _shown(members: Bools) -> str:
    return "{" + ", ".join(map(str, np.flatnonzero(members))) + "}"


def _impossible_coins(trace: Trace, good: Bools) -> Iterator[Divergence]:
    step, arm, level = trace.prescriptions.T
    levels = trace.settings.levels
    _, first_listings = np.unique(trace.prescriptions, axis=0, return_index=True)
    repeated = np.ones(len(step), np.bool_)
    repeated[first_listings] = False
    faults = {
        "a coin comes up for a GOOD arm": good[step, arm],
        f"a coin's j is not in 1…{levels}": (level < 1) | (level > levels),
        "one coin is listed twice": repeated,
    }
    for reason, faulty in faults.items():
        if faulty.any():
            yield Divergence(int(step[faulty].min()), reason)
