"""What a check returns: the two sides of one comparison, and where it was made."""

import math
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from armswitch.arrays import Floats

Json: TypeAlias = Any

ROUNDING = 1e-9  # the one tolerance: sides this close, relative to their size, are equal

# While a claim is judged, this holds the false comparisons that it has made and not looked at.
UNUSED: "ContextVar[dict[int, Inequality] | None]" = ContextVar("unused", default=None)

_TINY = 1e-300  # the least size of a side, so that 0 against 0 has margin 0
_HUGE = 1e307  # sides in arrays are cut to this, so that their difference is finite


@dataclass(frozen=True)
class Inequality:
    """`left` `relation` `right`. Make one with `at_most`, `below` or `equal`."""

    left: float
    relation: str
    right: float
    what: str  # the comparison in words or symbols
    where: dict[str, Json] = field(default_factory=dict)  # arm, interval and the like
    trivial: bool = False  # true if it could not have failed
    # (right − left) over the larger side: 1 is all slack, 0 is tight, below 0 is false.
    margin: float = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        room = self.right - self.left
        size = max(abs(self.left), abs(self.right), _TINY)
        margin = math.copysign(1, room) if size == math.inf else room / size
        if self.relation == "=":
            margin = 0.0 - abs(margin)  # 0.0 when equal, where negation would give −0.0
        object.__setattr__(self, "margin", -2.0 if math.isnan(room) else margin)

    @property
    def distance(self) -> float:
        """How far it is from failing, which a search tries to lower.

        It is the margin, except where a side is 0 or less. The margin is 1 or more there however
        near the sides are, so the distance goes on from 1 towards 2 with their difference.
        """
        room = self.right - self.left
        margin = self.margin
        return margin if margin < 1 or room == math.inf else 1 + room / (1 + room)

    @property
    def holds(self) -> bool:
        """Whether it is true. NaN on either side is false."""
        if (unused := UNUSED.get()) is not None:
            unused.pop(id(self), None)
        return _holds(self.relation, self.margin)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a comparison has no truth value, since `and`, `or`, `not` and `if` would lose one: "
            "return several as a list, or read .holds"
        )

    def __str__(self) -> str:
        places = ", ".join(f"{name} {_shown(value)}" for name, value in self.where.items())
        sides = f"left side {_shown(self.left)}, right side {_shown(self.right)}"
        return f"{self.what}: {sides}" + (f" ({places})" if places else "")


Checked: TypeAlias = Inequality | Iterable[Inequality | None] | None  # what a check returns
Checks: TypeAlias = Iterator[Inequality | None]  # what it returns if it yields


def at_most(
    left: ArrayLike,
    right: ArrayLike,
    what: str = "left ≤ right",
    *,
    trivial: ArrayLike = math.inf,
    **where: Any,
) -> Inequality | None:
    """left ≤ right. Given arrays, the tightest entry; given empty ones, None.

    `trivial` is a bound that `left` meets anyway. A right side that is no better tests nothing.
    """
    return _tightest(left, "≤", right, what, trivial, where)


def below(
    left: ArrayLike, right: ArrayLike, what: str = "left < right", **where: Any
) -> Inequality | None:
    """left < right, strictly."""
    return _tightest(left, "<", right, what, math.inf, where)


def equal(
    left: ArrayLike, right: ArrayLike, what: str = "left = right", **where: Any
) -> Inequality | None:
    """left = right."""
    return _tightest(left, "=", right, what, math.inf, where)


def chain(*lines: float, what: str = "") -> list[Inequality | None]:
    """A display `a ≤ b ≤ c …`, link by link."""
    return [
        at_most(upper, lower, f"{what} line {number} ≤ line {number + 1}".strip())
        for number, (upper, lower) in enumerate(pairwise(lines), 1)
    ]


def tightest(checked: Checked) -> Inequality | None:
    """The comparison that decides: the most false, or else the tightest that could have failed."""
    if checked is None or isinstance(checked, Inequality):
        return checked
    made = [each for each in checked if each is not None]
    if unused := UNUSED.get():
        for each in made:
            unused.pop(id(each), None)
    return min(made, key=rank, default=None)


def rank(inequality: Inequality) -> tuple[bool, bool, float]:
    """The key that sorts false before true, true but trivial last, and otherwise by margin."""
    holds = _holds(inequality.relation, inequality.margin)
    return holds, holds and inequality.trivial, inequality.margin


def _holds(relation: str, margin: float) -> bool:
    return margin > 0 if relation == "<" else margin >= -ROUNDING


def _tightest(
    left: Any, relation: str, right: Any, what: str, trivial: Any, where: dict[str, Any]
) -> Inequality | None:
    """Compare two numbers, or two arrays at their tightest entry."""
    shape = np.broadcast(left, right).shape
    if 0 in shape:
        return None
    trivial = np.asarray(trivial)
    index = 0
    if shape:
        left = np.asarray(left, float)
        right = np.asarray(right, float)
        index = _tightest_index(left, relation, right, trivial)
    left = _entry(left, shape, index)
    right = _entry(right, shape, index)
    places = {name.replace("_", " "): _entry(value, shape, index) for name, value in where.items()}
    is_trivial = bool(right >= _entry(trivial, shape, index))
    made = Inequality(float(left), relation, float(right), what, places, is_trivial)
    unused = UNUSED.get()
    if unused is not None and not _holds(relation, made.margin):
        unused[id(made)] = made
    return made


def _tightest_index(left: Floats, relation: str, right: Floats, trivial: Any) -> int:
    """The flat index of the first entry in the order of `rank`, with NaN before all."""
    size = np.maximum(np.abs(left), np.abs(right)).clip(_TINY, _HUGE)
    margins = (right.clip(-_HUGE, _HUGE) - left.clip(-_HUGE, _HUGE)) / size
    if relation == "=":
        margins = -np.abs(margins)
    holds_trivially = (right >= trivial) & (margins >= 0)
    return int(np.where(holds_trivially, margins + 4, margins).argmin())  # margins are at most 2


def _entry(value: Any, shape: tuple[int, ...], index: int) -> Json:
    """`value` as plain data, with each array in it broadcast to `shape` and read at `index`."""
    if isinstance(value, np.ndarray) and value.ndim:
        return np.broadcast_to(value, shape).item(index)
    if isinstance(value, np.ndarray | np.generic):
        return value.item()
    if isinstance(value, tuple | list):
        return [_entry(item, shape, index) for item in value]
    return value


def _shown(value: Json) -> str:
    if isinstance(value, list):
        return "[" + ":".join(map(_shown, value)) + "]"
    if isinstance(value, float) and 1e3 <= abs(value) < 1e13:
        return f"{value:,.2f}".removesuffix(".00")
    if isinstance(value, float):
        return f"{value:.6g}"
    return f"{value:,}" if type(value) is int else str(value)
