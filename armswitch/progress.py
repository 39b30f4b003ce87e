"""Reporting the progress of a long run to a callback, such as a progress bar's."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_LISTENER: ContextVar[Callable[[float], None] | None] = ContextVar("listener", default=None)


def tell(share: float) -> None:
    """Report that this share of the current task, from 0 to 1, is done."""
    if listener := _LISTENER.get():
        listener(share)


@contextmanager
def listening(listener: Callable[[float], None] | None) -> Iterator[None]:
    """Within the block, call `listener` with each share that is reported."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


@contextmanager
def part(index: int, count: int) -> Iterator[None]:
    """Count the block's progress as part `index` of `count` equal parts of the current task."""
    outer = _LISTENER.get()
    with listening(outer and (lambda share: outer((index + share) / count))):
        yield
