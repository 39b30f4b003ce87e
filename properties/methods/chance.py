"""Stated bounds on the probabilities of a few events, tested on independent runs of the engine."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, Unpack

from armswitch.limits import whole_number
from properties.catalogue import chosen
from properties.claim import (
    About,
    Claim,
    Counterexample,
    Label,
    Result,
    Tally,
    Verdict,
    statement_of,
)
from properties.inequality import Inequality, tightest
from properties.measures.case import Case
from properties.measures.run import Run
from properties.options import Options
from properties.statistics import ALARM, DOUBT, binomial_bounds
from properties.work.tasks import Plan, Task, ask, seed_for

RUNS = 200, 600, 6000  # by depth
MOST_EVENTS = 4


class Chanced(NamedTuple):
    """Whether an event happened in a run, and the bound on its probability given the run's past."""

    what: str
    happened: bool
    bound: float


@dataclass(frozen=True)
class Seeds:
    """A witness's input."""

    first_seed: int
    runs: int

    def __str__(self) -> str:
        return f"{self.runs} runs from seed {self.first_seed}"


@dataclass(frozen=True)
class Bounded:
    """The two comparisons that decide, over all the events."""

    runs: int  # that had the events' premise
    refuting: Inequality | None
    confirming: Inequality | None


@dataclass(frozen=True)
class Chance(Claim[Seeds]):
    """`events(run)` yields the same events in each run of `case` that has their premise."""

    events: Callable[[Run], Iterable[Chanced]]
    case: Case

    method = "exact bounds on fresh seeds"
    input_type = Seeds

    def test_count(self, options: Options) -> int:
        return 1

    def sample(self, seeds: Seeds) -> Bounded:
        """Where a bound differs between runs, each comparison takes the one that is safe."""
        seen = defaultdict(list)
        for seed in range(seeds.first_seed, seeds.first_seed + seeds.runs):
            for event in self.events(replace(self.case, seed=seed, edition=self.edition).play()):
                seen[event.what].append(event)
        assert len(seen) <= MOST_EVENTS
        refuting = []
        confirming = []
        for what, events in seen.items():
            hits = sum(event.happened for event in events)
            bounds = [event.bound for event in events]
            where = {"happened in": f"{hits} of {len(events)} runs"}
            low = binomial_bounds(hits, len(events), ALARM / MOST_EVENTS).low
            high = binomial_bounds(hits, len(events), DOUBT).high
            refuting.append(
                Inequality(low, "≤", max(bounds), f"least P({what}) ≤ its bound", where)
            )
            confirming.append(
                Inequality(high, "≤", min(bounds), f"most P({what}) ≤ its bound", where)
            )
        runs = min(map(len, seen.values()), default=0)
        return Bounded(runs, tightest(refuting), tightest(confirming))

    def investigate(self, options: Options) -> Plan[Result]:
        seeds = Seeds(seed_for(options.seed, self.id), RUNS[options.profile.depth])
        found = yield from ask(Task(_sample, options, self.id, seeds, seconds=0.5))
        regime = Label("scaled radius, the engine's own coins", "scaled")
        tally = Tally(seeds.runs, found.runs, 0, seeds.runs - found.runs, tightest=found.confirming)
        if found.refuting is not None and not found.refuting.holds:
            tally = replace(tally, violations=1, tightest=found.refuting)
            return Result(
                Verdict.REFUTED, tally, regime, Label(), Counterexample(seeds, found.refuting)
            )
        return Result(Verdict.INCONCLUSIVE if tally.margin < 0 else tally.verdict(), tally, regime)

    def replay(self, given: Seeds, implementation: str | None = None) -> Inequality | None:
        whole_number("runs", given.runs, 1, 10**5)
        return self.sample(given).refuting


def chance(
    id: str, place: str, case: Case, **about: Unpack[About]
) -> Callable[[Callable[[Run], Iterable[Chanced]]], Chance]:
    """Declare a claim. The function's docstring is the statement."""
    return lambda events: Chance(id, place, statement_of(events), events, case, **about)


def _sample(options: Options, claim_id: str, seeds: Seeds) -> Bounded:
    return chosen(options, Chance)[claim_id].sample(seeds)
