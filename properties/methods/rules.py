"""The three rules by which evidence becomes a verdict. Every kind of claim uses one of them."""

from collections.abc import Collection, Sequence
from enum import Enum
from typing import NamedTuple

from properties.inequality import Inequality, tightest
from properties.result import Tally, Verdict


def searched(tally: Tally) -> Verdict:
    """The verdict on a statement that a single case can refute, from the cases that were tried."""
    if tally.violations:
        return Verdict.REFUTED
    return Verdict.HELD if tally.exercised else Verdict.VACUOUS


class ConfidenceBounds(NamedTuple):
    """The two ends of a confidence interval, each compared with the limit that a claim sets."""

    lower: Inequality | None  # at the level `ALARM`; None if no sample can refute the claim
    upper: Inequality | None  # at the level `DOUBT`; None if the limit is too loose to matter


def sampled(
    bounds: Sequence[ConfidenceBounds], cases: int, exercised: int, *, controlled: bool = True
) -> tuple[Verdict, Tally]:
    """The verdict on a statement about a probability or a mean, and the tally of its runs.

    One lower bound above its limit refutes. To hold, every upper bound must be within its limit.
    If the test has a control, `controlled` says whether that behaved as it must.
    """
    lowers = [each.lower for each in bounds if each.lower is not None]
    exceeded = [lower for lower in lowers if not lower.holds]
    if exceeded:
        tally = Tally(cases, exercised, violations=len(exceeded), tightest=tightest(exceeded))
        return Verdict.REFUTED, tally
    upper = tightest(each.upper for each in bounds)
    tally = Tally(cases, exercised, tightest=upper)
    if upper is None or not exercised:
        return Verdict.VACUOUS, tally
    return Verdict.HELD if upper.holds and controlled else Verdict.INCONCLUSIVE, tally


class Decision(Enum):
    """What a prover made of one part of a statement."""

    PROVED = "proved"
    BROKEN = "broken"  # it found a counterexample that replays
    UNKNOWN = "unknown"
    EMPTY = "empty"  # nothing meets the premises


def decided(parts: Collection[Decision]) -> Verdict:
    """The verdict on a statement that was given to a prover. It is proved only if every part is."""
    if Decision.BROKEN in parts:
        return Verdict.REFUTED
    if Decision.UNKNOWN in parts:
        return Verdict.INCONCLUSIVE
    if Decision.EMPTY in parts or not parts:
        return Verdict.VACUOUS
    return Verdict.PROVED
