"""Text for the terminal. Names from users' files are never read as markup or control codes."""

import sys
from collections import Counter
from collections.abc import Iterable, Sequence

from rich.console import Console, JustifyMethod
from rich.table import Table
from rich.text import Text

from armswitch.limits import printable
from properties.audit.record import Audit, Entry

STYLES = {"refuted": "yellow", "held": "cyan", "proved": "bold cyan"}


def console() -> Console:
    """Standard output. Where it is no terminal, lines are left long."""
    width = None if sys.stdout.isatty() else 200
    return Console(markup=False, highlight=False, emoji=False, width=width)


def say(*lines: str) -> None:
    """Print lines of text."""
    for line in lines:
        console().print(printable(line), soft_wrap=True)


def table(header: Sequence[str], rows: Iterable[Sequence[object]], headed: bool = True) -> None:
    """Print columns. A heading that starts with '>' is set to the right; the last may wrap."""
    grid = Table(box=None, pad_edge=False, header_style="bold", show_header=headed)
    for place, name in enumerate(header, 1):
        justify: JustifyMethod = "right" if name.startswith(">") else "left"
        grid.add_column(
            name.lstrip(">"), justify=justify, no_wrap=place < len(header), overflow="fold"
        )
    for row in rows:
        grid.add_row(*(c if isinstance(c, Text) else Text(printable(c)) for c in row))
    out = console()
    for line in out.render_lines(grid, pad=False):
        text = Text.assemble(*((part.text, part.style or "") for part in line))
        text.rstrip()
        out.print(text, soft_wrap=True)


def verdict_rows(claims: Iterable[Entry]) -> None:
    """The table of verdicts."""

    def row(claim: Entry) -> list[object]:
        style = "bold red" if claim.surprising else STYLES.get(claim.verdict, "")
        return [
            claim.id,
            Text(claim.verdict + "!" * claim.surprising, style),
            f"{claim.exercised:,}/{claim.cases:,}",
            f"{claim.violations:,}",
            "" if claim.margin is None else f"{round(claim.margin, 2) + 0:.2f}",
            claim.short_regime,
            claim.short_evidence,
        ]

    header = "claim", "verdict", ">exercised", ">failed", ">margin", "regime", "evidence"
    table(header, map(row, claims))


def print_audit(audit: Audit) -> None:
    """The front page, the numbered statements, and each weighty fault in a sentence."""
    from properties.report.conclusion import Conclusion
    from properties.report.faults import WEIGHTY
    from properties.report.front import front

    claims = audit.claims
    few = len(claims) <= 12
    conclusion = Conclusion.of(audit)
    if not few:
        table(("", ""), front(conclusion), headed=False)
        say(
            "",
            "A case is exercised if it could have failed. A margin of 0 is tight, and 1 is slack.",
            "",
        )
    unfair = [claim for claim in conclusion.of_others if claim.finding]
    shown = [c for c in claims if few or (c.numbered and c not in unfair) or c.surprising]
    verdict_rows(sorted(shown, key=lambda claim: not few and claim not in conclusion.theorem))
    if rest := Counter(claim.verdict for claim in claims if claim not in shown + unfair):
        counts = ", ".join(f"{count} {verdict}" for verdict, count in rest.most_common())
        say(f"{rest.total()} steps of proofs and exhaustive checks: {counts}.")
    if weighty := [f.members[0] for f in conclusion.faults if f.severity in WEIGHTY]:
        say("")
        rows = [(claim.id, f.severity, f.journal, f.fault) for claim, f in weighty]
        table(("refuted", "severity", "journal", "why"), rows)
        say("Findings of the same cause, slips and misreadings are in the report.")
    for claim in claims:
        if few or claim.surprising:
            say("", *details(claim))
    say("")
    for adversary in audit.adversaries:
        if not adversary.eliminations:
            say(
                f"{adversary.name} exercised nothing: no arm was eliminated in its "
                f"{adversary.runs} runs. Wider gaps or a longer --horizon would help."
            )
    surprises = sum(claim.surprising for claim in claims)
    if not surprises:
        say(f"All {len(claims)} verdicts are as expected. `held` is evidence, not proof.")
    else:
        say(f"{surprises} of {len(claims)} verdicts (marked !) differ from the expected ones.")
        if audit.settings.narrowed:
            say("Those are expected of all adversaries together; --claim judges single claims.")


def details(claim: Entry) -> list[str]:
    """One claim in full: its statement, evidence and counterexample."""
    expected = f", expected {claim.expected}" if claim.surprising else ""
    lines = [
        f"{claim.id}: {claim.verdict}{expected}",
        f"  {claim.place}: {claim.statement}",
    ]
    if claim.verdict == "vacuous":
        lines.append(f"  Nothing was tested. {claim.why_vacuous}")
    elif claim.premise_failed:
        lines.append(f"  The premise failed in {claim.premise_failed:,} cases.")
    if claim.finding and claim.verdict == "refuted":
        lines.append(f"  Known ({claim.finding.severity}): {claim.finding.fault}")
    if claim.evidence:
        lines.append(f"  Evidence: {claim.evidence}")
    if found := claim.counterexample:
        lines += [f"  Counterexample: {found.description}", f"  Fails: {found.explanation}"]
        lines.append(f"  Replay: {found.replay}")
    elif claim.tightest:
        lines.append(f"  Tightest: {claim.tightest}")
    return lines
