"""Calling a claim's own code."""

import warnings
from collections.abc import Callable, Iterable
from typing import TypeVar

from hypothesis.errors import HypothesisDeprecationWarning, UnsatisfiedAssumption

from armswitch import InputError
from armswitch.loading import users_code
from properties.inequality import Checked, Inequality

T = TypeVar("T")


def comparisons(claim_id: str, checked: Checked) -> list[Inequality]:
    """What a check returned or yielded, as a list."""
    made = []
    for each in checked if isinstance(checked, Iterable) else [checked]:
        if isinstance(each, Inequality):
            made.append(each)
        elif each is not None:
            raise InputError(f"claim {claim_id} must return at_most, below, equal, chain or None")
    return made


def guarded(claim_id: str, work: Callable[[], T], case: Callable[[], str], unmet: T) -> T:
    """`work()`, or `unmet` if it fails an `assume`. An error is one line that shows the `case`."""
    try:
        with warnings.catch_warnings():
            # `assume` warns wherever a case is judged after Hypothesis has drawn it.
            warnings.simplefilter("ignore", HypothesisDeprecationWarning)
            return work()
    except UnsatisfiedAssumption:
        return unmet
    except (Exception, SystemExit):
        try:
            with users_code(f"claim {claim_id}"):
                raise
        except InputError as error:
            raise InputError(f"{error}. The case: {case():.1000}") from error.__cause__
