"""The values that a statement about numbers ranges over: how to draw one, and how to know one.

A witness file can hold anything, so a check is called only on values of its domain. Domains stop
where a check would overflow or take long, which is far beyond what is drawn.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from hypothesis import strategies as st

from adversaries.support.pieces import POSITIONS, magnitudes


class Domain(NamedTuple):
    """A strategy, and a test that accepts at least whatever it draws."""

    drawn: st.SearchStrategy[Any]
    contains: Callable[[Any], bool]


def whole(first: int, last: float, *, least: int | None = None, most: float = 1e18) -> Domain:
    """Whole numbers from `least` (or `first`) to `most`, drawn from `first` to `last`."""
    start = first if least is None else least
    if last - first <= POSITIONS:
        drawn = st.integers(first, int(last))
    else:
        drawn = magnitudes(max(first, 0.4), last).map(round)
    return Domain(drawn, lambda x: type(x) is int and start <= x <= most)


def positive(first: float, last: float, *, most: float = 1e30) -> Domain:
    """Positive numbers up to `most`, drawn from `first` to `last` and shrinking to `first`."""
    return Domain(magnitudes(first, last), lambda x: type(x) in (int, float) and 1e-30 <= x <= most)


def lists(item: Domain, shortest: int, longest: int, *, most: int = 1000) -> Domain:
    """Lists of `shortest` to `most` items, drawn with up to `longest`."""
    return Domain(
        st.lists(item.drawn, min_size=shortest, max_size=longest),
        lambda xs: type(xs) is list and shortest <= len(xs) <= most and all(map(item.contains, xs)),
    )


def records(**fields: Domain) -> Domain:
    """Objects with exactly these fields."""
    return Domain(
        st.fixed_dictionaries({name: field.drawn for name, field in fields.items()}),
        lambda x: (
            type(x) is dict
            and x.keys() == fields.keys()
            and all(field.contains(x[name]) for name, field in fields.items())
        ),
    )


def either(*domains: Domain) -> Domain:
    """The values of any of `domains`."""
    return Domain(
        st.one_of([domain.drawn for domain in domains]),
        lambda x: any(domain.contains(x) for domain in domains),
    )
