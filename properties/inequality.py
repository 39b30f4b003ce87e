"""What a check returns: the two sides of one comparison, and where it was made."""

import math
import os
import sys
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from armswitch.arrays import Floats

Json: TypeAlias = Any

ROUNDING = 1e-9  # the one tolerance: sides this close, relative to their size, are equal

# While a claim is judged: the false comparisons that a user's code made and has not looked at.
UNUSED: "ContextVar[dict[int, Inequality] | None]" = ContextVar("unused", default=None)

_PACKAGE = f"{Path(__file__).parent}{os.sep}"
_TINY = 1e-300  # the least size of a side, so that 0 against 0 has margin 0
_HUGE = 1e307  # sides in arrays are cut to this, so that their difference is finite
_PLAIN = frozenset({int, float, bool, str})
_NUMBERS = (float, int, np.generic)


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
        """From failing, below 2. It is the margin, but keeps a slope where a side is 0 or less."""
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
    links = []
    for i in range(1, len(lines)):
        name = f"{what} line {i} ≤ line {i + 1}".strip()
        links.append(_tightest(lines[i - 1], "≤", lines[i], name, math.inf, {}))
    return links


def tightest(checked: Checked) -> Inequality | None:
    """The one that decides: a false one if any, else the tightest that could have failed."""
    if checked is None or isinstance(checked, Inequality):
        return checked
    made = [each for each in checked if each is not None]
    if unused := UNUSED.get():
        for each in made:
            unused.pop(id(each), None)
    return made[0] if len(made) == 1 else min(made, key=rank, default=None)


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
    numbers = isinstance(left, _NUMBERS) and isinstance(right, _NUMBERS)
    shape = () if numbers else np.broadcast(left, right).shape
    if 0 in shape:
        return None
    if not isinstance(trivial, _NUMBERS):
        trivial = np.asarray(trivial)
    index = 0
    if shape:
        left, right = np.asarray(left, float), np.asarray(right, float)
        if shape != (1,):
            index = _tightest_index(left, relation, right, trivial)
    if not numbers:
        left, right = _entry(left, shape, index), _entry(right, shape, index)
    places = {}
    for name, value in where.items():
        plain = type(value) in _PLAIN
        places[name.replace("_", " ")] = value if plain else _entry(value, shape, index)
    is_trivial = bool(right >= _entry(trivial, shape, index))
    made = Inequality(float(left), relation, float(right), what, places, is_trivial)
    failed = not _holds(relation, made.margin)
    by_a_user = failed and not sys._getframe(2).f_code.co_filename.startswith(_PACKAGE)
    if by_a_user and (unused := UNUSED.get()) is not None:
        unused[id(made)] = made
    return made


def _tightest_index(left: Floats, relation: str, right: Floats, trivial: Any) -> int:
    """The flat index of the first entry in the order of `rank`, with NaN before all."""
    size = np.maximum(np.abs(left), np.abs(right))
    moderate = size.max() <= _HUGE
    if moderate:
        margins = right - left
    else:
        margins = np.clip(right, -_HUGE, _HUGE) - np.clip(left, -_HUGE, _HUGE)
        np.minimum(size, _HUGE, out=size)
    margins /= np.maximum(size, _TINY, out=size)
    if relation == "=":
        margins = -np.abs(margins)
    if trivial is not math.inf or not moderate:  # no finite side reaches the default bound
        holds_trivially = (right >= trivial) & (margins >= 0)
        margins = margins + 4 * holds_trivially  # margins are at most 2, so these come last
    return int(margins.argmin())


def _entry(value: Any, shape: tuple[int, ...], index: int) -> Json:
    """`value` as plain data, with each array in it broadcast to `shape` and read at `index`."""
    if type(value) in _PLAIN:
        return value
    if isinstance(value, np.ndarray):
        if not value.ndim:
            return value.item()
        return (value if value.shape == shape else np.broadcast_to(value, shape)).item(index)
    if isinstance(value, (tuple, list)):
        return [item if type(item) in _PLAIN else _entry(item, shape, index) for item in value]
    return value.item() if isinstance(value, np.generic) else value


def _shown(value: Json) -> str:
    if isinstance(value, list):
        return "[" + ":".join(map(_shown, value)) + "]"
    if isinstance(value, float) and 1e3 <= abs(value) < 1e13:
        return f"{value:,.2f}".removesuffix(".00")
    if isinstance(value, float):
        return f"{value:.6g}"
    return f"{value:,}" if type(value) is int else str(value)
