"""The environments in which regret is measured, and batches of untraced runs in them."""

from typing import NamedTuple

from adversaries import best_at
from armswitch import Environment, Part, engine
from armswitch.edition import Edition
from armswitch.policies import RunTotals, built_in, run_policy
from properties.work.tasks import Task, in_pieces

UNTUNED_EXP3S = "exp3s,switches=0"
UNIFORM_SAMPLING = "armswitch.variants:LiteralUniformSampling"  # the engine plays it


class Rotation(NamedTuple):
    """The lead passes from arm to arm at S evenly spaced steps."""

    arms: int
    horizon: int
    switches: int
    gap: float = 1.0
    hold: int = 0  # if set, all means jump by 1 − gap, up or down, every `hold` steps
    radius_scale: float = 1.0

    def environment(self) -> Environment:
        """The environment itself. With no `hold` its means lie evenly about 1/2."""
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
        """Roughly how long the engine takes for one run."""
        spread = (self.arms**3 * (self.switches + 1) * self.horizon) ** 0.5
        return float(3e-8 * min(self.horizon, 120 * self.radius_scale * spread / self.gap))


class Outages(Rotation):
    """Arm 0 leads by `gap`, except in an outage every `hold` steps, when all the arms are equal.

    In an outage they pay 0 for 1,025 steps and then 1 for 64. It starts one step before a multiple
    of `hold`, so if that is a power of 2 it covers the first steps of MASTER's instances.
    """

    def environment(self) -> Environment:
        usual = best_at(0, arms=self.arms, gap=self.gap, best=1.0)
        parts = [Part(0, [usual])]
        for step in range(self.hold, self.horizon, self.hold):
            parts.append(Part(step - 1, [[0] * self.arms]))
            parts.append(Part(step + 1024, [[1] * self.arms]))
            parts.append(Part(step + 1088, [usual]))
        return Environment.from_parts(parts, self.horizon)

    @property
    def uniform_regret(self) -> float:
        outages = (self.horizon - 1) // self.hold
        return super().uniform_regret * (1 - 1089 * outages / self.horizon)


def play_runs(
    policy: str, rotation: Rotation, seeds: range, edition: Edition = Edition.PREPRINT
) -> list[RunTotals]:
    """One run for each seed. For uniform play it is the exact expected regret."""
    if policy == "uniform":
        return [RunTotals(rotation.uniform_regret, episodes=1, eliminations=None) for _ in seeds]
    environment = rotation.environment()
    scale = rotation.radius_scale
    if policy == UNIFORM_SAMPLING:
        outcomes = [
            engine.simulate(
                environment, seed=seed, radius_scale=scale, edition=edition, uniform_sampling=True
            )
            for seed in seeds
        ]
        return [RunTotals(run.regret, run.episodes, run.eliminations) for run in outcomes]
    return [
        run_policy(policy, environment, seed=seed, radius_scale=scale, edition=edition)
        for seed in seeds
    ]


def run_tasks(
    policy: str, rotation: Rotation, seeds: range, edition: Edition
) -> list[Task[list[RunTotals]]]:
    """The tasks of `play_runs`, in pieces of about a second."""
    seconds_a_step = 1e-7 if built_in(policy) or policy == UNIFORM_SAMPLING else 5e-5
    known = {"armswitch": rotation.seconds, "uniform": 1e-3}
    seconds_a_run = known.get(policy, seconds_a_step * rotation.horizon)
    return [
        Task(play_runs, policy, rotation, piece, edition, seconds=seconds_a_run * len(piece))
        for piece in in_pieces(seeds, max(1, int(1 / seconds_a_run)))
    ]
