"""What an audit's verdicts amount to. A refutation counts against the paper only if it is of it."""

from dataclasses import dataclass

from properties.audit.record import Audit, Entry
from properties.catalogue import catalogue
from properties.claim import Verdict
from properties.claims.section3_0_theorem import DIRECT_TESTS
from properties.claims.yours import conformance

SUPPORTED = Verdict.HELD, Verdict.PROVED


@dataclass(frozen=True)
class Conclusion:
    """The claims' entries, sorted by what they show. Numbered statements come first."""

    by_id: dict[str, Entry]
    of_paper: list[Entry]  # without conformance, misreadings and users' own claims
    false: list[Entry]  # as printed
    of_implementation: list[Entry]  # refuted by runs that may not be ArmSwitch's
    of_others: list[Entry]  # refuted, but not stated in the paper

    @staticmethod
    def of(audit: Audit) -> "Conclusion":
        """Sort the verdicts of `audit`."""
        claims = sorted(audit.claims, key=lambda claim: not claim.numbered)
        refuted = [claim for claim in claims if claim.verdict == Verdict.REFUTED]
        deviant = any(claim.id == conformance.id for claim in refuted)
        theirs = [
            claim
            for claim in refuted
            if claim.counterexample and claim.counterexample.implementation
            if deviant or not claim.finding
        ]
        rest = [claim for claim in refuted if claim not in theirs]
        return Conclusion(
            by_id={claim.id: claim for claim in claims},
            of_paper=[claim for claim in claims if in_paper(claim.id)],
            false=[claim for claim in rest if in_paper(claim.id)],
            of_implementation=theirs,
            of_others=[claim for claim in rest if not in_paper(claim.id)],
        )

    def judged(self, *verdicts: Verdict) -> list[Entry]:
        """The paper's statements that have one of `verdicts`."""
        return [claim for claim in self.of_paper if claim.verdict in verdicts]

    def repair_verdict(self, claim: Entry) -> Verdict | None:
        """The verdict on the repaired form of a false statement, if that was judged."""
        repaired = self.by_id.get(claim.finding.repaired) if claim.finding else None
        return repaired.verdict if repaired else None

    @property
    def surprises(self) -> list[Entry]:
        """Every claim whose verdict is not the expected one."""
        return [claim for claim in self.by_id.values() if claim.surprising]

    @property
    def not_run(self) -> list[str]:
        """The ids of the paper's statements that this audit left out."""
        return [id for id in catalogue() if in_paper(id) and id not in self.by_id]

    @property
    def theorem(self) -> list[Entry]:
        """The direct tests of Theorem 3.1."""
        return [self.by_id[test.id] for test in DIRECT_TESTS if test.id in self.by_id]

    @property
    def repaired(self) -> list[Entry]:
        """The false statements whose repair held or was proved in this audit."""
        return [claim for claim in self.false if self.repair_verdict(claim) in SUPPORTED]

    @property
    def unrepaired(self) -> list[Entry]:
        """The other false statements."""
        return [claim for claim in self.false if self.repair_verdict(claim) not in SUPPORTED]

    @property
    def costly(self) -> list[Entry]:
        """The repaired statements whose repair changes a constant on the way to the theorem."""
        declared = ((claim, catalogue()[claim.id].finding) for claim in self.repaired)
        return [claim for claim, finding in declared if finding and finding.changes_constant]

    @property
    def headline(self) -> str:
        """Where Theorem 3.1 stands, in a sentence."""
        if any(claim in self.false for claim in self.theorem):
            return "A test of Theorem 3.1 itself failed."
        if any(not c.finding or self.repair_verdict(c) == Verdict.REFUTED for c in self.false):
            return "Theorem 3.1 may be touched: a false statement has no repair that holds."
        if self.of_implementation:
            return "The implementation fails checks, so this audit does not judge Theorem 3.1."
        if self.unrepaired:
            return "This audit leaves open whether Theorem 3.1 is touched."
        if not any(claim.verdict == Verdict.HELD for claim in self.theorem):
            return f"This audit does not {'decide' if self.theorem else 'test'} Theorem 3.1 itself."
        repairs = ", and each fault found has a checked repair" if self.false else ""
        return f"No check contradicts Theorem 3.1{repairs}."


def in_paper(claim_id: str) -> bool:
    """Whether the claim is a statement of the paper, or the repair of one. No user's claim is."""
    return claim_id in catalogue() and catalogue()[claim_id].in_paper
