"""Findings by cause, so that each is told once."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from properties.claim import Claim, Finding, JournalStatus, Severity
from properties.paper import causes

WEIGHTY = Severity.STATEMENT, Severity.PROOF
HEADINGS = {
    Severity.STATEMENT: "Numbered statements that are false",
    Severity.PROOF: "Gaps and errors in proofs",
    Severity.SLIP: "Slips that any reader mends",
    Severity.MISREADING: "Not claimed, or false only on an uncharitable reading",
}


class Found(NamedTuple):
    """A false claim with its finding."""

    claim: Claim[Any]
    finding: Finding


class Fault(NamedTuple):
    """The findings of one cause, the heaviest first."""

    title: str
    members: list[Found]

    @property
    def severity(self) -> Severity:
        """That of the heaviest."""
        return self.members[0].finding.severity

    @property
    def places(self) -> str:
        """Where the heaviest are, less any place that is part of another."""
        heaviest = [m.claim.place for m in self.members if m.finding.severity == self.severity]
        whole = (p for p in heaviest if not any(p.startswith(f"{other},") for other in heaviest))
        return "; ".join(dict.fromkeys(whole))

    @property
    def remains(self) -> bool:
        """Whether the journal version has the heaviest."""
        return self.members[0].finding.journal == JournalStatus.REMAINS


def faults(claims: Iterable[Claim[Any]]) -> list[Fault]:
    """A misreading is never put with a real fault."""
    order = list(Severity)
    found = [Found(claim, claim.finding) for claim in claims if claim.finding]
    groups = defaultdict(list)
    for each in sorted(found, key=lambda each: order.index(each.finding.severity)):
        cause = each.finding.cause or each.claim.id
        groups[cause, each.finding.severity == Severity.MISREADING].append(each)
    return [Fault(causes().get(cause, cause), members) for (cause, _), members in groups.items()]
