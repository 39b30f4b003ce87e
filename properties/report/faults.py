"""Findings grouped by cause, so that a report explains each cause once."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from properties.claim import Claim, Finding, Severity
from properties.paper import causes

WEIGHTY = Severity.STATEMENT, Severity.PROOF
HEADINGS = {
    Severity.STATEMENT: "Numbered statements that are false",
    Severity.PROOF: "Gaps and errors in proofs",
    Severity.SLIP: "Slips, which change no result",
    Severity.MISREADING: "Misreadings, which are no fault of the paper",
}


class FalseClaim(NamedTuple):
    """A false claim with its finding."""

    claim: Claim[Any]
    finding: Finding


class Fault(NamedTuple):
    """The findings that have one cause, the most severe first."""

    title: str
    members: list[FalseClaim]

    @property
    def severity(self) -> Severity:
        """The severity of its most severe finding."""
        return self.members[0].finding.severity

    @property
    def places(self) -> str:
        """The places of its most severe findings, less any place that is part of another."""
        places = [claim.place for claim, found in self.members if found.severity == self.severity]
        outermost = (p for p in places if not any(p.startswith(f"{other},") for other in places))
        return "; ".join(dict.fromkeys(outermost))


def faults(claims: Iterable[Claim[Any]]) -> list[Fault]:
    """Group the findings of `claims` by cause. Misreadings are kept apart from real faults."""
    order = list(Severity)
    found = [FalseClaim(claim, claim.finding) for claim in claims if claim.finding]
    groups = defaultdict(list)
    for each in sorted(found, key=lambda each: order.index(each.finding.severity)):
        cause = each.finding.cause or each.claim.id
        groups[cause, each.finding.severity == Severity.MISREADING].append(each)
    return [Fault(causes().get(cause, cause), members) for (cause, _), members in groups.items()]
