"""Statements about numbers alone, tried on Hypothesis's examples."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from hypothesis import strategies as st

from adversaries.support.sampling import examples, smallest
from properties.catalogue import chosen
from properties.claim import Claim, Counterexample, Finding, Result, Tally, Words, statement_of
from properties.grounds.domains import Domain
from properties.inequality import Checked, Inequality, tightest
from properties.methods.checking import comparisons, guarded
from properties.options import Options
from properties.work.tasks import Plan, Task, ask, seed_for

Values: TypeAlias = dict[str, Any]  # a check's arguments by name


@dataclass(frozen=True)
class ForAll(Claim[Values]):
    """`check(**values)` must hold for all values. It returns None where its premise fails."""

    check: Callable[..., Checked]
    domains: Mapping[str, Domain]

    method = "generated numbers"
    input_type = Values

    @property
    def inputs(self) -> st.SearchStrategy[Values]:
        """A value for each of the check's arguments."""
        return st.fixed_dictionaries({name: each.drawn for name, each in self.domains.items()})

    def decisive(self, values: Values) -> Inequality | None:
        """The comparison that decides. The statement says nothing outside its domains."""
        if not all(domain.contains(values[name]) for name, domain in self.domains.items()):
            return None
        return tightest(comparisons(self.id, self.check(**values)))

    def judge(self, values: Values) -> Tally:
        """The tally of one example."""
        return guarded(self.id, lambda: Tally.of(self.decisive(values)))

    def investigate(self, options: Options) -> Plan[Result]:
        tried = yield from ask(Task(_try_examples, options, self.id))
        tally = tried.tally
        return Result(tally.verdict(), tally, Words(self.method), Words(), tried.counterexample)

    def replay(self, given: Values, implementation: str | None = None) -> Inequality | None:
        return self.judge({name: given[name] for name in self.domains}).tightest


def for_all(
    id: str, place: str, /, **keywords: Domain | st.SearchStrategy[Any] | Finding | bool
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


@dataclass(frozen=True)
class Tried:
    """What a claim's examples showed."""

    tally: Tally
    counterexample: Counterexample | None


def _try_examples(options: Options, claim_id: str) -> Tried:
    claim = chosen(options, ForAll)[claim_id]
    count = options.profile.examples
    seed = seed_for(options.seed, claim_id)
    drawn = examples(claim.inputs, count, seed)
    tally = Tally.total(map(claim.judge, drawn))
    if not tally.violations:
        return Tried(tally, None)
    shrinks = 10 * options.profile.shrinks
    small = smallest(
        claim.inputs, lambda v: claim.judge(v).violations > 0, count, seed, shrinks=shrinks
    )
    small = drawn[tally.at] if small is None else small
    violation = claim.judge(small).violation
    return Tried(tally, None if violation is None else Counterexample(small, violation))
