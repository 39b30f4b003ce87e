"""The two versions of the paper, and the algorithm that each of them gives."""

import math
from enum import StrEnum
from functools import cached_property

from armswitch.limits import InputError


class Edition(StrEnum):
    """Which version of the paper a run follows: the preprint or the journal."""

    PREPRINT = "preprint"  # arXiv 2201.06532
    JOURNAL = "journal"  # JMLR 24(288), 2023: another line 6, and another δ
    JOURNAL_13 = "journal-13"  # the same, with Corollary 2's 13 for 12 in the test on Ã

    @staticmethod
    def named(name: object) -> "Edition":
        """The edition of this name. An unknown name is refused."""
        if isinstance(name, Edition):
            return name
        if not isinstance(name, str) or name not in list(Edition):
            raise InputError(f"unknown edition {name!r:.40}: choose from {', '.join(Edition)}")
        return Edition(name)

    @cached_property
    def published(self) -> bool:
        """Whether this is the journal version, with either constant."""
        return self != Edition.PREPRINT

    @property
    def uniform_constant(self) -> int:
        """How many radii a lead must exceed to eliminate an arm in the test on Ã."""
        return 13 if self == Edition.JOURNAL_13 else 12

    def delta(self, arms: int, horizon: int) -> float:
        """The δ with which this edition's main theorem runs the algorithm."""
        if self.published:
            return 1 / (math.sqrt(arms) * horizon * math.sqrt(horizon))
        return 1 / horizon
