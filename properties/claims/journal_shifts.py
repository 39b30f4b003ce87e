"""Significant shifts, which depend on the means alone, and Corollary 2's growth in V and N."""

from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from hypothesis import strategies as st

from armswitch import Edition, Environment
from armswitch.arrays import Floats
from armswitch.settings import Settings
from properties.claim import Finding, Severity
from properties.claims.journal_variation import against_variation
from properties.inequality import Checked, Checks, at_most
from properties.inputs.domains import UNIT, Domain, lists, record, whole
from properties.measures.growth import Curve, Point
from properties.measures.rotation import UNTUNED_EXP3S, Rotation
from properties.methods.for_all import for_all
from properties.methods.scaling import Scaling
from properties.options import Options

JOURNAL = Edition.JOURNAL
_MEAN = Domain(st.sampled_from([0, 1]) | UNIT.drawn, UNIT.contains)
_SEGMENT = record(steps=whole(1, 300, most=10**4), means=lists(_MEAN, 5, 5, most=5))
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
    means = environment.means()
    found = []
    for first, *steps in environment.significant_regret.tolist():
        paid = means[first : max(steps) + 1].sum(axis=0)
        found.append(
            Stretch(first, max(steps), max(range(len(steps)), key=lambda a: (steps[a], paid[a])))
        )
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


@for_all(
    "step-approximately-optimal",
    "Section 4.5",
    only=JOURNAL,
    **_MEANS,
    finding=Finding(
        fault="The regret is taken over the stretch after the arm's own.",
        repair="Write [σ_{i−1} : σ_i − 1] for [σ_i : σ_{i+1} − 1].",
        repaired="step-approximately-optimal-repaired",
        severity=Severity.SLIP,
        cause="index",
    ),
)
def on_the_next_stretch(arms: int, segments: list[dict[str, Any]]) -> Checked:
    """The approximately optimal arm for [σ_{i−1} : σ_i − 1] has regret at most √(K(σ_i − σ_{i−1}))
    in [σ_i : σ_{i+1} − 1]."""
    return _approximately_optimal(_environment(arms, segments), later=1)


@for_all("step-approximately-optimal-repaired", "Section 4.5", only=JOURNAL, **_MEANS)
def on_its_own_stretch(arms: int, segments: list[dict[str, Any]]) -> Checked:
    """It has in [σ_{i−1} : σ_i − 1]."""
    return _approximately_optimal(_environment(arms, segments), later=0)


@for_all("step-shift-variation", "(34)", only=JOURNAL, **_MEANS)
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


@for_all(
    "journal-eq-34",
    "(34)",
    only=JOURNAL,
    arms=whole(2, 5, most=1000),
    horizon=whole(2, 4, most=10**6),
    uses=["step-shift-variation", "step-hoelder"],
    finding=Finding(
        fault="As in Lemma 12, the last stretch adds K, which for K > N and V = 0 exceeds √(KN).",
        repair="Assume K ≤ N.",
        repaired="journal-eq-34-repaired",
        severity=Severity.SLIP,
        cause="more-arms-than-steps",
    ),
)
def stretches_against_variation(arms: int, horizon: int) -> Checked:
    """If KV ≤ N, then Σ_i (√(K(σ_{i+1} − σ_i)) ∨ K) ≤ √(KN) + (1 + ∛2)(KV)^{1/3}N^{2/3}.

    It is tried on means that never change.
    """
    return _eq_34(Environment.segments(np.eye(arms)[0], horizon))


@for_all("journal-eq-34-repaired", "(34)", only=JOURNAL, **_MEANS)
def stretches_against_variation_repaired(arms: int, segments: list[dict[str, Any]]) -> Checked:
    """(34) holds if also K ≤ N."""
    environment = _environment(arms, segments)
    return (
        _eq_34(environment)
        if environment.significant_shifts and arms <= environment.horizon
        else None
    )


# For a given V the hardest gaps are those that can only just be detected between two switches.
SCALE = 1 / 8
HARDNESS = 8  # the gap, over the least that can be detected


def _hard(horizon: int, switches: int) -> Rotation:
    size = Settings.checked(2, horizon, None, SCALE, JOURNAL)
    gap = HARDNESS * size.detectable_gap(horizon / (switches + 1))
    return Rotation(2, horizon, switches, round(min(gap, 1), 3), radius_scale=SCALE)


def _with_variation(horizon: int, variation: float) -> Rotation:
    rotations = (_hard(horizon, switches) for switches in range(1, 10**4))
    enough = next(each for each in rotations if each.switches * each.gap >= variation)
    return enough._replace(gap=variation / enough.switches)


def _points(rotations: list[Rotation], options: Options) -> Curve:
    runs = (16, 40, 200)[options.profile.depth]
    counts = [runs, *[runs // 4] * (len(rotations) - 1)]
    return Curve(
        "armswitch", [Point(r, count, 1, True) for r, count in zip(rotations, counts, strict=True)]
    )


def _widest(horizon: int, switches: int, runs: int = 2) -> Point:
    return Point(Rotation(2, horizon, switches), runs)


_BOUND = "With (8), E[R_N] ≤ CONST·(√(KN) + (KV)^{1/3}N^{2/3})·(log(KN log N))^{1.5}"
_ABOUT: dict[str, Any] = {"numbered": True, "only": JOURNAL, "variant": True}

horizon = Scaling(
    "journal-corollary-2",
    "Corollary 2",
    f"{_BOUND}: the growth in N.",
    "N",
    2 / 3,
    lambda options: _points([_with_variation(n, 4) for n in (2 * 10**5, 10**7)], options),
    control=Curve("uniform", [_widest(10**5, 4), _widest(10**7, 4)]),
    uses=["journal-eq-33", "journal-lemma-12", "journal-eq-34"],
    **_ABOUT,
)
variation = Scaling(
    "journal-corollary-2-variation",
    "Corollary 2",
    f"{_BOUND}: the growth in V.",
    "V",
    1 / 3,
    lambda options: _points([_hard(3 * 10**6, switches) for switches in (7, 127)], options),
    control=Curve(UNTUNED_EXP3S, [_widest(10**5, 1, 24), _widest(10**5, 7, 24)]),
    **_ABOUT,
)
