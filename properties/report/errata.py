"""The errata of the published version, from `claims/journal/errata.toml`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from armswitch import Edition
from properties.catalogue import catalogue
from properties.paper import data


@dataclass(frozen=True)
class Erratum:
    """One correction, as the authors could print it."""

    page: str
    place: str
    fault: str
    fix: str
    effect: str = ""  # on the paper's results
    title: str = ""  # the fault in one line, for a gap
    claims: Sequence[str] = ()  # those that are refuted or open because of it

    @property
    def standing(self) -> str:
        """Whether the step has a counterexample, or only lacks a proof."""
        journal = catalogue(edition=Edition.JOURNAL)
        return (
            "a false step" if any(journal[id].finding for id in self.claims) else "a missing step"
        )


class Errata(NamedTuple):
    """The gaps in proofs, the gravest first, and the slips in the order of the pages."""

    gaps: list[Erratum]
    slips: list[Erratum]


def errata() -> Errata:
    """The errata as the data file records them. They do not depend on any one audit."""
    listed = data("journal/errata.toml")
    return Errata(*([_erratum(fields) for fields in listed[kind]] for kind in Errata._fields))


def _erratum(fields: dict[str, Any]) -> Erratum:
    defaults = {}
    if ids := fields.get("claims"):
        claim = catalogue(edition=Edition.JOURNAL)[ids[0]]
        defaults["place"] = claim.place
        if claim.finding:
            defaults["fault"] = claim.finding.fault
            defaults["fix"] = claim.finding.repair
    return Erratum(**defaults | fields)
