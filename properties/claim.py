"""A claim, what is known against it, and how it is registered when it is declared."""

import inspect
import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum
from types import ModuleType
from typing import (
    Any,
    ClassVar,
    Generic,
    Literal,
    NamedTuple,
    TypeAlias,
    TypedDict,
    TypeVar,
    get_args,
)

from armswitch import Edition, InputError
from properties.inequality import Inequality
from properties.options import PROFILES, Options
from properties.result import Result, Verdict
from properties.work.records import Json, from_json
from properties.work.tasks import Plan

C = TypeVar("C", bound="Claim[Any]")
Input = TypeVar("Input")  # what the witnesses of a kind of claim hold

# How much the shorter profiles spend on a claim. `claims/scrutiny.toml` explains the last two.
Scrutiny: TypeAlias = Literal["thorough", "routine", "light"]

_REGISTER = "__armswitch_claims__"  # the name under which a module keeps the claims it declared
_UNAPPLIED = "__armswitch_unapplied__"  # the same, for decorators that decorated nothing
_numbers = itertools.count()


class Severity(StrEnum):
    """How much a refutation weighs. The heaviest comes first."""

    STATEMENT = "statement"  # a numbered statement is false, in a case that the paper uses
    PROOF = "proof"  # a real gap or error in a proof or a definition
    SLIP = "slip"  # any reader mends it at sight, or the paper never meets the case
    MISREADING = "misreading"  # the paper does not claim it, or only on an uncharitable reading


class JournalStatus(StrEnum):
    """What became of a fault in the journal version."""

    FIXED = "fixed"
    REMAINS = "remains"  # also for a fault that is new there
    GONE = "gone"  # the proof that had it was rewritten


@dataclass(frozen=True)
class Finding:
    """A fault of the printed text. It makes `refuted` the expected verdict, never the verdict."""

    fault: str  # why it is false, in a sentence
    repair: str  # the change to the text
    repaired: str  # the id of the claim that checks the repair, by itself
    consequence: str = ""  # for the paper's results, if any
    severity: Severity = Severity.PROOF
    cause: str = ""  # an id that findings of one cause share, as in `claims/causes.toml`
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
    scrutiny: Scrutiny


class Declaration(NamedTuple):
    """Where a claim was declared. A copy that has the same id shares it."""

    number: int  # later declarations have higher ones
    file: str
    id: str


@dataclass(frozen=True)
class Claim(ABC, Generic[Input]):
    """One statement. Each kind of claim, in `methods/`, says how its evidence is gathered."""

    id: str
    place: str  # in the paper
    statement: str
    _: KW_ONLY
    numbered: bool = False  # whether it is shown with the lemmas, and not with the steps of proofs
    in_paper: bool = True  # if not, a refutation is never held against the paper
    finding: Finding | None = None
    only: Edition | None = None  # the one edition that has it, unless both do
    variant: bool = False  # whether it is about Corollary 2's algorithm
    gaussian: bool = False  # whether it is about runs with Gaussian noise
    uses: Sequence[str] = ()  # the ids that its proof rests on
    scrutiny: Scrutiny = "thorough"
    edition: Edition = Edition.PREPRINT  # the one in which it is judged, which the catalogue sets
    declaration: Declaration = field(default=Declaration(-1, "", ""), repr=False, compare=False)

    method: ClassVar[str]
    best: ClassVar[Verdict] = Verdict.HELD  # the most that this method can say for a statement
    input_type: ClassVar[Any] = Any

    def __post_init__(self) -> None:
        """Register a new claim with the module that is being imported."""
        if self.declaration.file and self.declaration.id == self.id:
            return
        if self.only is None and self.edition != Edition.PREPRINT:  # `edition=` can only mean that
            object.__setattr__(self, "only", Edition.named(self.edition))
        self._require_well_formed()
        namespace = _running_module()
        declaration = Declaration(next(_numbers), namespace.get("__file__") or "<no file>", self.id)
        object.__setattr__(self, "declaration", declaration)
        namespace.setdefault(_REGISTER, []).append(self)

    def _require_well_formed(self) -> None:
        for name in ("id", "place", "statement"):
            if not isinstance(getattr(self, name), str) or not self.id:
                raise InputError(f"a claim's {name} must be text, not {getattr(self, name)!r:.40}")
        if isinstance(self.uses, str):
            raise InputError(f'claim {self.id}: uses must be a list, such as ["{self.uses}"]')
        if self.only and Edition.named(self.only) == Edition.JOURNAL_13 and not self.variant:
            raise InputError(f"claim {self.id}: for journal-13, also pass variant=True")
        if self.scrutiny not in get_args(Scrutiny):
            raise InputError(f"claim {self.id}: scrutiny must be thorough, routine or light")

    @abstractmethod
    def investigate(self, options: Options) -> Plan[Result]:
        """Ask for the work that it takes, and return the verdict."""

    def replay(self, given: Input, implementation: str | None = None) -> Inequality | None:
        """The decisive comparison for a witness's input, computed afresh, if there is one."""
        return None

    def is_in(self, edition: Edition) -> bool:
        """Whether an audit of this edition judges it."""
        return self.only is None or Edition.named(self.only).published == edition.published

    def depth(self, options: Options) -> int:
        """The index, in a `ByProfile`, of the sizes of its own searches and samples."""
        if self.scrutiny == "light" and options.profile == PROFILES["standard"]:
            return PROFILES["quick"].depth
        return options.profile.depth

    def read(self, stored: Json) -> Input:
        """A witness's input, from its JSON."""
        given: Input = from_json(self.input_type, stored)
        return given

    def describe(self, given: Input) -> str:
        """A witness's input in a line."""
        if isinstance(given, Mapping):
            return ", ".join(f"{name} = {value}" for name, value in given.items())
        return str(given)

    def reproduced(self, found: Inequality | None) -> Inequality:
        """Insist that the replay of a case which has just failed gave a false comparison."""
        if found is None or found.holds:
            raise InputError(
                f"{self.id} failed once and not again: it must depend on the case alone"
            )
        return found

    def test_count(self, options: Options) -> int:
        """The most statistical tests that an audit makes which could refute it."""
        return 0

    @property
    def needs(self) -> str:
        """What a case must do to count as exercised."""
        return "its premise is met"

    @property
    def expected(self) -> Verdict:
        """`refuted` for a known fault, and otherwise the best that the method can say."""
        return Verdict.REFUTED if self.finding else self.best


def _running_module() -> dict[str, Any]:
    """The globals of the innermost module whose top-level code is running."""
    frame = inspect.currentframe()
    while frame and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    return frame.f_globals if frame else {}


def declaring(id: str, make: Callable[[Any], C]) -> Callable[[Any], C]:
    """A decorator that declares a claim. A module that never applies it is refused."""
    unapplied = _running_module().setdefault(_UNAPPLIED, {})

    def decorate(function: Any) -> C:
        unapplied.pop(decorate, None)
        return make(function)

    unapplied[decorate] = id
    return decorate


def claims_of(module: ModuleType) -> list[Claim[Any]]:
    """The claims that a module declared, named or not, and those that it imported by name.

    Where it names a changed copy of a claim and not the original, the copy is the one it means.
    """
    if unapplied := list(vars(module).get(_UNAPPLIED, {}).values()):
        raise InputError(f"{module.__file__}: {unapplied[0]} has no function: is its @ missing?")
    named = {id(value): value for value in vars(module).values() if isinstance(value, Claim)}
    with_names = {claim.declaration for claim in named.values()}
    unnamed = [c for c in vars(module).get(_REGISTER, ()) if c.declaration not in with_names]
    return sorted([*named.values(), *unnamed], key=lambda claim: claim.declaration)


def statement_of(function: Any) -> str:
    """The first paragraph of a docstring, on one line."""
    return " ".join((function.__doc__ or function.__name__).split("\n\n")[0].split())
