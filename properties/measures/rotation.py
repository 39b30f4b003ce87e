"""The environments in which regret is measured, and batches of untraced runs in them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from adversaries import best_at
from armswitch import Environment, Part
from armswitch.edition import Edition
from armswitch.policies import built_in, run_policy
from properties.work.tasks import Task, in_pieces

UNTUNED_EXP3S = "exp3s,switches=0"


class Rotation(NamedTuple):
    """The lead passes from arm to arm at S evenly spaced steps."""

    arms: int
    horizon: int
    switches: int
    gap: float = 1.0
    hold: int = 0  # if set, all means jump by 1 − gap, up or down, every `hold` steps
    radius_scale: float = 1.0

    def environment(self) -> Environment:
        """Its means. With no `hold` they lie evenly about 1/2."""
        levels = (1.0, self.gap) if self.hold else ((1 + self.gap) / 2,)
        parts = [
            Part(
                self.horizon * i // (self.switches + 1),
                [best_at(i % self.arms, arms=self.arms, gap=self.gap, best=b) for b in levels],
                self.hold or 1,
            )
            for i in range(self.switches + 1)
        ]
        return Environment.from_parts(parts, self.horizon)

    @property
    def uniform_regret(self) -> float:
        """Uniform play's expected regret."""
        return self.horizon * self.gap * (1 - 1 / self.arms)

    @property
    def seconds(self) -> float:
        """A rough cost of one run of the engine."""
        spread = (self.arms**3 * (self.switches + 1) * self.horizon) ** 0.5
        return float(3e-8 * min(self.horizon, 120 * self.radius_scale * spread / self.gap))


@dataclass(frozen=True)
class RotationFields:
    """A rotation, as the first fields of a row of figures."""

    arms: int
    horizon: int
    switches: int
    gap: float
    hold: int
    radius_scale: float


class Totals(NamedTuple):
    """Of one run."""

    regret: float
    episodes: int


def play_runs(
    policy: str, rotation: Rotation, seeds: range, edition: Edition = Edition.PREPRINT
) -> list[Totals]:
    """One run a seed. For uniform play, the exact expected regret."""
    environment = rotation.environment()
    if policy == "uniform":
        return [Totals(rotation.uniform_regret, 1) for _ in seeds]
    scale = rotation.radius_scale
    played = (
        run_policy(policy, environment, seed=seed, radius_scale=scale, edition=edition)
        for seed in seeds
    )
    return [Totals(run.regret, run.episodes) for run in played]


def run_tasks(
    policy: str, rotation: Rotation, seeds: range, edition: Edition
) -> list[Task[list[Totals]]]:
    """`play_runs` in pieces of about a second."""
    a_step = 1e-7 if built_in(policy) else 5e-5
    each = {"armswitch": rotation.seconds, "uniform": 1e-3}.get(policy, a_step * rotation.horizon)
    pieces = in_pieces(seeds, int(np.clip(1 / each, 1, len(seeds))))
    return [Task(play_runs, policy, rotation, p, edition, seconds=each * len(p)) for p in pieces]
