"""The places of the paper in order. A claim names its own place, and so is not listed there."""

import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Line:
    """Something that the paper says. It has claims, unless it is a definition or not checked."""

    place: str
    what: str
    definition: bool = False
    not_checked: str = ""  # why no check reaches it
    gap: bool = False  # in the argument, with no known counterexample


def outline() -> list[Line]:
    """From `outline.toml`."""
    text = Path(__file__).with_name("outline.toml").read_text("utf-8")
    return [Line(**fields) for fields in tomllib.loads(text)["lines"]]
