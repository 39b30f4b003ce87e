"""Statements about numbers alone, tried on Hypothesis's examples."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from hypothesis import strategies as st

from adversaries.support.sampling import examples
from properties.catalogue import chosen
from properties.claim import (
    PREMISE_FAILED,
    Claim,
    Counterexample,
    Finding,
    Label,
    Result,
    Tally,
    statement_of,
)
from properties.inequality import Checked, Inequality
from properties.inputs.domains import Domain
from properties.methods.checking import comparisons, guarded
from properties.methods.search import Search, Searchable, Trial
from properties.options import Options
from properties.work.tasks import Plan, Task, ask, seed_for

Values: TypeAlias = dict[str, Any]  # a check's arguments by name


@dataclass(frozen=True)
class Tried:
    """What some examples showed."""

    tally: Tally
    closest: Values | None  # a small counterexample, or else the tightest example

    @staticmethod
    def by(search: Search[Values]) -> "Tried":
        """Once it has ended."""
        tally = Tally.total(tally for _, tally in search.tried)
        if search.smallest is not None:
            return Tried(tally, search.smallest)
        return Tried(tally, search.tried[tally.at][0] if tally.exercised else None)


@dataclass(frozen=True)
class ForAll(Searchable[Values]):
    """`check(**values)` must hold for all values. It returns None where its premise fails."""

    check: Callable[..., Checked]
    domains: Mapping[str, Domain]

    method = "generated numbers"
    input_type = Values

    @property
    def inputs(self) -> st.SearchStrategy[Values]:
        """A value for each of the check's arguments."""
        return st.fixed_dictionaries({name: each.drawn for name, each in self.domains.items()})

    def judge(self, values: Values) -> Tally:
        """The tally of one example. The statement says nothing outside its domains."""
        if not all(domain.contains(values[name]) for name, domain in self.domains.items()):
            return Tally.of()
        return guarded(
            self.id,
            lambda: Tally.of(*comparisons(self.id, lambda: self.check(**values))),
            lambda: self.describe(values),
            PREMISE_FAILED,
        )

    def trial(self, subject: Values) -> Trial:
        tally = self.judge(subject)
        return Trial(tally, tally.closeness)

    def search(self, options: Options) -> Search[Values]:
        profile = options.profile
        shrinks = 10 * profile.shrinks
        count = self.examples(options, profile.examples)
        return Search(self.id, self.inputs, self.trial, count, shrinks, literals=self.home)

    def example(self, given: Values) -> Values:
        return given

    def shares_inputs_with(self, other: Claim[Any]) -> bool:
        return isinstance(other, ForAll) and set(other.domains) == set(self.domains)

    def investigate(self, options: Options, first: Search[Values] | None = None) -> Plan[Result]:
        found = [Tried.by(first)] if first else []
        tasks = [Task(_sweep, options, self.id, compiled=False)]
        tasks += [
            Task(climb, options, self.id, i, compiled=False)
            for i in range(len(found), self.searches(options))
        ]
        for task in tasks:
            if not any(each.tally.violations for each in found):
                found.append((yield from ask(task)))
        return self.result(found)

    def result(self, found: list[Tried]) -> Result:
        """The verdict. Only the last of `found` can hold a violation."""
        tally = Tally.total(each.tally for each in found)
        counterexample = None
        if tally.violations and (values := found[-1].closest) is not None:
            counterexample = Counterexample(values, self.reproduced(self.replay(values)))
        regime = Label(self.method)
        why = tally.why_vacuous(self.needs)
        return Result(tally.verdict(), tally, regime, Label(), counterexample, why_vacuous=why)

    def replay(self, given: Values, implementation: str | None = None) -> Inequality | None:
        return self.judge({name: given[name] for name in self.domains}).tightest


def for_all(
    id: str,
    place: str,
    /,
    **keywords: Domain | st.SearchStrategy[Any] | Finding | bool | Sequence[str],
) -> Callable[[Callable[..., Checked]], ForAll]:
    """Declare a claim about numbers. The function's docstring is the statement.

    Each of its arguments gets a keyword: a strategy of JSON values, or a `Domain`. The other
    keywords are those of `About`.
    """
    domains = {
        name: value if isinstance(value, Domain) else Domain(value, lambda _: True)
        for name, value in keywords.items()
        if isinstance(value, Domain | st.SearchStrategy)
    }
    about: Any = {name: value for name, value in keywords.items() if name not in domains}
    return lambda check: ForAll(id, place, statement_of(check), check, domains, **about)


def _sweep(options: Options, claim_id: str) -> Tried:
    claim = chosen(options, ForAll)[claim_id]
    search = claim.search(options)
    search.count = options.profile.examples
    seed = seed_for(options.seed, claim_id)
    drawn = examples(search.strategy, search.count, seed)
    tallies = [claim.judge(values) for values in drawn]
    failed = [values for values, tally in zip(drawn, tallies, strict=True) if tally.violations]
    return Tried(Tally.total(tallies), search.shrunk(failed[0], seed) if failed else None)


def climb(options: Options, claim_id: str, index: int) -> Tried:
    """One of a claim's searches."""
    search = chosen(options, ForAll)[claim_id].search(options)
    search.run(options.seed, index)
    return Tried.by(search)
