"""The search for a case that refutes a claim: a sweep, then climbs, and then a small witness."""

import math
import sys
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from types import ModuleType
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from properties.claim import Claim, Input
from properties.inequality import Checked, Inequality
from properties.methods.checking import claim_task
from properties.methods.climb import Climb, ClimbResult
from properties.options import ByProfile, Options
from properties.result import Counterexample, Result, Tally
from properties.work.tasks import Plan, Task, ask, seed_for

Origin = TypeVar("Origin")  # where a kind of claim takes its cases from


class Budget(NamedTuple):
    """How hard a claim is searched. The n-th climb has n times the examples of the first."""

    climbs: int  # at most; there are several because one can stall
    runs: int  # in the first climb, for a claim about runs
    numbers: int  # in the first climb, for a claim about numbers
    gives_up_below: float = -math.inf  # the closeness at which no second climb is made


BUDGETS = {
    "thorough": ByProfile(
        quick=Budget(climbs=5, runs=30, numbers=60),
        standard=Budget(climbs=5, runs=100, numbers=200),
        deep=Budget(climbs=7, runs=300, numbers=600),
    ),
    "routine": ByProfile(
        quick=Budget(climbs=1, runs=20, numbers=80),
        standard=Budget(climbs=1, runs=60, numbers=200),
        deep=Budget(climbs=3, runs=300, numbers=600),
    ),
    "light": ByProfile(
        quick=Budget(climbs=1, runs=20, numbers=80),
        standard=Budget(climbs=1, runs=20, numbers=150),
        deep=Budget(climbs=3, runs=300, numbers=600),
    ),
    # In a narrowed audit many known faults are out of the chosen families' reach.
    "known to be false": ByProfile(
        quick=Budget(climbs=2, runs=30, numbers=60, gives_up_below=-0.5),
        standard=Budget(climbs=9, runs=100, numbers=200, gives_up_below=-0.5),
        deep=Budget(climbs=11, runs=300, numbers=600, gives_up_below=-0.5),
    ),
}


class SearchedClaim(Claim[Input], Generic[Input, Origin]):
    """A claim that a single case can refute."""

    check: Callable[..., Checked]
    plays_runs: ClassVar[bool]

    def investigate(self, options: Options) -> Plan[Result]:
        swept = yield from self.sweep(options)
        tallies = dict(swept)
        budget = self.budget(options)
        climbed = None
        for index in range(budget.climbs):
            so_far = Tally.total(tallies.values())
            out_of_reach = self.plays_runs and so_far.closeness < budget.gives_up_below
            if so_far.violations or (climbed and out_of_reach):
                break
            origins = self.promising(swept, index)
            climbed = yield from ask(self.climb_task(options, origins, index))
            for origin, tally in zip(origins, climbed.tallies, strict=True):
                tallies[origin] = Tally.total([tallies[origin], tally])
        return (yield from self.result(options, swept, tallies, climbed))

    def result(
        self,
        options: Options,
        swept: dict[Origin, Tally],
        tallies: dict[Origin, Tally],
        climbed: ClimbResult | None,
    ) -> Plan[Result]:
        """The verdict from all the `tallies`, with a small witness if a case failed."""
        result = self.summary(tallies)
        if not result.tally.violations:
            return result
        given = yield from self.small_witness(options, swept, climbed)
        violation = yield from ask(claim_task(options, self.violation, given))
        return replace(result, counterexample=Counterexample(given, violation))

    def budget(self, options: Options) -> Budget:
        """Its row of `BUDGETS`, in the audit's profile."""
        row = "known to be false" if self.finding else self.scrutiny
        return BUDGETS[row][options.profile.depth]

    def climb_task(self, options: Options, origins: list[Origin], index: int) -> Task[ClimbResult]:
        """The task of one climb."""
        seconds = 1 if self.plays_runs else 0.2
        arguments = options, origins, index
        return claim_task(
            options, self.climbed, *arguments, seconds=seconds, compiled=self.plays_runs
        )

    def climbed(self, options: Options, origins: list[Origin], index: int) -> ClimbResult:
        """What one climb shows."""
        return self.climb(options, origins, index).run()

    def climb_seed(self, options: Options, index: int) -> int:
        """Each climb has a seed of its own."""
        return seed_for(options.seed, self.id, index)

    @property
    def module(self) -> ModuleType | None:
        """The module of its check."""
        return sys.modules.get(getattr(self.check, "__module__", ""))

    def violation(self, given: Any) -> Inequality:
        """The false comparison of a witness that has just been found."""
        return self.reproduced(self.replay(given, getattr(given, "implementation", None)))

    @abstractmethod
    def sweep(self, options: Options) -> Plan[dict[Origin, Tally]]:
        """Its tally on each origin of cases, before any climb."""

    @abstractmethod
    def promising(self, swept: dict[Origin, Tally], index: int) -> list[Origin]:
        """The origins from which climb number `index` draws."""

    @abstractmethod
    def climb(self, options: Options, origins: Sequence[Origin], index: int) -> Climb[Input]:
        """Climb number `index`, before it has begun."""

    @abstractmethod
    def summary(self, tallies: dict[Origin, Tally]) -> Result:
        """The result, as yet with no witness."""

    @abstractmethod
    def small_witness(
        self, options: Options, swept: dict[Origin, Tally], climbed: ClimbResult | None
    ) -> Plan[Input]:
        """A small input that fails: from the last climb, or from the sweep if there was none."""
