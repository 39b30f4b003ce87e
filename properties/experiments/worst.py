"""The piecewise-constant environment with the highest score, by differential evolution."""

import math
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, differential_evolution

from armswitch import Edition, Environment, engine
from armswitch.arrays import Floats
from armswitch.draws import generator
from armswitch.settings import Settings
from properties.catalogue import catalogue
from properties.measures.case import Case
from properties.measures.events import GOOD_EVENTS
from properties.methods.runs import RunClaim
from properties.statistics import DOUBT, Interval, mean_of
from properties.work.tasks import Plan, Task, ask_all, seed_for, seeds_for

RUNS_A_SCORE = 2
POPULATION = 16
LEADERS = 8
FRESH_RUNS = 200


class Objective(Enum):
    """What a search may maximise, other than a claim's left side over its right side."""

    REGRET = "regret"
    EVENTS = "events"


class SearchSpace(NamedTuple):
    """The environments with `segments` rows of means, and the score to maximise over them."""

    objective: Objective | str  # or a claim's id
    settings: Settings
    segments: int
    claim_files: tuple[str, ...] = ()
    edition: Edition = Edition.PREPRINT

    @property
    def name(self) -> str:
        """The name of the objective."""
        return self.objective if isinstance(self.objective, str) else self.objective.value

    def environment(self, point: Floats) -> Environment:
        """Decode a point of the unit cube: each row's means, then the rows' relative lengths."""
        arms = self.settings.arms
        horizon = self.settings.horizon
        # The cube overshoots [0, 1], because the worst means are often exactly 0 or 1.
        means = np.clip(1.2 * point[: -self.segments] - 0.1, 0, 1).reshape(-1, arms).round(3)
        ends = np.cumsum(point[-self.segments :] + 0.01)
        starts = np.append(0, horizon * ends[:-1] / ends[-1]).astype(int)
        starts, rows = np.unique(starts, return_index=True)
        return Environment.segments(means[rows], horizon, starts)

    def score(self, environment: Environment, seed: int) -> float:
        """Regret over √(K(S + 1)N); or left side over right side, which is false above 1."""
        arms, horizon, delta, scale = self.settings
        if self.objective is Objective.REGRET:
            played = engine.simulate(
                environment, delta=delta, radius_scale=scale, seed=seed, edition=self.edition
            )
            return played.regret / math.sqrt(arms * (environment.switches + 1) * horizon)
        run = Case(environment, scale, seed, delta=delta, edition=self.edition).play()
        if self.objective is Objective.EVENTS:
            return max(event.ratio(run, scale=1.0) for event in GOOD_EVENTS)
        claim = catalogue(*self.claim_files, edition=self.edition)[self.objective]
        assert isinstance(claim, RunClaim)
        margin = min(max(claim.judge(run).margin, -0.999), 1.0)
        return 1 - margin if margin >= 0 else 1 / (1 + margin)


@dataclass(frozen=True)
class FreshScore:
    """An environment's score on fresh seeds, since a search may overfit the seeds it uses."""

    environment: Environment
    score: float
    interval: Interval
    highest: float


@dataclass(frozen=True)
class WorstCases:
    """The best environment of each of two methods."""

    optimiser: FreshScore
    random: FreshScore

    @property
    def best(self) -> FreshScore:
        """The one with the higher score."""
        return max(self.optimiser, self.random, key=lambda each: each.score)


def worst_case(space: SearchSpace, budget: int, seed: int) -> Plan[WorstCases]:
    """The optimiser's best and random generation's, each from `budget` environments."""
    tasks = (Task(_best_of, space, optimise, budget, seed, seconds=5) for optimise in (True, False))
    return WorstCases(*(yield from ask_all(tasks)))


def _best_of(space: SearchSpace, optimise: bool, budget: int, seed: int) -> FreshScore:
    environment = _search(space, optimise, budget, seed)
    scores = [space.score(environment, fresh) for fresh in seeds_for(FRESH_RUNS, seed, "confirm")]
    mean = mean_of(scores)
    return FreshScore(environment, mean.value, mean.bounds(DOUBT).not_negative(), max(scores))


def _search(space: SearchSpace, optimise: bool, budget: int, seed: int) -> Environment:
    rng = generator(seed_for(seed, "optimiser" if optimise else "random"))
    seeds = seeds_for(RUNS_A_SCORE, seed, "search")
    size = space.segments * (space.settings.arms + 1)
    tried: list[tuple[float, Floats]] = []

    def cost(point: Floats) -> float:
        environment = space.environment(point)
        score = float(np.mean([space.score(environment, each) for each in seeds]))
        tried.append((score, point.copy()))
        return -score

    def best(count: int) -> list[Floats]:
        return [point for _, point in sorted(tried, key=lambda pair: -pair[0])[:count]]

    # The optimiser starts from the best of a random tenth, as most environments may score 0.
    # The last fifth of the budget scores the leaders again on other seeds, to weed out luck.
    opening = max(POPULATION, budget // 10)
    generations = max(1, (budget * 4 // 5 - opening) // POPULATION)
    at_random = opening if optimise else opening + generations * POPULATION
    for point in rng.random((at_random, size)):
        cost(point)
    if optimise:
        differential_evolution(
            cost,
            Bounds(np.zeros(size), np.ones(size)),
            init=np.array(best(POPULATION)),
            maxiter=generations - 1,
            tol=0,
            atol=-1,
            mutation=(0.3, 0.7),  # small steps in few coordinates do best on a noisy score
            recombination=0.3,
            polish=False,
            seed=rng,
        )
    leaders = map(space.environment, best(LEADERS))
    others = range(seeds.stop, seeds.stop + RUNS_A_SCORE * ((budget - len(tried)) // LEADERS))
    return max(leaders, key=lambda leader: sum(space.score(leader, each) for each in others))
