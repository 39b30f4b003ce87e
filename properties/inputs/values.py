"""The arguments of a claim about numbers, in the form in which a witness stores them.

A check gets its arguments from that form, so it sees the same values when a witness is replayed.
"""

from typing import Any

import numpy as np

from armswitch import InputError
from properties.work.records import Json


def stored(value: Any) -> Json:
    """JSON for a number, a text, or a list, tuple, array or dictionary of those."""
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, int | float | str):
        return value
    if isinstance(value, list):
        return [stored(item) for item in value]
    if isinstance(value, tuple):
        return {"$tuple": stored(list(value))}
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
        return {"$array": value.ravel().tolist(), "shape": value.shape, "type": value.dtype.name}
    if isinstance(value, dict):
        if all(isinstance(key, str) and not key.startswith("$") for key in value):
            return {key: stored(item) for key, item in value.items()}
        return {"$pairs": [stored(list(pair)) for pair in value.items()]}
    raise InputError(
        f"a witness cannot store a {type(value).__name__}: draw numbers, lists, tuples or arrays, "
        "and build it from those in the check"
    )


def restored(data: Json) -> Any:
    """A new copy of the value that was stored."""
    match data:
        case list():
            return [restored(item) for item in data]
        case {"$tuple": items}:
            return tuple(restored(items))
        case {"$array": entries, "shape": shape, "type": name}:
            return np.array(entries, name).reshape(shape)
        case {"$pairs": pairs}:
            return dict(restored(pairs))
        case dict():
            return {key: restored(item) for key, item in data.items()}
    return data


def plainest(value: Any) -> Any:
    """The value with lists for tuples and arrays, and with integers for whole floats."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [plainest(item) for item in value]
    if isinstance(value, dict):
        return {key: plainest(item) for key, item in value.items()}
    return int(value) if isinstance(value, float) and value.is_integer() else value
