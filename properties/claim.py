"""A claim, what is known against it, and the evidence on which it gets its verdict."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import StrEnum
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypedDict, TypeVar

from armswitch import InputError
from armswitch.edition import Edition
from properties.inequality import ROUNDING, Inequality, rank
from properties.options import Options
from properties.work.records import Json, from_json
from properties.work.tasks import Plan

Input = TypeVar("Input")  # what a method's witnesses hold

# Distances lie between −2 and 2. These put cases of each kind below all those of a better kind.
_NOT_EXERCISED = -3.0
_NOTHING_COMPARED = -6.0
_PREMISE_FAILED = -9.0


class Verdict(StrEnum):
    """How a statement is known."""

    PROVED = "proved"  # a solver or exhaustive search settled it, within stated bounds
    HELD = "held"  # exercised and never violated: evidence, not proof
    REFUTED = "refuted"  # a witness reproduces a violation
    VACUOUS = "vacuous"  # the premise was never met, or the bound was trivial
    INCONCLUSIVE = "inconclusive"  # exercised, but the sample cannot decide
    # These three are declared, for steps that no program here can check.
    ARGUED = "argued"  # there is an argument in words
    CITED = "cited"  # it is a published result
    OPEN = "open"  # a gap, with no known counterexample

    @property
    def checked(self) -> bool:
        """Whether a program had a part in it."""
        return self not in (Verdict.ARGUED, Verdict.CITED, Verdict.OPEN)


@dataclass(frozen=True)
class Tally:
    """Counts of cases, and the case that came closest to failing or failed worst."""

    cases: int = 0
    exercised: int = 0
    violations: int = 0
    premise_failed: int = 0
    silent: int = 0  # the check compared nothing
    trivial: int = 0  # nothing that it compared could have failed
    tightest: Inequality | None = None
    at: int = 0  # the place of `tightest` among the tallies that this one is the total of
    closeness: float = _NOTHING_COMPARED  # what a search raises; near 0 when nearly false
    sloped: bool = False  # whether `closeness` comes from a comparison with room in it

    @staticmethod
    def of(*made: Inequality | None, exercised: bool = True) -> "Tally":
        """One case whose premise held, from its comparisons.

        An equality, or a link that is exactly tight, says nothing of where a violation may be. So
        closeness is minus the distance of the tightest other comparison, if there is one.
        """
        ranked = [each for each in made if each is not None]
        if not ranked:
            return _SILENT
        if len(ranked) > 1:
            ranked.sort(key=rank)
        decisive = ranked[0]
        holds = decisive.holds
        slope: Inequality | None = decisive
        if abs(decisive.margin) <= ROUNDING:
            slope = next((each for each in ranked if abs(each.margin) > ROUNDING), None)
            slope = None if slope is not None and slope.trivial else slope
        sloped = slope is not None
        distance = (decisive if slope is None else slope).distance
        if holds and (decisive.trivial or not exercised):
            closeness = _NOT_EXERCISED - distance
            return Tally(cases=1, trivial=int(exercised), closeness=closeness, sloped=sloped)
        violations = int(not holds)
        return Tally(1, 1, violations, tightest=decisive, closeness=-distance, sloped=sloped)

    @staticmethod
    def total(tallies: Iterable["Tally"]) -> "Tally":
        """All of `tallies` as one."""
        parts = list(tallies)
        ranks = {i: rank(t.tightest) for i, t in enumerate(parts) if t.tightest is not None}
        at = min(ranks, key=ranks.__getitem__, default=0)
        return Tally(
            cases=sum(part.cases for part in parts),
            exercised=sum(part.exercised for part in parts),
            violations=sum(part.violations for part in parts),
            premise_failed=sum(part.premise_failed for part in parts),
            silent=sum(part.silent for part in parts),
            trivial=sum(part.trivial for part in parts),
            tightest=parts[at].tightest if ranks else None,
            at=at,
            closeness=max((part.closeness for part in parts), default=_NOTHING_COMPARED),
        )

    def why_vacuous(self, condition: str) -> str:
        """What became of the cases, if none was exercised. `condition` is what counts one."""
        idle = self.cases - self.premise_failed - self.silent - self.trivial
        reasons = {
            "the premise failed": self.premise_failed,
            "the check returned None": self.silent,
            "the bound was no better than the trivial one": self.trivial,
            f"the case did not count, as it does only if {condition}": idle,
        }
        told = [f"in {count:,} {reason}" for reason, count in reasons.items() if count]
        return "" if self.exercised else f"Of {self.cases:,} cases, {'; '.join(told)}."

    @property
    def margin(self) -> float:
        """The tightest comparison's margin, or infinity if nothing was exercised."""
        return math.inf if self.tightest is None else self.tightest.margin

    @property
    def violation(self) -> Inequality | None:
        """The comparison that failed worst, if any failed."""
        return self.tightest if self.violations else None

    def verdict(self, best: Verdict = Verdict.HELD) -> Verdict:
        """The verdict on a statement that must hold in every case."""
        return Verdict.REFUTED if self.violations else best if self.exercised else Verdict.VACUOUS


PREMISE_FAILED = Tally(cases=1, premise_failed=1, closeness=_PREMISE_FAILED)
_SILENT = Tally(cases=1, silent=1)


class Label(NamedTuple):
    """Text for a reader, and its short form for a table."""

    full: str = ""
    short: str = ""


@dataclass(frozen=True)
class Counterexample:
    """What a witness file holds."""

    input: Any  # what the claim's `replay` takes
    violation: Inequality


@dataclass(frozen=True)
class NoFigures:
    """The `data` of a result whose counts say everything."""


@dataclass(frozen=True)
class Result:
    """A verdict with its evidence."""

    verdict: Verdict
    tally: Tally
    regime: Label  # where the evidence comes from
    evidence: Label = field(default_factory=Label)  # what the counts do not say
    counterexample: Counterexample | None = None
    by_regime: Mapping[str, Tally] = field(default_factory=dict)
    by_adversary: Mapping[str, Tally] = field(default_factory=dict)
    data: Any = NoFigures()  # the method's own record of the figures behind `evidence`
    why_vacuous: str = ""  # if the method can say more than what the claim `needs`


class Severity(StrEnum):
    """What a refutation weighs, the heaviest first."""

    STATEMENT = "statement"  # a numbered statement is false
    PROOF = "proof"  # a real gap or error in a proof or a definition
    SLIP = "slip"  # any reader mends it at sight
    MISREADING = "misreading"  # the paper does not claim it, or only on an uncharitable reading


class JournalStatus(StrEnum):
    """What became of a fault in the journal version."""

    FIXED = "fixed"
    REMAINS = "remains"  # also for one that is new there
    GONE = "gone"  # with a proof that was rewritten


@dataclass(frozen=True)
class Finding:
    """A fault of the printed text. It makes `refuted` the expected verdict, never the verdict."""

    fault: str  # why it is false, in a sentence
    repair: str  # the change to the text
    repaired: str  # the id of the claim that checks the repair, by itself
    consequence: str = ""  # for the paper's results, if any
    severity: Severity = Severity.PROOF
    cause: str = ""  # an id that findings of one cause share; `paper.toml` names the paper's
    journal: JournalStatus = JournalStatus.REMAINS


class About(TypedDict, total=False):
    """The keywords that every way of declaring a claim takes. `Claim` explains them."""

    numbered: bool
    in_paper: bool
    finding: Finding
    only: Edition
    variant: bool
    gaussian: bool
    uses: Sequence[str]


@dataclass(frozen=True)
class Claim(ABC, Generic[Input]):
    """One statement. Each file in `methods` gives one way to judge it."""

    id: str
    place: str  # in the paper
    statement: str
    _: KW_ONLY
    numbered: bool = False  # shown with the theorems and lemmas, not with the steps of proofs
    in_paper: bool = True  # if not, a refutation is never held against the paper
    finding: Finding | None = None
    only: Edition | None = None  # or else both editions have it, and it has the preprint's numbers
    variant: bool = False  # whether it is about Corollary 2's algorithm
    gaussian: bool = False  # whether it is about runs with Gaussian noise
    uses: Sequence[str] = ()  # the ids that its proof rests on, in whichever edition has them
    adopts: str = ""  # the id of a repair of the preprint that is the journal's text
    edition: Edition = Edition.PREPRINT  # the catalogue sets it

    method: ClassVar[str]
    best: ClassVar[Verdict] = Verdict.HELD  # the most that this method can say for a statement
    input_type: ClassVar[Any]

    @abstractmethod
    def investigate(self, options: Options) -> Plan[Result]:
        """Ask for the work that it takes, and return the verdict."""

    @abstractmethod
    def replay(self, given: Input, implementation: str | None = None) -> Inequality | None:
        """Compute afresh the decisive comparison for a counterexample's input."""

    def in_journal(self) -> Self:
        """The same claim about the journal's algorithm."""
        return replace(self, edition=Edition.JOURNAL)

    def read(self, stored: Json) -> Input:
        """A counterexample's input, from a file."""
        given: Input = from_json(self.input_type, stored)
        return given

    def describe(self, given: Input) -> str:
        """A counterexample's input in a line."""
        if isinstance(given, Mapping):
            return ", ".join(f"{name} = {value}" for name, value in given.items())
        return str(given)

    def reproduced(self, found: Inequality | None) -> Inequality:
        """`found`, which the replay of a case that has just failed must give."""
        if found is None or found.holds:
            raise InputError(
                f"{self.id} failed once and not again: it must depend on the case alone"
            )
        return found

    def test_count(self, options: Options) -> int:
        """At most how many statistical tests that could refute it an audit makes."""
        return 0

    @property
    def needs(self) -> str:
        """What a case must do to count as exercised."""
        return "its premise is met"

    @property
    def expected(self) -> Verdict:
        """`refuted` for a known fault, and else the best that the method can say."""
        return Verdict.REFUTED if self.finding else self.best


def statement_of(function: Any) -> str:
    """The first paragraph of a docstring, on one line."""
    return " ".join((function.__doc__ or function.__name__).split("\n\n")[0].split())
