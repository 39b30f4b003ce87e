"""The opening rows of every summary. Their sentences are in `templates/front.jinja`."""

from typing import NamedTuple

from armswitch import Edition
from properties.catalogue import catalogue
from properties.methods.worst_case import WorstCase
from properties.report.conclusion import EXPLICIT, PRINTED, SCALING_TESTS, Conclusion
from properties.report.faults import WEIGHTY, Fault, faults
from properties.report.rendering import render
from properties.result import Verdict

# Each headline property, with the claims that it is judged by.
_PROPERTIES = {
    "At most S + 1 episodes": ["lemma-4.3", "lemma-4.3-induction"],
    "The optimal arm survives": ["optimal-arm-survives", "optimal-arm-survives-induction"],
    "The events are likely": [f"lemma-4.1-E{number}" for number in range(1, 5)],
    "Regret scales as stated": SCALING_TESTS,
}


class FrontRow(NamedTuple):
    """One row of the opening."""

    label: str
    text: str


def front(conclusion: Conclusion) -> list[FrontRow]:
    """The opening rows. A row is left out if the audit judged none of its claims."""
    if not conclusion.speaks_of_the_paper:
        return [FrontRow("This audit", conclusion.headline)]
    printed = conclusion.chain(PRINTED)
    broken = faults(conclusion.declared[claim.id] for claim in printed.having(Verdict.REFUTED))
    preprint = [f for f in _faults(conclusion, Edition.PREPRINT) if f.severity in WEIGHTY]
    journal = _faults(conclusion, Edition.JOURNAL)
    remaining = {fault.title for fault in journal}
    text = render(
        "front.jinja",
        conclusion=conclusion,
        breaks=sum(fault.severity in WEIGHTY for fault in broken),
        gaps=len(printed.having(Verdict.OPEN)),
        explicit=conclusion.chain(EXPLICIT),
        properties={label: _verdicts(conclusion, ids) for label, ids in _PROPERTIES.items()},
        preprint=preprint,
        journal=journal,
        fixed=[fault for fault in preprint if not fault.remains and fault.title not in remaining],
    )
    paragraphs = (map(str.strip, paragraph.splitlines()) for paragraph in text.split("\n\n"))
    return [FrontRow(label, " ".join(lines)) for label, *lines in paragraphs]


def _faults(conclusion: Conclusion, edition: Edition) -> list[Fault]:
    """The weighty faults that this audit reproduced; or, of the other edition, all it declares."""
    if edition.published == conclusion.edition.published:
        return [fault for fault in conclusion.faults if fault.severity in WEIGHTY]
    return faults(catalogue(edition=edition).values())


def _verdicts(conclusion: Conclusion, ids: list[str]) -> list[str]:
    """Each verdict that these claims got, after the subjects of the claims that got it."""
    subjects: dict[str, list[str]] = {}
    for claim in conclusion.entries(ids):
        verdict: str = claim.verdict
        if claim.verdict == Verdict.PROVED:
            verdict += f" for {claim.short_evidence or claim.evidence}"
        elif repair := conclusion.repair_verdict(claim):
            verdict += f" as printed, and {repair} once repaired"
        subjects.setdefault(verdict, [])
        if subject := _subject(conclusion, claim.id):
            subjects[verdict].append(subject)
    return [f"{', '.join(names)} {verdict}".strip() for verdict, names in subjects.items()]


def _subject(conclusion: Conclusion, claim_id: str) -> str:
    """The event or the axis that a claim is about, if any."""
    claim = conclusion.declared[claim_id]
    if event := getattr(claim, "event", None):
        return f"ℰ{'₁₂₃₄'[int(event.name[1]) - 1]}"
    if isinstance(claim, WorstCase):
        return "against the adversaries"
    return f"in {axis}" if (axis := getattr(claim, "axis", "")) else ""
