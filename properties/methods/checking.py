"""Calling a claim's own code, so that its mistakes are reported in a line."""

from collections.abc import Callable, Iterable

from armswitch import InputError
from armswitch.loading import users_code
from properties.claim import Tally
from properties.inequality import Checked, Inequality


def comparisons(claim_id: str, checked: Checked) -> list[Inequality]:
    """What a check returned or yielded, as a list."""
    made = list(checked) if isinstance(checked, Iterable) else [checked]
    if not all(each is None or isinstance(each, Inequality) for each in made):
        raise InputError(f"claim {claim_id} must return at_most, below, equal, chain or None")
    return [each for each in made if each is not None]


def guarded(claim_id: str, judge: Callable[[], Tally]) -> Tally:
    """`judge()`, with whatever it raises blamed on the claim."""
    with users_code(f"claim {claim_id}"):
        return judge()
