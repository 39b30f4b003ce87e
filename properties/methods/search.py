"""The search that follows a claim's margin. It is the body of a Hypothesis test."""

import sys
from abc import abstractmethod
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any, Generic, NamedTuple, TypeVar

import hypothesis
from hypothesis import Phase
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from adversaries.support.sampling import explore
from properties.catalogue import catalogue
from properties.claim import Claim, Input, Result, Tally
from properties.inequality import Checked
from properties.options import Options
from properties.work.tasks import Plan, seed_for

T = TypeVar("T")

MORE_IF_NEW = 4
MORE_IF_FALSE = 1, 8, 8  # by the profile's depth
EXAMPLES_IF_KNOWN = 20, 60  # in the quick and the standard profile


class ViolationError(AssertionError):
    """A claim is false in one case."""


class Trial(NamedTuple):
    """What one case showed."""

    tally: Tally
    score: float  # higher is nearer to a violation
    events: tuple[str, ...] = ()  # for Hypothesis's statistics

    def report(self, claim_id: str) -> None:
        """Tell the Hypothesis test in progress, if there is one."""
        if not hypothesis.currently_in_test_context():
            return
        outcome = "exercised" if self.tally.exercised else "not exercised"
        hypothesis.event(
            f"{claim_id}: {'premise failed' if self.tally.premise_failed else outcome}"
        )
        for name in self.events:
            hypothesis.event(name)
        with suppress(InvalidArgument):  # of several runs in one example, the first steers
            hypothesis.target(self.score, label=claim_id)


@dataclass
class Search(Generic[T]):
    """Tries each example once. Its limits are in work, as limits in time would not reproduce."""

    claim_id: str
    strategy: st.SearchStrategy[T]
    attempt: Callable[[T], Trial]
    count: int  # examples to generate
    shrinks: int  # examples to try once one has failed
    key: Callable[[T], Hashable] = repr
    size: Callable[[T], float] = lambda example: 1  # above 1, it takes several examples' work
    literals: ModuleType | None = None  # whose numbers are worth trying
    tried: list[tuple[T, Tally]] = field(default_factory=list)  # while not shrinking
    smallest: T | None = None  # of those that fail
    _trials: dict[Hashable, Trial] = field(default_factory=dict)
    _excess: float = 0

    def survey(self, example: T) -> Trial | None:
        """Try an example and report it, unless the work allowed has been spent."""
        if (trial := self._trial(example)) is not None:
            trial.report(self.claim_id)
        return trial

    def test(self, example: T) -> None:
        """The same, failing where the claim does."""
        self._require(example, self.survey(example))

    def run(self, seed: int, index: int = 0) -> None:
        """Generate, climb towards a violation, and shrink it. Later searches are longer."""
        self.count *= 1 + index
        with suppress(ViolationError):
            phases = Phase.target, Phase.shrink
            explore(
                self.strategy,
                self.test,
                self.count,
                seed_for(seed, self.claim_id, index),
                *phases,
                literals=self.literals,
            )

    def shrunk(self, start: T, seed: int) -> T:
        """Shrink one of `examples(strategy, count, seed)`, passing over those before it."""

        def test(example: T) -> None:
            if self.smallest is not None or self.key(example) == self.key(start):
                self._require(example, self._trial(example))

        with suppress(ViolationError):
            explore(self.strategy, test, self.count, seed, Phase.shrink)
        return start if self.smallest is None else self.smallest

    def _trial(self, example: T) -> Trial | None:
        key = self.key(example)
        if key in self._trials:
            return self._trials[key]
        size = max(1, self.size(example))
        if self.smallest is not None:
            self.shrinks -= round(size)
            if self.shrinks < 0:
                return None
        elif self._excess > self.count:
            return None
        self._excess += size - 1
        trial = self._trials[key] = self.attempt(example)
        if self.smallest is None:
            self.tried.append((example, trial.tally))
        return trial

    def _require(self, example: T, trial: Trial | None) -> None:
        if trial is not None and trial.tally.violations:
            self.smallest = example
            raise ViolationError(f"{self.claim_id} is false: {trial.tally.tightest}")


class Searchable(Claim[Input]):
    """A claim that a single case can refute. The audit and pytest drive the same search."""

    check: Callable[..., Checked]

    @property
    def home(self) -> ModuleType | None:
        """The module of its check."""
        return sys.modules.get(getattr(self.check, "__module__", ""))

    def searches(self, options: Options) -> int:
        """At most how many it gets. A climb can stall, so a new claim or a false one gets more."""
        more = 0 if self.id in catalogue(edition=self.edition) else MORE_IF_NEW
        more = MORE_IF_FALSE[options.profile.depth] if self.finding else more
        return options.profile.searches + more

    def examples(self, options: Options, usual: int) -> int:
        """In a search. A claim of ours that holds gets fewer, and `deep` searches it harder."""
        return usual if self.searches(options) > 1 else EXAMPLES_IF_KNOWN[options.profile.depth]

    @abstractmethod
    def trial(self, subject: Any) -> Trial:
        """Judge a run, or a check's arguments."""

    @abstractmethod
    def search(self, options: Options) -> Search[Any]:
        """A search that has not begun."""

    @abstractmethod
    def example(self, given: Input) -> Any:
        """A witness's input as one of the search's examples."""

    def shares_inputs_with(self, other: Claim[Any]) -> bool:
        """Whether the other's witnesses are examples for this claim too."""
        return type(other) is type(self)

    @abstractmethod
    def investigate(self, options: Options, first: Search[Any] | None = None) -> Plan[Result]:
        """The sweep and then the searches. pytest has already made the `first` of those."""
