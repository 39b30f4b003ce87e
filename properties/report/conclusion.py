"""What an audit's verdicts say about the paper, as opposed to a user's code or claims."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from armswitch import Edition
from properties.audit.record import Audit, Conditions, Entry
from properties.catalogue import catalogue
from properties.claim import Claim, Severity
from properties.methods.scaling import Scaling
from properties.report.faults import Fault, faults
from properties.report.graph import GraphLayout, closure, layout
from properties.result import Verdict

SUPPORTED = Verdict.HELD, Verdict.PROVED
PRINTED = "theorem-3.1"  # the main theorem with the paper's proof
EXPLICIT = "theorem-3.1-explicit"  # the same with our proof, which has an explicit constant
IN_COQ = "theorem-3.1-coq"
SCALING_TESTS = [
    PRINTED,
    "theorem-3.1-adversaries",
    "theorem-3.1-switches",
    "theorem-3.1-arms",
    "theorem-3.1-changes",
]


@dataclass(frozen=True)
class Chain:
    """The claims that a theorem rests on, as far as an audit judged them."""

    root: str
    ids: list[str]
    entries: list[Entry]
    layout: GraphLayout

    def having(self, verdict: Verdict) -> list[Entry]:
        """Its entries with this verdict."""
        return [entry for entry in self.entries if entry.verdict == verdict]


@dataclass(frozen=True)
class Conclusion:
    """The claims' entries, sorted by what they show. Numbered statements come first."""

    edition: Edition
    conditions: Conditions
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
        # A user's class is blamed for each new refutation; and for all, if it is not ArmSwitch.
        nonconforming = any(claim.id == "conformance" for claim in refuted)
        of_implementation = [
            claim
            for claim in refuted
            if claim.counterexample and claim.counterexample.implementation
            if nonconforming or not claim.finding
        ]
        rest = [claim for claim in refuted if claim not in of_implementation]
        stated = {id for id, claim in declared.items() if is_stated(claim)}
        return Conclusion(
            edition=audit.settings.edition,
            conditions=audit.settings,
            declared=declared,
            by_id={claim.id: claim for claim in claims},
            of_paper=[claim for claim in claims if claim.id in stated and claim.verdict.checked],
            false=[claim for claim in rest if claim.id in stated],
            of_implementation=of_implementation,
            of_others=[claim for claim in rest if claim.id not in stated],
        )

    @property
    def speaks_of_the_paper(self) -> bool:
        """An audit of chosen environments, or of a user's class, concludes nothing of a proof."""
        return not self.conditions.narrowed and not self.conditions.implementation

    @property
    def text_name(self) -> str:
        """What to call the audited text in a sentence."""
        return "the published version" if self.edition.published else "the preprint"

    @property
    def is_whole(self) -> bool:
        """Whether it is an audit of the paper as a whole, which opens with the errata."""
        return self.speaks_of_the_paper and not self.conditions.named

    def entries(self, ids: list[str]) -> list[Entry]:
        """The entries of those of `ids` that this audit judged."""
        return [self.by_id[id] for id in ids if id in self.by_id]

    def judged(self, *verdicts: Verdict) -> list[Entry]:
        """The paper's statements that have one of `verdicts`."""
        return [claim for claim in self.of_paper if claim.verdict in verdicts]

    def repair_verdict(self, claim: Entry) -> Verdict | None:
        """The verdict on the repaired form of a false statement, if that was judged."""
        repaired = self.by_id.get(claim.finding.repaired) if claim.finding else None
        return repaired.verdict if repaired else None

    @cached_property
    def _uses(self) -> dict[str, Sequence[str]]:
        """For each built-in claim, the ids that its proof rests on directly."""
        return {id: claim.uses for id, claim in self.declared.items()}

    def chain(self, root: str) -> Chain:
        """The claims that `root` rests on, including those that this audit left out."""
        ids = list(closure(self._uses, root))
        return Chain(root, ids, self.entries(ids), layout(self._uses, root))

    @cached_property
    def chains(self) -> list[Chain]:
        """The printed proof of the main theorem, the explicit one, and that of any corollary."""
        corollaries = [id for id, claim in self.declared.items() if is_corollary(claim)]
        return [self.chain(root) for root in (PRINTED, EXPLICIT, *corollaries)]

    def resting_on(self, claim_id: str) -> list[str]:
        """The theorems whose proofs use a claim."""
        return [chain.root for chain in self.chains if claim_id in chain.ids]

    def gaps_under(self, claim_id: str) -> list[str]:
        """The open steps on which a claim's printed proof rests."""
        if claim_id not in self.declared or not self.speaks_of_the_paper:
            return []
        used = [self.declared[id] for id in closure(self._uses, claim_id) if id != claim_id]
        return [claim.id for claim in used if claim.expected == Verdict.OPEN]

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
        return self.entries([*SCALING_TESTS, EXPLICIT])

    @property
    def unrepaired(self) -> list[Entry]:
        """The false statements whose repair did not hold in this audit, or was not judged."""
        return [claim for claim in self.false if self.repair_verdict(claim) not in SUPPORTED]

    @property
    def headline(self) -> str:
        """Where the main theorem stands, or else what the audit was asked, in a sentence."""
        if self.conditions.implementation:
            return self._of_the_implementation
        if self.conditions.narrowed:
            refuted = [claim.id for claim in self.surprises if claim.verdict == Verdict.REFUTED]
            found = f"refute {', '.join(refuted)}" if refuted else "refute nothing new"
            return f"The chosen environments {found}."
        name = self.declared[PRINTED].place
        used = self.chain(PRINTED).ids
        doubtful = [claim for claim in self.unrepaired if claim.id in used]
        failed = [claim for claim in self.theorem if claim.verdict == Verdict.REFUTED]
        if failed:
            return f"A test of {name} itself failed."
        if any(not c.finding or self.repair_verdict(c) == Verdict.REFUTED for c in doubtful):
            return f"{name} may be touched: its proof uses a false statement with no repair."
        if doubtful:
            return f"This audit leaves open whether {name} is touched."
        if any(claim.verdict == Verdict.PROVED for claim in self.entries([IN_COQ])):
            return f"{name} is proved in Coq, by a proof that is not the paper's."
        if not any(claim.verdict == Verdict.HELD for claim in self.theorem):
            return f"This audit does not {'decide' if self.theorem else 'test'} {name} itself."
        return f"No check contradicts {name}."

    @property
    def _of_the_implementation(self) -> str:
        name = self.conditions.implementation
        conformance = self.by_id.get("conformance")
        if conformance and conformance.verdict == Verdict.REFUTED:
            return f"{name} does not conform to ArmSwitch."
        if self.of_implementation:
            return f"{name} breaks {', '.join(claim.id for claim in self.of_implementation)}."
        if conformance and conformance.verdict == Verdict.HELD:
            return f"{name} behaved as ArmSwitch does in every run that was tried."
        return f"Whether {name} is ArmSwitch was not decided, and no run of it broke a true claim."


def is_stated(claim: Claim[Any]) -> bool:
    """Whether it is a statement of the paper as its authors meant it, or the repair of one."""
    return claim.in_paper and not (claim.finding and claim.finding.severity == Severity.MISREADING)


def is_corollary(claim: Claim[Any]) -> bool:
    """Whether it is a result with a proof of its own, on which nothing else rests."""
    return isinstance(claim, Scaling) and claim.variant and bool(claim.uses)
