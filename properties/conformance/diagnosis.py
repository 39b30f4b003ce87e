"""The usual reasons for a trace not to conform. Each is tried, by undoing it and replaying."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from armswitch import Edition, Trace, engine
from armswitch.limits import MAX_HORIZON
from properties.conformance.decisions import first_divergence

HALVINGS = 30


def as_start_of_a_run(trace: Trace) -> Trace | None:
    """The trace with the longer horizon that its δ implies. None if it states one, or none fits."""
    edition = trace.edition or Edition.PREPRINT
    arms = trace.settings.arms
    exact = (trace.delta * math.sqrt(arms)) ** (-2 / 3) if edition.published else 1 / trace.delta
    horizon = round(min(exact, 2.0 * MAX_HORIZON))
    if trace.horizon or not len(trace.arm) < horizon <= MAX_HORIZON:
        return None
    implied = math.isclose(edition.delta(arms, horizon), trace.delta, rel_tol=1e-6)
    return replace(trace, horizon=horizon) if implied else None


def likely_cause(trace: Trace, step: int) -> str | None:
    """The likely reason that the trace's decisions differ from ArmSwitch's from `step` on."""
    if _ends_early(trace, step):
        return (
            "B is kept in floats. Subtracting 1/K again and again ends some obligations a step "
            "early, so keep K·B as a whole number"
        )
    for cause, mended in _slips(trace):
        if first_divergence(mended) is None:
            return cause
    if (delta := _fitting_delta(trace)) is None:
        return None
    horizon = trace.settings.horizon * math.sqrt(trace.delta / delta)
    return (
        "a wrong horizon, δ or threshold. Every decision fits the threshold for "
        f"N ≈ {horizon:.2g}, or δ ≈ {delta:.1g}. If this is the start of a longer run, give its N "
        "as the key `horizon`"
    )


def _ends_early(trace: Trace, step: int) -> bool:
    """Whether an arm is inactive at the very last step of an obligation."""
    arms = trace.settings.arms
    first, arm, level = trace.prescriptions.T
    last = first + arms * 4.0 ** np.clip(level, 0, 30) - 1
    missing = engine.replay(trace).active[step] & ~trace.active[step]
    inexact = arms & (arms - 1)  # 1/K is exact for a power of 2
    return bool(inexact and ((last == step) & missing[arm] & trace.active[step - 1, arm]).any())


def _slips(trace: Trace) -> Iterator[tuple[str, Trace]]:
    """Each common mistake in writing a trace, with the trace as it would be without it."""
    coins = trace.prescriptions
    columns = {"steps": [1, 0, 0], "arms": [0, 1, 0], "steps and arms": [1, 1, 0]}
    for name, shift in columns.items():
        if len(coins) and (coins - shift).min() >= 0:
            cause = f"counting from 1. The {name} in `prescriptions` must count from 0"
            yield cause, replace(trace, prescriptions=coins - shift)
    if len(coins):
        cause = "counting j from 0. In `prescriptions`, ε = 1/2 has j = 1"
        yield cause, replace(trace, prescriptions=coins + np.array([0, 0, 1]))
    if trace.episode[0] == 0:
        cause = "counting episodes from 0. They count from 1"
        yield cause, replace(trace, episode=trace.episode + 1)
    before = np.vstack([np.ones_like(trace.good[:1]), trace.good[:-1]])
    cause = "GOOD is recorded after the step's eliminations. Record it when the arm is drawn"
    yield cause, replace(trace, good=before)


def _fitting_delta(trace: Trace) -> float | None:
    """A δ under which every decision is right. It covers a wrong N too, as only N²/δ matters."""
    low, high = -200.0, 0.0
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        tried = replace(trace, delta=math.exp(middle))
        if (divergence := first_divergence(tried)) is None:
            return tried.delta
        expected = _survivors(engine.replay(tried), divergence.step)
        found = _survivors(trace, divergence.step)
        if expected == found:
            return None
        low, high = (low, middle) if expected < found else (middle, high)
    return None


def _survivors(trace: Trace, step: int) -> tuple[int, int, int]:
    """A key that is larger for a run that has eliminated less by `step`."""
    return -trace.episode[step], trace.good[step].sum(), trace.active[step].sum()
