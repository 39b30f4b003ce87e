"""What an audit's verdicts amount to. A refutation counts against the paper only if it is of it."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from armswitch import Edition
from properties.audit.record import Audit, Entry
from properties.catalogue import catalogue
from properties.claim import Claim, Severity, Verdict
from properties.claims.section3_0_theorem import DIRECT_TESTS
from properties.claims.theorem_explicit import explicit
from properties.claims.yours import conformance
from properties.methods.scaling import Scaling
from properties.report.faults import Fault, faults
from properties.report.graph import Drawing, closure, drawing

SUPPORTED = Verdict.HELD, Verdict.PROVED
PRINTED = DIRECT_TESTS[0].id
EXPLICIT = explicit.id


@dataclass(frozen=True)
class Chain:
    """The claims that a theorem rests on, as far as an audit judged them."""

    root: str
    ids: list[str]
    entries: list[Entry]
    drawing: Drawing

    def having(self, *verdicts: Verdict) -> list[Entry]:
        """Its entries with one of these verdicts."""
        return [entry for entry in self.entries if entry.verdict in verdicts]

    @property
    def complete(self) -> bool:
        """Whether every link was judged."""
        return len(self.entries) == len(self.ids)

    @property
    def weak(self) -> list[Entry]:
        """The links that do not carry their weight."""
        return self.having(Verdict.REFUTED, Verdict.OPEN, Verdict.VACUOUS, Verdict.INCONCLUSIVE)

    @property
    def counts(self) -> str:
        """How its links are known."""
        counts = Counter(entry.verdict for entry in self.entries)
        return ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])


@dataclass(frozen=True)
class Conclusion:
    """The claims' entries, sorted by what they show. Numbered statements come first."""

    edition: Edition
    declared: dict[str, Claim[Any]]  # the built-in claims of that edition
    by_id: dict[str, Entry]
    of_paper: list[Entry]  # without conformance, misreadings, our own proof and users' claims
    false: list[Entry]  # as printed
    of_implementation: list[Entry]  # refuted by runs that may not be ArmSwitch's
    of_others: list[Entry]  # refuted, but not stated in the paper

    @staticmethod
    def of(audit: Audit) -> "Conclusion":
        """Sort the verdicts of `audit`."""
        declared = catalogue(edition=audit.settings.edition)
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
        stated = {id for id, claim in declared.items() if is_stated(claim)}
        return Conclusion(
            edition=audit.settings.edition,
            declared=declared,
            by_id={claim.id: claim for claim in claims},
            of_paper=[claim for claim in claims if claim.id in stated and claim.verdict.checked],
            false=[claim for claim in rest if claim.id in stated],
            of_implementation=theirs,
            of_others=[claim for claim in rest if claim.id not in stated],
        )

    def judged(self, *verdicts: Verdict) -> list[Entry]:
        """The paper's statements that have one of `verdicts`."""
        return [claim for claim in self.of_paper if claim.verdict in verdicts]

    def repair_verdict(self, claim: Entry) -> Verdict | None:
        """The verdict on the repaired form of a false statement, if that was judged."""
        repaired = self.by_id.get(claim.finding.repaired) if claim.finding else None
        return repaired.verdict if repaired else None

    def chain(self, root: str) -> Chain:
        """From the declared graph, so that a link which was not judged is missed."""
        uses = {id: claim.uses for id, claim in self.declared.items()}
        ids = list(closure(uses, root))
        entries = [self.by_id[id] for id in ids if id in self.by_id]
        return Chain(root, ids, entries, drawing(uses, root))

    @property
    def chains(self) -> list[Chain]:
        """The printed proof of the main theorem, the explicit one, and that of any corollary."""
        corollaries = [id for id, claim in self.declared.items() if is_corollary(claim)]
        return [self.chain(root) for root in (PRINTED, EXPLICIT, *corollaries)]

    def resting_on(self, claim_id: str) -> list[str]:
        """The theorems whose proofs use a claim."""
        uses = {id: claim.uses for id, claim in self.declared.items()}
        roots = [PRINTED, EXPLICIT, *(id for id, c in self.declared.items() if is_corollary(c))]
        return [root for root in roots if claim_id in closure(uses, root)]

    @property
    def name(self) -> str:
        """The main theorem's, in this edition."""
        return self.declared[PRINTED].place

    @property
    def faults(self) -> list[Fault]:
        """The known faults that this audit reproduced, by cause."""
        shown = [*self.false, *self.of_others]
        return faults(self.declared[claim.id] for claim in shown if claim.id in self.declared)

    @property
    def surprises(self) -> list[Entry]:
        """Every claim whose verdict is not the expected one."""
        return [claim for claim in self.by_id.values() if claim.surprising]

    @property
    def not_run(self) -> list[str]:
        """The ids of the paper's statements that this audit left out."""
        return [id for id, c in self.declared.items() if is_stated(c) and id not in self.by_id]

    @property
    def theorem(self) -> list[Entry]:
        """The direct tests of the main theorem."""
        ids = [*(test.id for test in DIRECT_TESTS), EXPLICIT]
        return [self.by_id[id] for id in ids if id in self.by_id]

    @property
    def unrepaired(self) -> list[Entry]:
        """The false statements whose repair did not hold in this audit, or was not judged."""
        return [claim for claim in self.false if self.repair_verdict(claim) not in SUPPORTED]

    @property
    def headline(self) -> str:
        """Where the main theorem stands, in a sentence."""
        used = self.chain(PRINTED).ids
        doubtful = [claim for claim in self.unrepaired if claim.id in used]
        failed = [claim for claim in self.theorem if claim.verdict == Verdict.REFUTED]
        if any(claim not in self.of_implementation for claim in failed):
            return f"A test of {self.name} itself failed."
        if any(not c.finding or self.repair_verdict(c) == Verdict.REFUTED for c in doubtful):
            return f"{self.name} may be touched: its proof uses a false statement with no repair."
        if self.of_implementation:
            return f"The implementation fails checks, so this audit does not judge {self.name}."
        if doubtful:
            return f"This audit leaves open whether {self.name} is touched."
        if not any(claim.verdict == Verdict.HELD for claim in self.theorem):
            return f"This audit does not {'decide' if self.theorem else 'test'} {self.name} itself."
        return f"No check contradicts {self.name}."


def is_stated(claim: Claim[Any]) -> bool:
    """Whether it is a statement of the paper as its authors meant it, or the repair of one."""
    return claim.in_paper and not (claim.finding and claim.finding.severity == Severity.MISREADING)


def is_corollary(claim: Claim[Any]) -> bool:
    """Whether it is a result with a proof of its own, on which nothing else rests."""
    return isinstance(claim, Scaling) and claim.variant and bool(claim.uses)
