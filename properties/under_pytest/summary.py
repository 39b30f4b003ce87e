"""A test's line in the summary at the end of a pytest session."""

import pytest

from properties.audit.record import Adversary, Entry
from pytest_armswitch import SUMMARY


def note_claim(item: pytest.Item, order: int, entry: Entry) -> None:
    """Add a claim's line."""
    text = f"{entry.verdict:<12} {entry.exercised:>6,} of {entry.cases:<6,} exercised"
    text += f", {entry.violations:,} violations" if entry.violations else ""
    text += f"; EXPECTED {entry.expected}" if entry.surprising else ""
    item.user_properties.append((SUMMARY, (order, f"{entry.id:<36} {text}")))


def note_adversary(item: pytest.Item, order: int, found: Adversary) -> None:
    """Add an adversary's line."""
    text = f"{found.eliminations} of {found.runs} runs eliminate, {found.restarts} restart"
    item.user_properties.append((SUMMARY, (order, f"{found.name:<36} {text}")))
