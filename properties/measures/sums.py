"""Sums over intervals of a run, set against their confidence radii."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from armswitch.arrays import Floats
from armswitch.compiled import kernel
from armswitch.radii import confidence, radius
from armswitch.settings import Settings
from properties.inequality import ROUNDING, Inequality, at_most
from properties.measures.intervals import search_spans, search_starts

KNOWN_LENGTHS = 2**14  # the searches remember C for intervals shorter than this


@kernel
def _accumulate(terms: Floats, sums: Floats) -> None:
    """`np.cumsum` into sums[1:], bit for bit: −0.0 is the one start that changes no term."""
    sums[0] = 0.0
    total = -0.0
    for step in range(len(terms)):
        total += terms[step]
        sums[step + 1] = total


def running(terms: ArrayLike) -> Floats:
    """Sums over the steps before 0, 1 … N, so that [i:j] sums to sums[j + 1] − sums[i]."""
    terms = np.ascontiguousarray(terms, np.float64)
    sums = np.empty(len(terms) + 1)
    _accumulate(terms, sums)
    return sums


def over(terms: ArrayLike, first: Any, last: Any) -> Floats:
    """The sum of `terms` over each interval [first:last]."""
    sums = running(terms)
    return np.asarray(sums[last + 1] - sums[first])


@lru_cache(maxsize=256)
def _known_confidences(union: float, horizon: int, delta: float) -> Floats:
    """The table that all searches with these parameters fill in and share."""
    return np.zeros(min(horizon + 1, KNOWN_LENGTHS))


_confidence = kernel(confidence)  # for one length, where NumPy takes ten times as long


class Sum(NamedTuple):
    """The sum of some terms over [first:last]."""

    amount: float
    first: int
    last: int

    @staticmethod
    def within(total: Floats, first: int, last: int) -> "Sum":
        """Read it from running sums."""
        return Sum(total.item(last + 1) - total.item(first), first, last)


class Radii:
    """`constant` · C_{n',n} (√weight ∨ C_{n',n}) on intervals, with C' if `primed`."""

    def __init__(self, settings: Settings, constant: float, weight: Floats, primed: bool = False):
        self.constant = constant
        self.weight = weight
        union = float(settings.arms ** (1 + primed))
        self._parameters = union, settings.horizon, settings.delta
        self._known = _known_confidences(*self._parameters)

    def of(self, first: Any, last: Any) -> Any:
        """The radius of [first:last]."""
        if type(first) is type(last) is int and first <= last:
            return self._of_one(first, last)
        c = confidence(last - first + 1, *self._parameters)
        return self.constant * radius(c, self.weight[last + 1] - self.weight[first])

    def worst(
        self, terms: ArrayLike, spans: ArrayLike, what: str, absolute: bool = False, **where: Any
    ) -> Inequality | None:
        """Sum ≤ radius, on the interval that comes closest within any [first, last] of `spans`."""
        found = self._closest(terms, spans, absolute, 0.0) or self._first_step(terms, spans)
        return None if found is None else self._compare(found, what, absolute, where)

    def worst_ending(self, terms: ArrayLike, first: int, what: str, **where: Any) -> Inequality:
        """The same among intervals that end where `terms`, which begin at step `first`, end."""
        total = running(terms)
        last = int(first) + len(total) - 2
        _, offset = search_starts(total, self.weight[first:], *self._parameters, self._known)
        start = int(first) + offset if offset >= 0 else last
        amount = total.item(-1) - total.item(start - first)
        where["interval"] = [start, last]
        return Inequality(amount, "≤", self._of_one(start, last), what, where)

    def _closest(
        self, terms: ArrayLike, spans: ArrayLike, absolute: bool, share: float
    ) -> Sum | None:
        """The sum that is the largest share of its radius, if any is more than `share`."""
        rows = np.ascontiguousarray(spans, np.int64).reshape(-1, 2)
        if not len(rows):
            return None
        terms = np.ascontiguousarray(terms, np.float64)
        total = np.empty(len(terms) + 1)
        above = share * self.constant
        _, first, last = search_spans(
            terms, total, self.weight, *self._parameters, self._known, rows, absolute, above
        )
        return Sum.within(total, first, last) if first >= 0 else None

    @staticmethod
    def _first_step(terms: ArrayLike, spans: ArrayLike) -> Sum | None:
        """What stands in where no sum is positive: the spans' first step, if they have one."""
        for first, last in np.asarray(spans, np.int64).reshape(-1, 2).tolist():
            if first <= last:
                return Sum.within(running(np.asarray(terms)[: first + 1]), first, first)
        return None

    def _compare(
        self, found: Sum, what: str, absolute: bool, where: dict[str, Any]
    ) -> Inequality | None:
        amount, first, last = found
        amount = abs(amount) if absolute else amount
        return at_most(amount, self._of_one(first, last), what, **where, interval=(first, last))

    def _of_one(self, first: int, last: int) -> float:
        """`of` for one interval, in Python's floats: a root and a product round as NumPy's do."""
        c = _confidence(last - first + 1, *self._parameters)
        weight = self.weight.item(last + 1) - self.weight.item(first)
        return float(self.constant * (c * max(math.sqrt(weight), c)))


class Contest:
    """Interval searches of which only the tightest result matters.

    Each looks only for intervals that come within `ROUNDING` of the least margin so far. One
    that finds none would have lost, so `tightest` picks from these results what it would pick
    from those of `Radii.worst`.
    """

    def __init__(self) -> None:
        self._share = 0.0  # of its radius, which a sum must exceed to stand a chance

    def worst(
        self,
        radii: Radii,
        terms: ArrayLike,
        spans: ArrayLike,
        what: str,
        absolute: bool = False,
        **where: Any,
    ) -> Inequality | None:
        """`radii.worst(…)`, or None if an earlier result of this contest is tighter."""
        if not self._share:
            found = radii.worst(terms, spans, what, absolute, **where)
        elif closest := radii._closest(terms, spans, absolute, self._share):
            found = radii._compare(closest, what, absolute, where)
        else:
            return None
        if found is not None and not found.trivial:
            margin = found.margin + ROUNDING
            self._share = max(self._share, 1 - margin if margin >= 0 else 1 / (1 + margin))
        return found

    def rules_out(self, radii: Radii, terms: ArrayLike, spans: ArrayLike) -> bool:
        """Whether an earlier result is tighter than sum ≤ radius on every interval of `spans`."""
        return self._share > 0 and radii._closest(terms, spans, False, self._share) is None
