"""Calling a claim's own code."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from hypothesis.errors import HypothesisDeprecationWarning, UnsatisfiedAssumption

from armswitch import InputError
from armswitch.loading import users_code
from properties.inequality import UNUSED, Checked, Inequality

T = TypeVar("T")

_ASSUMING = ContextVar("assuming", default=False)


def comparisons(claim_id: str, check: Callable[[], Checked]) -> list[Inequality]:
    """What a check returns or yields, as a list. It may not drop a comparison that is false."""
    unused: dict[int, Inequality] = {}
    token = UNUSED.set(unused)
    try:
        checked: Any = check()
        given = list(checked) if hasattr(checked, "__iter__") else [checked]
    finally:
        UNUSED.reset(token)
    made = [each for each in given if isinstance(each, Inequality)]
    if len(made) < len(given) and len(made) != sum(each is not None for each in given):
        raise InputError(f"claim {claim_id} must return at_most, below, equal, chain or None")
    if unused and all(each.holds for each in made):
        dropped = next(iter(unused.values()))
        raise InputError(
            f"claim {claim_id} made a false comparison and dropped it ({dropped}): "
            "return or yield each one, or read its .holds"
        )
    return made


@contextmanager
def assuming() -> Iterator[None]:
    """`assume` warns wherever a case is judged after Hypothesis has drawn it, but not in here."""
    token = _ASSUMING.set(True)
    try:
        with warnings.catch_warnings(action="ignore", category=HypothesisDeprecationWarning):
            yield
    finally:
        _ASSUMING.reset(token)


def guarded(claim_id: str, work: Callable[[], T], case: Callable[[], str], unmet: T) -> T:
    """`work()`, or `unmet` if it fails an `assume`. An error is one line that shows the `case`."""
    try:
        if _ASSUMING.get():
            return work()
        with assuming():
            return work()
    except UnsatisfiedAssumption:
        return unmet
    except (Exception, SystemExit):
        try:
            with users_code(f"claim {claim_id}"):
                raise
        except InputError as error:
            raise InputError(f"{error}. The case: {case():.1000}") from error.__cause__
