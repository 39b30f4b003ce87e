"""What a reader came for, in about ten lines: the opening of every summary."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from armswitch import Edition
from properties.catalogue import catalogue
from properties.claim import Severity, Verdict
from properties.report.conclusion import EXPLICIT, PRINTED, Conclusion
from properties.report.faults import WEIGHTY, Fault, faults

# Each headline property, with the claims that it is judged by.
_PROPERTIES = {
    "At most S + 1 episodes": ["lemma-4.3", "lemma-4.3-induction"],
    "The optimal arm survives": ["optimal-arm-survives", "optimal-arm-survives-induction"],
    "The events are likely": [f"lemma-4.1-E{number}" for number in range(1, 5)],
    "Regret scales as stated": [
        PRINTED,
        *(f"{PRINTED}-{x}" for x in ("switches", "arms", "changes")),
    ],
}


class Point(NamedTuple):
    """One line."""

    label: str
    text: str


def front(conclusion: Conclusion) -> list[Point]:
    """A line is left out if the audit judged none of it."""
    return [*_theorem(conclusion), *_properties(conclusion), *_faults(conclusion)]


def _theorem(conclusion: Conclusion) -> Iterator[Point]:
    yield Point("The theorem", conclusion.headline)
    printed = conclusion.chain(PRINTED)
    broken = [
        f
        for f in faults(conclusion.declared[c.id] for c in printed.having(Verdict.REFUTED))
        if f.severity in WEIGHTY
    ]
    if broken and not conclusion.of_implementation:
        gaps = len(printed.having(Verdict.OPEN))
        text = f"breaks for {len(broken)} reason{'s' * (len(broken) > 1)}"
        text += f", and has {gaps} open gap{'s' * (gaps > 1)}" * bool(gaps)
        yield Point(
            "Its printed proof", f"{text}. Our repairs are checked one at a time, not together."
        )
    ours = conclusion.chain(EXPLICIT)
    if ours.weak:
        yield Point(
            "Our explicit proof", f"does not close: see {', '.join(c.id for c in ours.weak)}."
        )
    elif ours.complete:
        caveat = "It is a model's proof, and not machine-checked as a whole."
        yield Point("Our explicit proof", f"closes, with its links {ours.counts}. {caveat}")


def _properties(conclusion: Conclusion) -> Iterator[Point]:
    for label, ids in _PROPERTIES.items():
        told: dict[str, list[str]] = {}
        for claim in (conclusion.by_id[id] for id in ids if id in conclusion.by_id):
            verdict: str = claim.verdict
            if claim.verdict == Verdict.PROVED:
                verdict += f" for {claim.short_evidence or claim.evidence}"
            elif claim.finding and (repair := conclusion.repair_verdict(claim)):
                verdict += f" as printed, and {repair} once repaired"
            told.setdefault(verdict, []).append(_subject(conclusion, claim.id))
        if told:
            parts = (
                f"{', '.join(filter(None, names))} {verdict}".strip()
                for verdict, names in told.items()
            )
            yield Point(label, f"{'; '.join(parts)}.")


def _subject(conclusion: Conclusion, claim_id: str) -> str:
    """The event or the axis that a claim is about, if any."""
    claim = conclusion.declared[claim_id]
    if event := getattr(claim, "event", None):
        return f"ℰ{'₁₂₃₄'[int(event.name[1]) - 1]}"
    return f"in {axis}" if (axis := getattr(claim, "axis", "")) else ""


def _listed(found: Iterable[Fault]) -> str:
    return "; ".join(f"{fault.title} [{fault.places}]" for fault in found) or "nothing weighty"


def _faults(conclusion: Conclusion) -> Iterator[Point]:
    """The other edition's lines are its declared findings, which its own audit reproduces."""
    own = [fault for fault in conclusion.faults if fault.severity in WEIGHTY]
    if not own:
        return
    published = conclusion.edition.published
    earlier = (
        [f for f in faults(catalogue().values()) if f.severity in WEIGHTY] if published else own
    )
    later = own if published else faults(catalogue(edition=Edition.JOURNAL).values())
    statements = [fault for fault in earlier if fault.severity == Severity.STATEMENT]
    others = len(earlier) - len(statements)
    rest = f" Its proofs have {others} more fault{'s' * (others > 1)}, slips aside." * bool(others)
    yield Point("False in the preprint", f"{_listed(statements)}.{rest}")
    fixed = [fault for fault in earlier if not fault.remains]
    mended = [f for f in fixed if f.title not in {each.title for each in later}]
    yield Point("Fixed in the journal", f"{'; '.join(f.title for f in mended) or 'none of these'}.")
    for severity, label in zip(
        WEIGHTY, ("False in the journal", "Gaps in the journal"), strict=True
    ):
        yield Point(label, f"{_listed(fault for fault in later if fault.severity == severity)}.")
