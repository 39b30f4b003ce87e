"""The first step at which a trace differs from what ArmSwitch does on the same draws."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from armswitch import Trace, engine
from armswitch.arrays import Bools


class Divergence(NamedTuple):
    """Everything before `step` is as ArmSwitch would have it."""

    step: int
    reason: str


def first_divergence(trace: Trace) -> Divergence | None:
    """None if every decision is ArmSwitch's and every draw is possible."""
    right = engine.replay(trace)
    steps = np.arange(len(trace.arm))
    step, arm, level = trace.prescriptions.T
    levels = trace.settings.levels

    def sets(name: str, found: Bools, wanted: Bools) -> tuple[Bools, Callable[[int], str]]:
        def reason(n: int) -> str:
            should, does = (set(np.flatnonzero(s[n]).tolist()) or "{}" for s in (wanted, found))
            return f"{name} should be {should}, and is {does}"

        return (found != wanted).any(axis=1), reason

    def at_coins(faulty: Bools) -> Bools:
        return np.isin(steps, step[faulty])

    repeated = np.ones(len(step), np.bool_)
    repeated[np.unique(trace.prescriptions, axis=0, return_index=True)[1]] = False
    faults: list[tuple[Bools, Callable[[int], str]]] = [  # in the order of a step's lines
        (
            trace.episode != right.episode,
            lambda n: f"the episode should be {right.episode[n]}, and is {trace.episode[n]}",
        ),
        sets("GOOD", trace.good, right.good),
        (at_coins(right.good[step, arm]), lambda n: "a coin comes up for a GOOD arm"),
        (at_coins((level < 1) | (level > levels)), lambda n: f"a coin's j is not in 1…{levels}"),
        (at_coins(repeated), lambda n: "one coin is listed twice"),
        sets("the active set", trace.active, right.active),
        (
            ~right.active[steps, trace.arm],
            lambda n: f"an active arm should be played, and arm {trace.arm[n]} is not active",
        ),
        (
            ~trace.uniform & (~right.good[steps, trace.arm] | right.active.all(axis=1)),
            lambda n: "uniform should be true: the arm is BAD, or every arm is active",
        ),
    ]
    found = [(int(faulty.argmax()), reason) for faulty, reason in faults if faulty.any()]
    if not found:
        return None
    first, reason = min(found, key=lambda fault: fault[0])
    return Divergence(first, reason(first))
