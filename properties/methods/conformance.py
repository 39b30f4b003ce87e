"""Whether a Python class is ArmSwitch: the one claim that is about the class, not the paper."""

from collections.abc import Iterable
from dataclasses import dataclass

from properties.claim import Claim, Counterexample, Result, Tally, Words
from properties.grounds.ground import Ground, interleaved_cases
from properties.grounds.pruning import pruned
from properties.grounds.regimes import BUSY
from properties.inequality import Inequality
from properties.measures.case import Case
from properties.measures.decisions import first_divergence
from properties.measures.laws import Law, laws_of, pooled, strongest_objection
from properties.measures.milestones import an_elimination
from properties.options import Options
from properties.statistics import ALARM
from properties.work.tasks import Plan, Task, ask


@dataclass(frozen=True)
class Examination:
    """How a class fared."""

    tally: Tally
    diverged: bool  # in a decision, as opposed to the law of its draws
    shown_by: list[Case]  # one case for a decision, and all so far for a law


@dataclass(frozen=True)
class Series:
    """A witness's input: cases that the class plays in turn."""

    cases: list[Case]
    implementation: str | None = None

    def __str__(self) -> str:
        *earlier, last = self.cases
        return f"{last}; after {len(earlier)} other runs" if earlier else str(last)


def examine(cases: Iterable[Case], implementation: str | None) -> Examination:
    """Play the cases until a decision differs or the pooled draws break a law."""
    tally = Tally()
    laws: dict[str, Law] = {}
    played = []
    for case in cases:
        played.append(case)
        run = case.play(implementation)
        if divergence := first_divergence(run.trace):
            what = f"{divergence.reason}; steps that conform = N"
            found = Inequality(divergence.step, "=", run.horizon, what, {"step": divergence.step})
            return Examination(Tally.total([tally, Tally.of(found)]), True, [case])
        laws = pooled(laws, laws_of(run))
        objection = strongest_objection(laws, ALARM)
        tally = Tally.total([tally, Tally.of(objection, exercised=an_elimination(run))])
        if tally.violations:
            return Examination(tally, False, played)
    return Examination(tally, False, [])


def examine_implementation(options: Options) -> Examination:
    """`examine`, on cases with many eliminations and episodes."""
    cases = interleaved_cases(options, (Ground(BUSY, source) for source in options.sources))
    return examine(cases, options.implementation)


def _pruned(options: Options, case: Case) -> Examination:
    small = pruned(case, lambda smaller: examine([smaller], options.implementation).diverged)
    return examine([small], options.implementation)


@dataclass(frozen=True)
class Conformance(Claim[Series]):
    """Audited only with `--implementation`."""

    method = "exact replay, and tests of the draws' law"
    input_type = Series

    @property
    def needs(self) -> str:
        return "an arm is eliminated"

    def looks(self, options: Options) -> int:
        return 1  # its martingales may be looked at after every run

    def investigate(self, options: Options) -> Plan[Result]:
        found = yield from ask(Task(examine_implementation, options, seconds=10))
        tally = found.tally
        if found.diverged:
            found = yield from ask(Task(_pruned, options, *found.shown_by))
        counterexample = None
        if tally.violations:
            given = Series(found.shown_by, options.implementation)
            counterexample = Counterexample(given, self.reproduced(found.tally.tightest))
        return Result(
            tally.verdict(), tally, Words(BUSY.name, BUSY.short_name), Words(), counterexample
        )

    def replay(self, given: Series, implementation: str | None = None) -> Inequality | None:
        return examine(given.cases, implementation).tally.tightest
