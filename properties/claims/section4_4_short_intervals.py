"""Section 4.4's edges: a last interval that is cut short, τ'_i, and the repairs taken together."""

from dataclasses import replace
from itertools import accumulate, pairwise
from math import log1p, sqrt

import numpy as np

from armswitch import engine
from properties.claim import Finding, JournalStatus, Severity
from properties.claims._directed import brief_swaps
from properties.claims._formulas import doubling, log_no_long_coin
from properties.inequality import Checked, Checks, at_most, equal
from properties.inputs.domains import SPARE, lists, whole
from properties.measures.events import E1, E2
from properties.measures.run import Run
from properties.measures.segments import candidates, optimal, segments
from properties.measures.stints import stint_at
from properties.methods.for_all import for_all
from properties.methods.pathwise import an_exploration, pathwise


@for_all(
    "step-short-coin",
    "Section 4.4.2",
    arms=whole(2, 100, most=1000),
    length=whole(1, 100),
    spare=SPARE,
    finding=Finding(
        fault="No ε exceeds ½, so for |I| < K/4 all the coins together fall short of Q_I.",
        repair="Use Q_I only for |I| ≥ K, which every interval that meets (15) has.",
        repaired="step-long-coin",
        consequence="Only an interval that is cut short is concerned.",
        severity=Severity.SLIP,
        cause="short-interval",
    ),
)
def short_coin(arms: int, length: int, spare: int) -> Checked:
    """For any I, an obligation of length at least |I|/K is prescribed at a given step with
    probability at least Q_I.

    It is tried at the last step of the first episode, where the editions' rates are the same.
    """
    horizon = 100 + length + spare
    fails = log_no_long_coin(arms, horizon, 1, length)
    return at_most(fails, log1p(-1 / (2 * sqrt(horizon * length))), "log P(none) ≤ log(1 − Q_I)")


@pathwise(
    "step-cut-short",
    "Section 4.4.2",
    given=[E1, E2],
    exercised_by=an_exploration,
    directed=brief_swaps(),
    finding=Finding(
        fault="An interval I_n that ends without meeting (15) gives Elim too little evidence.",
        repair="Say it only of an I_n that meets (15).",
        repaired="step-long-obligation-repaired",
        consequence="(17) pays for a segment's last two intervals in any case.",
        severity=Severity.SLIP,
        cause="short-interval",
    ),
)
def elimination_events_eliminate(run: Run) -> Checks:
    """If the optimal arm is BAD, and active throughout I_n, then a is eliminated by its end."""
    for each in candidates(run, longer_than=0):
        end = each.crossing(each.first, each.end) or each.end
        best = stint_at(run, int(optimal(run)[each.first]), each.first)
        own = stint_at(run, each.arm, each.first)
        if best and own and own.good and best.last >= end - 1 and end < run.horizon:
            what = "steps for which a stays GOOD ≤ |I_n|"
            stayed = own.last + 1 - each.first
            yield at_most(
                stayed, end - each.first, what, arm=each.arm, interval=(each.first, end - 1)
            )


def _known_in_time(run: Run, later: int) -> Checks:
    """Replay with no reward from `later` steps after the optimal arm's last step in GOOD."""
    parts = segments(run)
    for last in parts.last_good[
        (parts.first <= parts.last_good) & (parts.last_good < parts.end - 1)
    ][:2]:
        reward = run.trace.reward * (np.arange(run.horizon) < last + later)
        other = engine.replay(replace(run.trace, reward=reward))
        arm = optimal(run)[last]
        what = "1{it is GOOD at the next step, with other rewards from then on} = 0"
        yield equal(int(other.good[last + 1, arm]), 0, what, arm=arm, step=last + later)


@pathwise(
    "step-stopping-time",
    "Section 4.4, partition",
    directed=brief_swaps(eliminating=True),
    finding=Finding(
        fault="Whether a step is the optimal arm's last in GOOD depends on that step's own reward.",
        repair="Let τ'_i be the first step at which the optimal arm is BAD.",
        repaired="step-stopping-time-repaired",
        severity=Severity.SLIP,
        cause="index",
        journal=JournalStatus.FIXED,
    ),
)
def stopping_time(run: Run) -> Checked:
    """τ'_i is known from the history before it, on which the proof conditions."""
    return _known_in_time(run, later=0)


@pathwise(
    "step-stopping-time-repaired", "Section 4.4, partition", directed=brief_swaps(eliminating=True)
)
def stopping_time_repaired(run: Run) -> Checked:
    """The first step at which the optimal arm is BAD is known from the history before it."""
    return _known_in_time(run, later=1)


def _from_the_second(lengths: list[int], doubles: list[bool]) -> Checks:
    quotients = accumulate(
        this / sqrt(this + following) for this, following in pairwise(lengths[1:])
    )
    roots = accumulate(map(sqrt, lengths[1:]))
    for k, (quotient, root, left_out) in enumerate(zip(quotients, roots, doubles, strict=False), 2):
        yield None if left_out else at_most(root / 4, quotient, "¼ Σ √x_j ≤ Σ h_j, from j = 2", k=k)


_FULL = lists(whole(10**5, 1e8, least=1), 3, 6)


@for_all(
    "step-repairs-together",
    "Not in the paper: two repairs at once",
    lengths=_FULL,
    in_paper=False,
    finding=Finding(
        fault="Once J_1 is ignored, a long J_1 no longer makes the next intervals short by "
        "comparison. (This is about our repairs, not the paper.)",
        repair="Define 𝒥^d from J_2 on as well.",
        repaired="step-repairs-together-repaired",
        severity=Severity.MISREADING,
        cause="not-claimed",
    ),
)
def repairs_together(lengths: list[int]) -> Checked:
    """With J_1 ignored, as two repairs ask, and 𝒥^d as printed, Lemma 4.7 still gives (20)."""
    return _from_the_second(lengths, doubling(lengths)[1:])


@for_all(
    "step-repairs-together-repaired",
    "Not in the paper: two repairs at once",
    lengths=_FULL,
    in_paper=False,
)
def repairs_together_repaired(lengths: list[int]) -> Checked:
    """It does if 𝒥^d is defined from J_2 on."""
    return _from_the_second(lengths, doubling(lengths[1:]))
