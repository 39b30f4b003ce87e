"""Typed records as JSON, for files, for `--json`, and for what a task sends back."""

import json
import math
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import Any, TypeAlias, TypeVar

import cattrs
from cattrs.gen import make_dict_unstructure_fn, override
from cattrs.strategies import use_class_methods

from armswitch import InputError

T = TypeVar("T")
Json: TypeAlias = Any

UNSTORED = {"stored": False}  # the metadata of a field that JSON leaves out
_PLAIN = int, float, str


def to_json(record: object) -> Json:
    """Plain data. A dataclass becomes an object, and a named tuple a list."""
    return _converter.unstructure(record)


def from_json(kind: type[T], data: Json) -> T:
    """The inverse of `to_json`. Keys that `kind` does not have are ignored."""
    return _converter.structure(data, kind)


def strict_json(record: object) -> Json:
    """`to_json`, with null for each number that is not finite, since JSON has none."""
    return json.loads(json.dumps(to_json(record)), parse_constant=lambda name: None)


def json_text(record: object) -> str:
    """`strict_json` as indented text."""
    return json.dumps(strict_json(record), indent=1) + "\n"


def _plain(value: Json, kind: type) -> Json:
    """Check a value's type, where cattrs would convert it. A float may be written as an int."""
    if kind not in _PLAIN:
        return kind(value)  # an enumeration
    if value is None and kind is float:
        return math.nan
    if type(value) is not kind and (type(value), kind) != (int, float):
        raise InputError(f"{value!r:.40} is no {kind.__name__}")
    return value


def _stored_fields(kind: type) -> Callable[[object], Json]:
    left_out: Any = {f.name: override(omit=True) for f in fields(kind) if f.metadata == UNSTORED}
    return make_dict_unstructure_fn(kind, _converter, **left_out)


_converter = cattrs.Converter(detailed_validation=False)
for _kind in _PLAIN:
    _converter.register_structure_hook(_kind, _plain)
_converter.register_unstructure_hook_factory(is_dataclass, _stored_fields)
use_class_methods(_converter, "from_json", "to_json")
