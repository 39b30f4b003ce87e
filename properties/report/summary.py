"""An audit's verdicts as text for the terminal."""

from rich.text import Text

from properties.audit.record import Audit, Entry
from properties.methods.worst_case import WorstGrowth
from properties.report.conclusion import Conclusion
from properties.report.faults import WEIGHTY
from properties.report.front import front
from properties.report.rendering import tally
from properties.report.terminal import say, table

FEW_CLAIMS = 12  # an audit of no more than these shows each one in full
STYLES = {"refuted": "yellow", "held": "cyan", "proved": "bold cyan"}
HEADER = "claim", "verdict", ">exercised", ">failed", ">margin", "regime", "evidence"


def print_audit(audit: Audit) -> None:
    """Print the verdicts, each weighty fault in a sentence, and any surprise in full."""
    claims = audit.claims
    conclusion = Conclusion.of(audit)
    surprises = [claim for claim in claims if claim.surprising]
    if len(claims) <= FEW_CLAIMS:
        table(HEADER, map(_row, claims))
        in_full = claims
    else:
        _print_overview(claims, conclusion)
        in_full = surprises
    if weighty := [fault.members[0] for fault in conclusion.faults if fault.severity in WEIGHTY]:
        say("")
        rows = [(claim.id, found.severity, found.journal, found.fault) for claim, found in weighty]
        table(("refuted", "severity", "journal", "why"), rows)
        say("Findings of the same cause, slips and misreadings are in the report.")
    for claim in in_full:
        say("", *details(claim))
    say("")
    for claim in claims:
        if isinstance(claim.data, WorstGrowth) and claim not in in_full:
            say(_hardness(claim.data))
    for adversary in audit.adversaries:
        if not adversary.eliminations:
            say(
                f"{adversary.name} exercised nothing: no arm was eliminated in its "
                f"{adversary.runs} runs. Wider gaps or a longer --horizon would help."
            )
    if not surprises:
        say(f"All {len(claims)} verdicts are as expected. `held` is evidence, not proof.")
    else:
        say(f"{len(surprises)} of {len(claims)} verdicts (marked !) differ from the expected ones.")
        if audit.settings.narrowed:
            say("Those are expected of all adversaries together; --claim judges single claims.")


def _print_overview(claims: list[Entry], conclusion: Conclusion) -> None:
    """Print the front page and the numbered statements, and count the other verdicts."""
    table(("", ""), front(conclusion), headed=False)
    legend = "A case is exercised if it could have failed. A margin of 0 is tight, and 1 is slack."
    say("", legend, "")
    misreadings = [claim for claim in conclusion.of_others if claim.finding]
    shown = [c for c in claims if c.surprising or (c.numbered and c not in misreadings)]
    theorem_first = sorted(shown, key=lambda claim: claim not in conclusion.theorem)
    table(HEADER, map(_row, theorem_first))
    if rest := [claim for claim in claims if claim not in shown + misreadings]:
        say(f"{len(rest)} steps of proofs and exhaustive checks: {tally(rest)}.")


def _row(claim: Entry) -> list[object]:
    verdict = Text(claim.verdict, STYLES.get(claim.verdict, ""))
    return [
        claim.id,
        Text(f"{claim.verdict}!", "bold red") if claim.surprising else verdict,
        f"{claim.exercised:,}/{claim.cases:,}",
        f"{claim.violations:,}",
        "" if claim.margin is None else f"{claim.margin:z.2f}",
        claim.short_regime,
        claim.short_evidence,
    ]


def _hardness(growth: WorstGrowth) -> str:
    shares = ", ".join(f"{each.adversary} {each.share:.0%}" for each in growth.families)
    return f"Worst regret of each adversary, as a share of the hardest one's: {shares}."


def details(claim: Entry) -> list[str]:
    """One claim in full: its statement, evidence and counterexample."""
    expected = f", expected {claim.expected}" if claim.surprising else ""
    lines = [f"{claim.id}: {claim.verdict}{expected}", f"  {claim.place}: {claim.statement}"]
    if claim.verdict == "vacuous":
        lines.append(f"  Nothing was tested. {claim.why_vacuous}")
    elif claim.premise_failed:
        lines.append(f"  The premise failed in {claim.premise_failed:,} cases.")
    if claim.finding and claim.verdict == "refuted":
        lines.append(f"  Known ({claim.finding.severity}): {claim.finding.fault}")
    if claim.evidence:
        lines.append(f"  Evidence: {claim.evidence}")
    if isinstance(claim.data, WorstGrowth):
        lines.append(f"  {_hardness(claim.data)}")
    if found := claim.counterexample:
        lines += [f"  Counterexample: {found.description}", f"  Fails: {found.explanation}"]
        lines.append(f"  Replay: {found.replay}")
    elif claim.tightest:
        lines.append(f"  Tightest: {claim.tightest}")
    return lines
