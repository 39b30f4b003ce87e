"""Stated bounds on the probabilities of a few events, tested on independent runs of the engine."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, Unpack

from armswitch.limits import whole_number
from properties.claim import About, Claim, declaring, statement_of
from properties.inequality import Inequality, tightest
from properties.measures.case import Case
from properties.measures.run import Run
from properties.methods import rules
from properties.methods.checking import claim_task
from properties.options import ByProfile, Options
from properties.result import Counterexample, Label, Result
from properties.statistics import ALARM, DOUBT, binomial_bounds
from properties.work.tasks import Plan, ask, seed_for

RUNS = ByProfile(quick=200, standard=600, deep=6000)
MOST_EVENTS = 4


class Occurrence(NamedTuple):
    """Whether an event happened in a run, and the bound on its probability given the run's past."""

    what: str
    happened: bool
    bound: float


@dataclass(frozen=True)
class SeedRange:
    """A witness's input."""

    first_seed: int
    runs: int

    def __str__(self) -> str:
        return f"{self.runs} runs from seed {self.first_seed}"


@dataclass(frozen=True)
class EventRates:
    """The confidence bounds on each event's probability, against its stated bound."""

    runs: int  # that had the events' premise
    bounds: list[rules.ConfidenceBounds]


@dataclass(frozen=True)
class Chance(Claim[SeedRange]):
    """`events(run)` yields the same events in each run of `case` that has their premise."""

    events: Callable[[Run], Iterable[Occurrence]]
    case: Case

    method = "exact bounds on fresh seeds"
    input_type = SeedRange

    def test_count(self, options: Options) -> int:
        return 1

    def sample(self, seeds: SeedRange) -> EventRates:
        """Where a bound differs between runs, each comparison takes the one that is safe."""
        seen = defaultdict(list)
        for seed in range(seeds.first_seed, seeds.first_seed + seeds.runs):
            for event in self.events(replace(self.case, seed=seed, edition=self.edition).play()):
                seen[event.what].append(event)
        assert len(seen) <= MOST_EVENTS
        bounds = []
        for what, events in seen.items():
            hits = sum(event.happened for event in events)
            stated = [event.bound for event in events]
            where = {"happened in": f"{hits} of {len(events)} runs"}
            low = binomial_bounds(hits, len(events), ALARM / MOST_EVENTS).low
            high = binomial_bounds(hits, len(events), DOUBT).high
            lower = Inequality(low, "≤", max(stated), f"least P({what}) ≤ its bound", where)
            upper = Inequality(high, "≤", min(stated), f"most P({what}) ≤ its bound", where)
            bounds.append(rules.ConfidenceBounds(lower, upper))
        return EventRates(min(map(len, seen.values()), default=0), bounds)

    def investigate(self, options: Options) -> Plan[Result]:
        seeds = SeedRange(seed_for(options.seed, self.id), RUNS[self.depth(options)])
        rates = yield from ask(claim_task(options, self.sample, seeds, seconds=0.5))
        verdict, tally = rules.sampled(rates.bounds, cases=seeds.runs, exercised=rates.runs)
        violation = tally.violation
        return Result(
            verdict,
            replace(tally, premise_failed=seeds.runs - rates.runs),
            regime=Label("scaled radius, the engine's own coins", "scaled"),
            counterexample=None if violation is None else Counterexample(seeds, violation),
        )

    def replay(self, given: SeedRange, implementation: str | None = None) -> Inequality | None:
        whole_number("runs", given.runs, 1, 10**5)
        return tightest(each.lower for each in self.sample(given).bounds)


def chance(
    id: str, place: str, case: Case, **about: Unpack[About]
) -> Callable[[Callable[[Run], Iterable[Occurrence]]], Chance]:
    """Declare a claim. The function's docstring is the statement."""
    return declaring(
        id, lambda events: Chance(id, place, statement_of(events), events, case, **about)
    )
