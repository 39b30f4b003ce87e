"""Sums over intervals of a run, set against their confidence radii."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from armswitch.arrays import Floats
from armswitch.radii import confidence, radius
from armswitch.settings import Settings
from properties.inequality import ROUNDING, Inequality, at_most, tightest
from properties.measures.frozen import read_only
from properties.measures.kernels.intervals import RadiusInputs, search_spans, search_starts

TABULATED_LENGTHS = 2**14  # the searches remember C for intervals shorter than this


def running(terms: ArrayLike) -> Floats:
    """Sums over the steps before 0, 1 … N, so that [i:j] sums to sums[j + 1] − sums[i]."""
    terms = np.asarray(terms, np.float64)
    sums = np.empty(len(terms) + 1)
    sums[0] = 0
    terms.cumsum(out=sums[1:])
    return sums


def over(terms: ArrayLike, first: Any, last: Any) -> Floats:
    """The sum of `terms` over each interval [first:last]."""
    sums = running(terms)
    return np.asarray(sums[last + 1] - sums[first])


class Radii:
    """`constant` · C_{n',n} (√weight ∨ C_{n',n}) on intervals, with C' if `primed`.

    `weight` holds running sums, from which the weight of any interval is read.
    """

    def __init__(self, settings: Settings, constant: float, weight: Floats, primed: bool = False):
        self.constant = constant
        self.weight = read_only(np.ascontiguousarray(weight, np.float64))
        union = settings.arms**2 if primed else settings.arms
        self._parameters = float(union), int(settings.horizon), float(settings.delta)
        table = _confidence_table(*self._parameters)
        self._inputs = RadiusInputs(self.weight, *self._parameters, table)

    def of(self, first: Any, last: Any) -> Any:
        """The radius of [first:last], for one interval or for arrays of them."""
        c = confidence(last - first + 1, *self._parameters)
        return self.constant * radius(c, self.weight[last + 1] - self.weight[first])

    def worst(
        self, terms: ArrayLike, spans: ArrayLike, what: str, absolute: bool = False, **where: Any
    ) -> Inequality | None:
        """Sum ≤ radius, on the interval that comes closest within any [first, last] of `spans`."""
        return _tightest_above(IntervalSearch(self, terms, spans, what, where, absolute), 0.0)

    def worst_ending(self, terms: ArrayLike, first: int, what: str, **where: Any) -> Inequality:
        """Sum ≤ radius, on the interval that comes closest among those that end with `terms`.

        The terms are those of the steps from `first` on.
        """
        total = running(terms)
        amount, unit_radius, start = search_starts(total, self._inputs, int(first))
        where["interval"] = [start, int(first) + len(total) - 2]
        return Inequality(amount, "≤", self.constant * unit_radius, what, where)


@lru_cache(maxsize=256)
def _confidence_table(union: float, horizon: int, delta: float) -> Floats:
    """The table of C by length, which all searches with these parameters fill in and share."""
    return np.zeros(min(horizon + 1, TABULATED_LENGTHS))


class IntervalSearch(NamedTuple):
    """The statement that the sum of `terms` is at most the radius, on all intervals in `spans`."""

    radii: Radii
    terms: ArrayLike  # one a step, from step 0
    spans: ArrayLike  # rows of a first and a last step
    what: str
    where: Mapping[str, Any] = MappingProxyType({})
    absolute: bool = False  # whether it is the sum's absolute value that is bounded


def tightest_interval(searches: Iterable[IntervalSearch]) -> Inequality | None:
    """The tightest comparison on any interval of any search, or None if there is no interval.

    It is what `tightest` picks from each search's `Radii.worst`. It takes less time, because later
    searches look only for intervals that come within `ROUNDING` of the least margin so far.
    """
    results = []
    ratio_to_beat = 0.0
    for search in searches:
        found = _tightest_above(search, ratio_to_beat)
        results.append(found)
        if found is not None and not found.trivial:
            margin = found.margin + ROUNDING
            ratio = 1 - margin if margin >= 0 else 1 / (1 + margin)
            ratio_to_beat = max(ratio_to_beat, ratio)
    return tightest(results)


def _tightest_above(search: IntervalSearch, ratio: float) -> Inequality | None:
    """The search's tightest comparison, among those whose sum / radius is above `ratio`.

    If `ratio` is 0 and no sum is positive, the first step of the spans stands in.
    """
    radii = search.radii
    terms = read_only(np.ascontiguousarray(search.terms, np.float64))
    spans = np.array(search.spans, np.int64, order="C").reshape(-1, 2)
    amount, unit_radius, first, last = search_spans(
        terms, radii._inputs, spans, bool(search.absolute), float(ratio * radii.constant)
    )
    if first < 0:
        return None
    left = abs(amount) if search.absolute else amount
    right = radii.constant * unit_radius
    return at_most(left, right, search.what, **search.where, interval=(first, last))
