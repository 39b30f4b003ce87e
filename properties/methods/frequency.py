"""Statements that an event has probability at least 1 − δ.

Hypothesis's examples are no random sample, so they only choose the environment. The frequency
comes from fresh, independent seeds within it.
"""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Unpack

import numpy as np
from hypothesis import strategies as st

from armswitch.limits import whole_number
from properties.catalogue import chosen
from properties.claim import About, Counterexample, Label, Result, Tally, Verdict
from properties.inequality import Checked, Inequality, at_most
from properties.inputs.regimes import PAPER
from properties.inputs.source import CaseSource, Directed
from properties.measures.case import Case
from properties.measures.events import Event
from properties.measures.milestones import an_elimination
from properties.measures.run import Run
from properties.methods.pathwise import Found, Pathwise
from properties.methods.played import Row, RunInput, summary
from properties.options import Options
from properties.statistics import ALARM, DOUBT, binomial_bounds
from properties.work.tasks import Plan, Task, ask, ask_joined, in_pieces, seeds_for

RUNS_TO_REFUTE = 16
RUNS_A_TASK = 15
PYTHON_SLOWDOWN = 300  # a step of a user's class over a step of the engine, roughly
GAUSSIAN_SLOWDOWN = 600  # the same for the reference, at radii that keep more arms active


@dataclass(frozen=True)
class Repeated(RunInput):
    """A witness's input: the case is played once for each of `runs` consecutive seeds."""

    _: KW_ONLY
    first_seed: int
    runs: int


@dataclass(frozen=True)
class Sample:
    """How often the event failed on fresh seeds, and exact bounds on that probability."""

    runs: int
    failures: int
    delta: float
    lower_bound: float  # at the level that can refute
    upper_bound: float  # at the level that can confirm
    environment: str

    @staticmethod
    def of(fresh: Tally, case: Case) -> "Sample":
        """From the tally of independent runs of `case`."""
        low = binomial_bounds(fresh.violations, fresh.cases, ALARM).low
        high = binomial_bounds(fresh.violations, fresh.cases, DOUBT).high
        delta = case.settings.delta
        return Sample(fresh.cases, fresh.violations, delta, low, high, str(case.environment))

    @property
    def verdict(self) -> Verdict:
        """One failure alone refutes nothing."""
        if self.lower_bound > self.delta:
            return Verdict.REFUTED
        return Verdict.HELD if self.upper_bound <= self.delta else Verdict.INCONCLUSIVE

    def decisive(self, worst: Inequality | None) -> Inequality:
        """The worst run's comparison if the sample refutes, and else the bound that does not."""
        rate = {"failed in": f"{self.failures} of {self.runs} runs"}
        if self.verdict == Verdict.REFUTED and worst is not None:
            return replace(worst, where=worst.where | rate)
        what = "least probability of failure ≤ δ"
        return Inequality(self.lower_bound, "≤", self.delta, what, rate)

    def __str__(self) -> str:
        refuted = self.verdict == Verdict.REFUTED
        bound = f"P ≥ {self.lower_bound:.2g}" if refuted else f"P ≤ {self.upper_bound:.3g}"
        return f"δ={self.delta:.2g}: {self.failures}/{self.runs} fresh runs fail, {bound}"


@dataclass(frozen=True)
class Frequency(Pathwise):
    """`check(run)` may fail, but in no environment more often than δ."""

    event: Event | None = None

    method = "fresh seeds in the hardest environment found"
    input_type = Repeated

    def test_count(self, options: Options) -> int:
        return 2  # one sample to refute, and one to confirm

    def applies(self, ground: CaseSource) -> bool:
        """Only where the coins are tossed, and not chosen."""
        return not ground.regime.chosen and super().applies(ground)

    def fails(self, case: Case, implementation: str | None) -> bool:
        """Fails with 2% to spare on six seeds, so that shrinking stops short of a rare failure."""
        runs = (replace(case, seed=case.seed + i).play(implementation) for i in range(6))
        return all(self.judge(run).margin < -0.02 for run in runs)

    def investigate(self, options: Options, first: object = None) -> Plan[Result]:
        found = yield from self.survey(options)
        result = summary((Row.of(*each) for each in found.items()), self.exercised_by)
        if not result.tally.exercised:
            return result
        if result.tally.violations:
            given = yield from self.shrunk(options, found)
            result = yield from self._sampled(options, result, given, RUNS_TO_REFUTE)
            if result.verdict == Verdict.REFUTED:
                return result
        return (yield from self._confirmed(options, result, found))

    def _confirmed(self, options: Options, result: Result, found: Found) -> Plan[Result]:
        """The lemma is for every δ. Try the least that the affordable runs could confirm."""
        ground = min(found, key=lambda ground: found[ground].margin)
        case = yield from ask(Task(_case, options, self.id, ground, found[ground].at))
        cost = case.cost * (PYTHON_SLOWDOWN if options.implementation else 1)
        cost = case.cost * GAUSSIAN_SLOWDOWN if self.gaussian else cost
        most = options.profile.fresh_runs
        runs = max(4, min(most, most * PAPER.largest_cost // cost))
        least = binomial_bounds(0, runs, DOUBT).high
        case = replace(case, delta=math.ceil(200 * least) / 200)
        given = RunInput(case, ground.implementation(options))
        return (yield from self._sampled(options, result, given, runs))

    def _sampled(
        self, options: Options, before: Result, given: RunInput, runs: int
    ) -> Plan[Result]:
        """`before`, with the verdict of `runs` fresh seeds."""
        seeds = seeds_for(runs, options.seed, self.id, "fresh", given.case.delta)
        pieces = in_pieces(seeds, RUNS_A_TASK)
        tasks = [Task(_fresh, options, self.id, given, piece, seconds=0.5) for piece in pieces]
        (tallies,) = yield from ask_joined([tasks])
        fresh = Tally.total(tallies)
        sample = Sample.of(fresh, given.case)
        counterexample = None
        if sample.verdict == Verdict.REFUTED:
            worst = replace(given.case, seed=seeds[fresh.at])
            repeated = Repeated(worst, given.implementation, first_seed=seeds[0], runs=runs)
            counterexample = Counterexample(repeated, sample.decisive(fresh.tightest))
        return replace(
            before,
            verdict=sample.verdict,
            tally=Tally.total([before.tally, fresh]),
            evidence=Label(str(sample), str(sample)),
            counterexample=counterexample,
            data=sample,
        )

    def replay(self, given: RunInput, implementation: str | None = None) -> Inequality | None:
        assert isinstance(given, Repeated)
        first = whole_number("first_seed", given.first_seed, 0, 2**64)
        seeds = range(first, first + whole_number("runs", given.runs, 1, 10_000))
        fresh = Tally.total(self.on_seeds(given.case, seeds, implementation))
        return Sample.of(fresh, given.case).decisive(fresh.tightest)

    def confirms(self, case: Case, implementation: str | None) -> bool:
        """Whether fresh seeds show the event failing too often where it failed in `case`."""
        fresh = Tally()
        for seed in seeds_for(RUNS_TO_REFUTE, case.seed, "confirm"):  # 16 looks: within budget
            fresh = Tally.total([fresh, self.judge(replace(case, seed=seed).play(implementation))])
            if Sample.of(fresh, case).verdict == Verdict.REFUTED:
                return True
        return False

    def on_seeds(self, case: Case, seeds: range, implementation: str | None) -> list[Tally]:
        """The event in one run for each seed."""
        return [self.judge(replace(case, seed=seed).play(implementation)) for seed in seeds]


def frequency(
    id: str,
    place: str,
    statement: str,
    event: Event | Callable[[Run], bool | Checked],
    directed: st.SearchStrategy[Case] | Directed | None = None,
    **about: Unpack[About],
) -> Frequency:
    """Declare that `event` has probability at least 1 − δ.

    It is one of the paper's events, with the paper's own radii, or any predicate of a run. One
    that returns comparisons in place of a truth value shows which environment is the hardest.
    """

    def check(run: Run) -> Checked:
        found = event.worst(run, scale=1.0) if isinstance(event, Event) else event(run)
        if isinstance(found, bool | np.bool_):
            return at_most(int(not found), 0, "1{the event fails} ≤ 0")
        return found

    own = Directed.of(directed)
    known = event if isinstance(event, Event) else None
    return Frequency(id, place, statement, check, (), an_elimination, own, event=known, **about)


def _case(options: Options, claim_id: str, ground: CaseSource, index: int) -> Case:
    return ground.cases(options, chosen(options, Frequency)[claim_id].directed)[index]


def _fresh(options: Options, claim_id: str, given: RunInput, seeds: range) -> list[Tally]:
    return chosen(options, Frequency)[claim_id].on_seeds(given.case, seeds, given.implementation)
