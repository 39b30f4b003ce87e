"""Values that cannot be changed. All claims of a sweep share one run, so none may alter it."""

from types import MappingProxyType
from typing import Any, NoReturn, TypeVar

import numpy as np
from numpy.typing import NDArray

Scalar = TypeVar("Scalar", bound=np.generic)


class Frozen:
    """A base for classes whose attributes are set once, through `vars(self)`."""

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        kind = type(self).__name__
        raise AttributeError(f"cannot change {name!r}: all claims share this {kind}")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name)


def read_only(array: NDArray[Scalar]) -> NDArray[Scalar]:
    """A view of `array` that cannot be written to. The array itself stays as it was."""
    view = array.view()
    view.setflags(write=False)
    return view


def frozen(value: Any) -> Any:
    """`value` with read-only arrays, dictionaries and sets, and with tuples in place of lists."""
    if isinstance(value, np.ndarray):
        return read_only(value)
    if isinstance(value, dict):
        return MappingProxyType({key: frozen(item) for key, item in value.items()})
    if isinstance(value, set):
        return frozenset(value)
    if isinstance(value, list):
        value = tuple(value)
    if not isinstance(value, tuple) or _is_hashable(value):
        return value
    rebuild = getattr(value, "_make", tuple)  # a named tuple keeps its class
    return rebuild(map(frozen, value))


def _is_hashable(items: tuple[Any, ...]) -> bool:
    """A tuple that can be hashed holds no array, dictionary, set or list at any depth."""
    try:
        hash(items)
    except TypeError:
        return False
    return True
