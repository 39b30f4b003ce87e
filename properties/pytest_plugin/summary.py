"""The verdicts at the end of a pytest session. They travel on the tests' reports, for xdist."""

from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from properties.audit.record import Adversary, Entry

_PROPERTY = "armswitch"


def note_claim(item: pytest.Item, order: int, entry: "Entry") -> None:
    """Add a claim's line."""
    text = f"{entry.verdict:<12} {entry.exercised:>6,} of {entry.cases:<6,} exercised"
    text += f", {entry.violations:,} violations" if entry.violations else ""
    text += f"; EXPECTED {entry.expected}" if entry.surprising else ""
    item.user_properties.append((_PROPERTY, (order, f"{entry.id:<36} {text}")))


def note_adversary(item: pytest.Item, order: int, found: "Adversary") -> None:
    """Add an adversary's line."""
    text = f"{found.eliminations} of {found.runs} runs eliminate, {found.restarts} restart"
    item.user_properties.append((_PROPERTY, (order, f"{found.name:<36} {text}")))


def print_summary(terminalreporter: Any) -> None:
    """All the lines, in their order."""
    lines = dict(
        value
        for reports in terminalreporter.stats.values()
        for report in reports
        for name, value in getattr(report, "user_properties", ())
        if name == _PROPERTY
    )
    if lines:
        terminalreporter.section("armswitch verdicts")
    for order in sorted(lines):
        terminalreporter.line(lines[order])
