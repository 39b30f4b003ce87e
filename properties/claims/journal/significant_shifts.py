"""Section 4.5's significant shifts, which depend on the means alone, and the bound (34)."""

from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from hypothesis import strategies as st

from armswitch import Environment
from armswitch.arrays import Floats
from properties import Checked, Checks, Domain, at_most, for_all, lists, records, whole
from properties.claims.domains import UNIT
from properties.claims.journal.lemma_12 import against_variation

_MEAN = Domain(st.sampled_from([0, 1]) | UNIT.drawn, UNIT.contains)
_SEGMENT = records(steps=whole(1, 300, most=10**4), means=lists(_MEAN, 5, 5, most=5))
_MEANS: dict[str, Any] = {"arms": whole(2, 5, most=5), "segments": lists(_SEGMENT, 1, 6, most=50)}


class Stretch(NamedTuple):
    """From one significant shift up to the next, or to N."""

    first: int
    end: int
    best: int  # the approximately optimal arm


def _environment(arms: int, segments: list[dict[str, Any]]) -> Environment:
    """The first `arms` of each row's means."""
    *starts, horizon = np.cumsum([0, *(each["steps"] for each in segments)])
    return Environment.segments(
        [each["means"][:arms] for each in segments], max(2, horizon), starts
    )


def _stretches(environment: Environment) -> list[Stretch]:
    """The approximately optimal arm is the last with significant regret, or the best of those."""
    means = environment.means()
    found = []
    for first, *steps in environment.significant_regret.tolist():
        paid = means[first : max(steps) + 1].sum(axis=0)
        best = max(range(environment.arms), key=lambda arm: (steps[arm], paid[arm]))
        found.append(Stretch(first, max(steps), best))
    return found


def _regret(means: Floats, arm: int, stretch: Stretch) -> float:
    rows = means[stretch.first : stretch.end]
    return float((rows.max(axis=1) - rows[:, arm]).sum())


def _approximately_optimal(environment: Environment, later: int) -> Checks:
    stretches = _stretches(environment)
    for own, judged in zip(stretches[:-1], stretches[later:], strict=False):
        most = sqrt(environment.arms * (own.end - own.first))
        regret = _regret(environment.means(), own.best, judged)
        yield at_most(regret, most, "regret ≤ √(K(σ_i − σ_{i−1}))", arm=own.best, step=judged.first)


# False as printed: see findings.toml.
@for_all("step-approximately-optimal", "Section 4.5", **_MEANS)
def on_the_next_stretch(arms: int, segments: list[dict[str, Any]]) -> Checked:
    """The approximately optimal arm for [σ_{i−1} : σ_i − 1] has regret at most √(K(σ_i − σ_{i−1}))
    in [σ_i : σ_{i+1} − 1]."""
    return _approximately_optimal(_environment(arms, segments), later=1)


@for_all("step-approximately-optimal-repaired", "Section 4.5", **_MEANS)
def on_its_own_stretch(arms: int, segments: list[dict[str, Any]]) -> Checked:
    """It has in [σ_{i−1} : σ_i − 1]."""
    return _approximately_optimal(_environment(arms, segments), later=0)


@for_all("step-shift-variation", "(34)", **_MEANS)
def shifts_need_variation(arms: int, segments: list[dict[str, Any]]) -> Checks:
    """At some step n_i of a finished stretch a*_{σ_{i+1}} trails by √(K/(σ_{i+1} − σ_i)), and that
    gap is at most 2V_{n_i:σ_{i+1}−1}."""
    environment = _environment(arms, segments)
    means = environment.means()
    for first, end, _ in _stretches(environment)[:-1]:
        gaps = means[first:end].max(axis=1) - means[first:end, means[end].argmax()]
        variation = (
            np.abs(np.diff(means[first + gaps.argmax() : end + 1], axis=0)).max(axis=1).sum()
        )
        yield at_most(sqrt(arms / (end - first)), gaps.max(), "√(K/length) ≤ the gap", step=first)
        yield at_most(1 + gaps.max(), 1 + 2 * variation, "1 + the gap ≤ 1 + 2V", step=first)


def _eq_34(environment: Environment) -> Checked:
    lengths = np.diff([0, *environment.significant_shifts, environment.horizon])
    return against_variation(lengths, environment.arms, environment.variation)


# False as printed: see findings.toml.
@for_all(
    "journal-eq-34",
    "(34)",
    arms=whole(2, 5, most=1000),
    horizon=whole(2, 4, most=10**6),
    uses=["step-shift-variation", "step-hoelder"],
)
def stretches_against_variation(arms: int, horizon: int) -> Checked:
    """If KV ≤ N, then Σ_i (√(K(σ_{i+1} − σ_i)) ∨ K) ≤ √(KN) + (1 + ∛2)(KV)^{1/3}N^{2/3}.

    It is tried on means that never change.
    """
    return _eq_34(Environment.segments(np.eye(arms)[0], horizon))


@for_all("journal-eq-34-repaired", "(34)", **_MEANS)
def stretches_against_variation_repaired(arms: int, segments: list[dict[str, Any]]) -> Checked:
    """(34) holds if also K ≤ N."""
    environment = _environment(arms, segments)
    if not environment.significant_shifts or arms > environment.horizon:
        return None
    return _eq_34(environment)
