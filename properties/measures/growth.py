"""The mean regret at several sizes, and the exponent with which it grows."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from armswitch.edition import Edition
from armswitch.settings import Settings
from properties.measures.bounds import lemma_bounds
from properties.measures.rotation import Rotation, RotationFields, Totals, run_tasks
from properties.statistics import DOUBT, Estimate, Interval, exponent_of, mean_of
from properties.work.tasks import Plan, ask_joined, seeds_for

SPREAD = 0.3  # about the standard deviation of one run's regret, over its mean

AXES: dict[str, Callable[[Rotation], float]] = {
    "N": lambda rotation: rotation.horizon,
    "S + 1": lambda rotation: rotation.switches + 1,
    "K": lambda rotation: rotation.arms,
    "M": lambda rotation: rotation.environment().changes,
    "V": lambda rotation: round(rotation.switches * rotation.gap, 2),
}


class Point(NamedTuple):
    """One size. Given `pilot` rough seconds for each of several gaps, the worst gap is used."""

    rotation: Rotation
    runs: int
    pilot: float = 0
    keeps_variation: bool = False  # so that a wider gap has fewer switches

    def rivals(self) -> list["Point"]:
        """The pilot's runs: at wide gaps, and near the least detectable if time allows."""
        if not self.pilot:
            return []
        r = self.rotation
        if self.keeps_variation:
            widest = r._replace(gap=1.0, switches=max(1, round(r.switches * r.gap)))
            return [Point(rival, 3) for rival in (widest, r)]
        size = Settings.checked(r.arms, r.horizon, None, r.radius_scale)
        least = size.detectable_gap(r.horizon / (r.switches + 1))
        wide = [r._replace(gap=gap) for gap in (1.0, 0.7)]
        narrow = [r._replace(gap=float(f"{gap:.2g}")) for gap in (2 * least, least) if gap < 0.7]
        return [
            Point(rival, max(1, min(self.runs // 4, int(self.pilot / rival.seconds))))
            for rival in wide + [rival for rival in narrow if rival.seconds <= self.pilot]
        ]


class Curve(NamedTuple):
    """A policy, and the sizes at which it plays."""

    policy: str
    points: Sequence[Point]
    edition: Edition = Edition.PREPRINT


@dataclass(frozen=True)
class _Sized:
    size: float  # along the axis


@dataclass(frozen=True)
class Measured(RotationFields, _Sized):
    """The means over the runs at one size."""

    runs: int
    episodes: float
    regret: float
    interval: Interval
    share_of_uniform: float
    paper_bound: float


@dataclass(frozen=True)
class Fit:
    """How a policy's regret grows along an axis."""

    axis: str
    policy: str
    points: list[Measured]
    exponent: Estimate
    episodes_exponent: Estimate
    power: float
    limit: float  # the power, and the exponent of the theorem's log factor over these sizes
    restarted: int  # runs


def sampled(curves: Sequence[Curve], seed: int) -> Plan[list[list[list[Totals]]]]:
    """Independent runs, by curve and then by point."""
    groups = [
        run_tasks(policy, point.rotation, seeds_for(point.runs, seed, point.rotation), edition)
        for policy, points, edition in curves
        for point in points
    ]
    samples = iter((yield from ask_joined(groups)))
    return [[next(samples) for _ in curve.points] for curve in curves]


def at_worst_gaps(curve: Curve, seed: int) -> Plan[Curve]:
    """Pilot runs only choose gaps. The estimate uses other seeds, so the choice adds no bias."""
    pilots = [curve._replace(points=point.rivals()) for point in curve.points]
    samples = yield from sampled(pilots, seed)
    points = []
    for point, pilot, own in zip(curve.points, pilots, samples, strict=True):
        rivals = [rival.rotation for rival in pilot.points]
        regret = dict(zip(rivals, map(_pilot_regret, rivals, own), strict=True))
        worst = max(rivals, key=regret.__getitem__, default=point.rotation)
        points.append(point._replace(rotation=worst))
    return curve._replace(points=points)


def _pilot_regret(rotation: Rotation, sample: list[Totals]) -> float:
    """A narrower gap must win by more than its noise: a milder one, by luck, bends the curve."""
    noise = SPREAD * math.sqrt(2 / len(sample)) if rotation.gap < 1 else 0
    return float(np.mean([run.regret for run in sample]) / (1 + noise))


def fit(axis: str, power: float, curve: Curve, samples: list[list[Totals]]) -> Fit:
    """The exponents of regret and of episodes, and the limit that the theorem sets them."""
    rotations = [point.rotation for point in curve.points]
    sizes = [AXES[axis](rotation) for rotation in rotations]
    regrets = [mean_of([run.regret for run in sample]) for sample in samples]
    episodes = [mean_of([run.episodes for run in sample]) for sample in samples]
    points = [
        Measured(
            size=sizes[i],
            **r._asdict(),
            runs=len(samples[i]),
            episodes=episodes[i].value,
            regret=regrets[i].value,
            interval=regrets[i].bounds(DOUBT).not_negative(),
            share_of_uniform=regrets[i].value / r.uniform_regret,
            paper_bound=sum(lemma_bounds(r.arms, r.horizon, r.switches, curve.edition)),
        )
        for i, r in enumerate(rotations)
    ]
    # The theorem has no M. Its allowance is the log factor's, were M one more factor of x.
    x = [p.arms * (p.switches + 1) * p.horizon * (1 if power else p.size) for p in points]
    logs = [math.log(product) for product in x]
    if curve.edition.published:
        factors = [
            (ln + math.log(math.log(p.horizon))) ** 1.5 for ln, p in zip(logs, points, strict=True)
        ]
    else:
        factors = [ln**2 for ln in logs]
    log_factors = [Estimate(factor, 0, 1) for factor in factors]
    return Fit(
        axis,
        curve.policy,
        points,
        exponent=exponent_of(sizes, regrets),
        episodes_exponent=exponent_of(sizes, episodes),
        power=power,
        limit=power + exponent_of(sizes, log_factors).value,
        restarted=sum(run.episodes > 1 for sample in samples for run in sample),
    )
