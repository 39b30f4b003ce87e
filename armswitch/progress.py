"""How far a long run has got, for whoever listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_LISTENER: ContextVar[Callable[[float], None] | None] = ContextVar("listener", default=None)


def tell(share: float) -> None:
    """Say that this share of the work in hand is done."""
    if listener := _LISTENER.get():
        listener(share)


@contextmanager
def listening(listener: Callable[[float], None] | None) -> Iterator[None]:
    """Within the block, `listener` hears each share."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


@contextmanager
def part(index: int, count: int) -> Iterator[None]:
    """The block is one of `count` equal parts of the work in hand."""
    outer = _LISTENER.get()
    with listening(outer and (lambda share: outer((index + share) / count))):
        yield
