"""The two texts: their places in order, their numbers, and the causes of their faults."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from armswitch import Edition

_AUTHORS = (
    "Abbasi-Yadkori, György and Lazić, “A New Look at Dynamic Regret for Non-Stationary "
    "Stochastic Bandits”"
)
_NUMBER = re.compile(r"(Theorem|Lemma|Corollary) [34A]\.\d|(?<![\w^√)])\(\d\d?\)")


@dataclass(frozen=True)
class Line:
    """Something that the paper says. It has claims, unless it is a definition or not checked."""

    place: str
    what: str
    definition: bool = False
    not_checked: str = ""  # why no check reaches it


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("paper.toml").read_text("utf-8"))


def citation(edition: Edition) -> str:
    """The text that an audit of this edition is about."""
    return f"{_AUTHORS}, {'JMLR 24(288), 2023' if edition.published else 'arXiv 2201.06532'}"


def outline(edition: Edition = Edition.PREPRINT) -> list[Line]:
    """A claim names its own place, and so is not listed here."""
    return [Line(**fields) for fields in _data()["journal" if edition.published else "preprint"]]


def renumber(text: str) -> str:
    """Text about the preprint, for a reader of the journal version."""
    return _NUMBER.sub(lambda found: _data()["numbers"].get(found[0], found[0]), text)


def causes() -> dict[str, str]:
    """Each cause of findings in a few words, by id."""
    return dict(_data()["causes"])
