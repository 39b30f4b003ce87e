"""Runs of one or more policies in one environment: the work behind `armswitch run`."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from adversaries.scenarios import Scenario
from armswitch import Edition, Environment, progress
from armswitch.policies import Played, built_in, run_policy
from armswitch.settings import Settings
from properties.statistics import Estimate, Interval, mean_of
from properties.work.tasks import Plan, Task, ask_joined, in_pieces, seeds_for

CONFIDENCE = 0.95
POINTS = 200  # of a curve; it divides the 1,000 of the engine's timeline


class Setting(NamedTuple):
    """What is played. Its `repr` names all of it, as a task's arguments must."""

    environment: Environment
    settings: Settings
    digest: str
    edition: Edition
    delta: float | None  # as given

    @staticmethod
    def of(
        environment: Environment,
        delta: float | None,
        radius_scale: float,
        edition: str = Edition.PREPRINT,
    ) -> "Setting":
        """Check the values."""
        settings = Settings.checked(
            environment.arms, environment.horizon, delta, radius_scale, edition
        )
        return Setting(environment, settings, environment.digest, Edition(edition), delta)

    def for_policy(self, policy: str) -> "Setting":
        """With the edition and the radius scale that its name gives, if any."""
        own = named.parameters if (named := built_in(policy)) else {}
        scale = own.get("radius_scale", self.settings.radius_scale)
        return Setting.of(self.environment, self.delta, scale, own.get("edition", self.edition))


class Curve(NamedTuple):
    """The mean regret after each of `POINTS` equal shares of the horizon, with its intervals."""

    mean: list[float]
    low: list[float]
    high: list[float]

    @staticmethod
    def of(runs: list[list[float]]) -> "Curve":
        """One run has no band."""
        means = [mean_of(column) for column in np.transpose(runs)]
        bands = [_interval(mean) or (mean.value, mean.value) for mean in means]
        return Curve([mean.value for mean in means], *map(list, zip(*bands, strict=True)))


def _interval(mean: Estimate) -> Interval | None:
    return mean.bounds((1 - CONFIDENCE) / 2).not_negative() if mean.freedom else None


@dataclass(frozen=True)
class Performance:
    """One policy's runs. Each list has one value a run."""

    policy: str
    regret: list[float]
    episodes: list[int]
    eliminations: list[int] | None  # for `armswitch` only
    mean_regret: float
    interval: Interval | None
    settings: Settings  # those that it was given, which its name may change
    edition: Edition
    curve: Curve | None = None


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """What `armswitch run` reports, and `run.json` holds."""

    format: str = "armswitch-run"
    version: int = 1
    scenario: str
    arms: int
    arm_names: list[str]
    horizon: int
    delta: float
    radius_scale: float
    edition: Edition
    noise: str
    seed: int
    switches: int
    changes: int
    variation: float
    uniform_regret: float
    results: list[Performance]
    note: str | None  # advice, if ArmSwitch eliminated no arm

    @staticmethod
    def of(
        scenario: Scenario, setting: Setting, seed: int, results: list[Performance]
    ) -> "Comparison":
        """The results with what they are results of."""
        environment = setting.environment
        idle = [each for each in results if each.eliminations and not any(each.eliminations)]
        return Comparison(
            scenario=scenario.name,
            arm_names=list(scenario.arm_names),
            **setting.settings._asdict(),
            edition=setting.edition,
            variation=environment.variation,
            noise=environment.noise,
            seed=seed,
            switches=environment.switches,
            changes=environment.changes,
            uniform_regret=float(regret_by_arm(environment).mean()),
            results=results,
            note=advice(setting.for_policy(idle[0].policy)) if idle else None,
        )


def run_seeds(seed: int, runs: int) -> range:
    """The seeds of a command's runs."""
    return seeds_for(runs, seed, "run")


def compare(
    setting: Setting, policy: str, runs: int, seed: int, curve: bool = False
) -> Plan[Performance]:
    """Play one policy `runs` times."""
    size = int(np.clip(10**7 // setting.settings.horizon, 1, max(1, runs // 16)))
    tasks = [
        Task(_play, setting, policy, s, curve, reports_progress=True)
        for s in in_pieces(run_seeds(seed, runs), size)
    ]
    (results,) = yield from ask_joined([tasks])
    played = [run for run, _ in results]
    regret = [run.regret for run in played]
    mean = mean_of(regret)
    own = setting.for_policy(policy)
    return Performance(
        policy,
        regret,
        episodes=[run.episodes for run in played],
        eliminations=[run.eliminations for run in played if run.eliminations is not None] or None,
        mean_regret=mean.value,
        interval=_interval(mean),
        settings=own.settings,
        edition=own.edition,
        curve=Curve.of([points for _, points in results]) if curve else None,
    )


def _play(
    setting: Setting, policy: str, seeds: range, curve: bool
) -> list[tuple[Played, list[float]]]:
    environment, settings, _, edition, delta = setting
    keywords: dict[str, Any] = {
        "delta": delta,
        "radius_scale": settings.radius_scale,
        "edition": edition,
    }
    played = []
    for index, seed in enumerate(seeds):
        with progress.part(index, len(seeds)):
            points = np.zeros(POINTS) if curve else None
            run = run_policy(policy, environment, seed=seed, curve=points, **keywords)
            played.append((run, [] if points is None else points.tolist()))
    return played


def regret_by_arm(environment: Environment) -> np.ndarray:
    """The regret of playing each arm throughout. Uniform play's is their mean."""
    from armswitch.engine.means import means_of

    return np.asarray(means_of(replace(environment, noise="none")).gaps_before_part[-1])


def advice(setting: Setting) -> str:
    """Why ArmSwitch eliminated no arm, and what would change that."""
    environment, settings, *_ = setting
    totals = regret_by_arm(environment)
    # The clearest evidence is in the longest part with the widest gap, or else in the whole run.
    parts = np.diff(environment.starts)
    steady = np.diff(environment.offsets) == 1
    gaps = np.append(
        np.ptp(environment.table[environment.offsets[:-1]], axis=1) * steady,
        np.ptp(totals) / settings.horizon,
    )
    shares = np.append(parts, settings.horizon) / settings.horizon
    best = int(np.argmax(gaps**2 * shares))
    gap = float(gaps[best])
    share = float(shares[best])
    opening = "No arm was eliminated, so ArmSwitch played uniformly at random"
    if gap <= 0:
        return f"{opening}: no arm is ever better than another for long."
    horizon = float(settings.horizon)
    for _ in range(4):  # C_N grows a little with the horizon
        longer = settings._replace(
            horizon=math.ceil(horizon),
            delta=min(settings.delta, setting.edition.delta(settings.arms, math.ceil(horizon))),
        )
        horizon = min(1e100, max(2.0, 2 * longer.steps_to_detect(gap) / share))
    scale = settings.radius_scale * gap / settings.detectable_gap(share * settings.horizon / 2)
    return (
        f"{opening}: the horizon is too short. A gap of {gap:.2g} takes about "
        f"{settings.steps_to_detect(gap):,.0f} steps to detect. "
        f"Try --horizon {horizon:.0e} or --radius-scale {scale:.1g}."
    )
