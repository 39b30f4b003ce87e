"""What it costs to play a case and judge it by every claim about runs, against the floor."""

import random
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from timing import floor_step, seconds

from adversaries import Size
from adversaries.support.discovery import known_sources
from adversaries.support.sampling import examples
from properties.catalogue import catalogue
from properties.measures.case import Case
from properties.methods.runs import RunClaim
from properties.report.terminal import table

ROUNDS = 5


class Workload(NamedTuple):
    """What the cases of one row are drawn from."""

    name: str
    arms: Sequence[int]
    horizons: Sequence[int]
    scales: Sequence[float]
    cases_a_family: int


# A value that is listed twice is drawn twice as often.
SCALED = Workload(
    name="scaled radius",
    arms=(2, 2, 3, 4),
    horizons=range(600, 5001, 200),
    scales=(1 / 8, 1 / 8, 1 / 6),
    cases_a_family=8,
)
PAPER = Workload(
    name="paper constants",
    arms=(2, 2, 3),
    horizons=range(10_000, 250_001, 10_000),
    scales=(1.0,),
    cases_a_family=2,
)


class Cost(NamedTuple):
    """Times, in multiples of the time that the floor takes for as many steps."""

    playing: float
    total: float  # playing and judging


def cases(workload: Workload) -> list[Case]:
    """The same cases from every family, each time."""
    rng = random.Random(0)
    found = []
    for source in known_sources().values():
        family = source.load()
        for _ in range(workload.cases_a_family):
            arms = rng.choice(workload.arms)
            horizon = rng.choice(workload.horizons)
            scale = rng.choice(workload.scales)
            seed = rng.randrange(2**32)
            size = family.sizes(Size.checked(arms, horizon, None, scale))
            # Hypothesis begins with its simplest examples, so take a later one.
            found.append(Case(examples(family(size), 5, seed)[-1], scale, seed))
    return found


def play_and_judge(case: Case, claims: Sequence[RunClaim]) -> None:
    """What an audit does with one case."""
    run = case.play()
    for claim in claims:
        claim.judge(run)


def one_round(chosen: Sequence[Case], claims: Sequence[RunClaim]) -> Cost:
    """The floor is timed beside each case, so that a machine's changes of speed cancel."""
    floor = playing = total = 0.0
    for case in chosen:
        floor += floor_step(10**6, repeats=1) * case.environment.horizon
        total += seconds(partial(play_and_judge, case, claims), repeats=1)
        playing += seconds(case.play, repeats=1)
    return Cost(playing / floor, total / floor)


def cost(chosen: Sequence[Case], claims: Sequence[RunClaim]) -> Cost:
    """The cost in the median round, since the first round may have had to compile."""
    rounds = [one_round(chosen, claims) for _ in range(ROUNDS)]
    return sorted(rounds, key=lambda each: each.total)[ROUNDS // 2]


def main() -> None:
    """Print a row for each regime."""
    every = [c for c in catalogue().values() if isinstance(c, RunClaim) and not c.regime]
    papers = [claim for claim in every if claim.in_paper or claim.finding]  # less our own proof
    rows = []
    for workload in (SCALED, PAPER):
        chosen = cases(workload)
        for claims in (papers, every):
            playing, total = cost(chosen, claims)
            rows.append((workload.name, len(claims), f"{total:,.0f}", f"{playing / total:.0%}"))
    table(("judging", ">claims", ">× floor", ">playing"), rows)


if __name__ == "__main__":
    main()
