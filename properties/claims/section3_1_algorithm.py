"""What Sections 2 and 3 say of every run."""

from itertools import pairwise

import numpy as np

from properties.claim import Finding, JournalStatus, Severity
from properties.claims._directed import coin_trains, first_steps
from properties.inequality import Checked, Checks, at_most, below, equal
from properties.measures.eliminations import eliminations
from properties.measures.events import E1, E2_REPAIRED
from properties.measures.run import Run
from properties.measures.stints import stints
from properties.methods.pathwise import an_exploration, pathwise


def no_switch(run: Run) -> bool:
    """the optimal arm never changes"""
    return run.environment.switches == 0


@pathwise(
    "eq-1",
    "(1)",
    exercised_by=no_switch,
    directed=first_steps(),
    finding=Finding(
        fault="The goal O(√(KNS)) is 0 at S = 0, where the regret is positive.",
        repair="Write S + 1 for S, as Theorem 3.1 does.",
        repaired="theorem-3.1",
        consequence="(1) is a goal, and the theorem is stated with S + 1.",
        severity=Severity.MISREADING,
        cause="not-claimed",
        journal=JournalStatus.FIXED,
    ),
)
def goal_without_switches(run: Run) -> Checked:
    """E[R_N] = O(√(KNS)). At S = 0 that is 0, so no run may have any regret."""
    return at_most(run.regret, 0, "R_N ≤ CONST·√(KN·0)") if no_switch(run) else None


@pathwise("step-sampler", "Section 3.1, selecting arms", exercised_by=an_exploration)
def sampler_keeps_to_its_sets(run: Run) -> Checks:
    """A_n and all GOOD arms are active, and Ã_n = A_n if A_n is BAD or every arm is active."""
    trace = run.trace
    steps = np.arange(run.horizon)
    yield at_most(1, run.at(trace.active, trace.arm), "1 ≤ 1{A_n is active}", step=steps)
    yield equal((trace.good & ~trace.active).sum(), 0, "GOOD arms that are not active = 0")
    forced = ~run.at(trace.good, trace.arm) | (run.active_count == run.arms)
    yield at_most(
        forced, trace.uniform, "1{A_n is BAD, or all are active} ≤ 1{Ã_n = A_n}", step=steps
    )


@pathwise("step-good-shrinks", "Section 3.1")
def good_only_shrinks(run: Run) -> Checks:
    """GOOD starts each episode with every arm, only shrinks within it, and is never empty."""
    starts = run.episode_starts[:-1]
    good = run.trace.good
    yield equal(run.good_count[starts], run.arms, "|GOOD| at an episode's start = K", step=starts)
    yield at_most(1, run.good_count.min(), "1 ≤ |GOOD_n|", step=run.good_count.argmin())
    returns = np.flatnonzero(good[1:] > good[:-1]) // run.arms + 1
    yield equal(
        len({*returns.tolist()} - {*starts.tolist()}), 0, "returns to GOOD within an episode = 0"
    )


@pathwise(
    "step-active-iff",
    "Section 3.1, eliminating arms",
    exercised_by=an_exploration,
    directed=coin_trains(every=8),
    finding=Finding(
        fault="A coin just after an obligation expires resets Active(a), although a never stops "
        "being active.",
        repair="Take Active_n(a) ≤ n' as the definition of \"active on [n':n]\".",
        repaired="lemma-4.2-ii-repaired",
        consequence="The proofs use the phrase only within one obligation or one spell in GOOD.",
        severity=Severity.PROOF,
        cause="active-reset",
        journal=JournalStatus.REMAINS,
    ),
)
def active_iff(run: Run) -> Checks:
    """An active arm a is active at every step of [n':n] if and only if Active_n(a) ≤ n'."""
    rows = [
        (arm, after.first, before.first if before.last + 1 == after.first else after.first)
        for arm in range(run.arms)
        for before, after in pairwise(stints(run, arm))
        if not after.good
    ]
    arm, active, since = np.array(rows, np.int64).reshape(-1, 3).T
    yield at_most(active, since, "Active_n(a) ≤ n'", arm=arm, interval=(since, active))


@pathwise("step-elim-only", "Algorithm 1, lines 18–23")
def only_elim_eliminates(run: Run) -> Checks:
    """An arm leaves GOOD, or loses its obligation early, only if Elim is true for some rival."""
    for _, tests in eliminations(run):
        if not tests:
            yield below(0, 0, "0 < active rivals of an eliminated arm")
            continue
        test = min((test.result for test in tests), key=lambda result: result.margin)
        yield below(test.right, test.left, "12 radii < estimated lead", **test.where)


def _true_leads(run: Run, uniform: bool) -> Checked:
    leads = [
        (
            run.true_lead(test.rival.arm, each.stint.arm, uniform, test.steps).sum(),
            test.result.where,
        )
        for each in eliminations(run)
        for test in each.fired
        if test.uniform == uniform
    ]
    if not leads:
        return None
    lead, where = min(leads, key=lambda pair: pair[0])
    return below(0, lead, "0 < true lead", **where)


@pathwise("eq-4", "(4)", given=[E2_REPAIRED], uses=["eq-7"])
def uniform_test_is_sound(run: Run) -> Checked:
    """If (4) holds for two arms that are active on [n':n], then Δ̃_{n':n}(a', a) > 0."""
    return _true_leads(run, uniform=True)


@pathwise("eq-5", "(5)", given=[E1], uses=["eq-6"])
def good_test_is_sound(run: Run) -> Checked:
    """If (5) holds for two GOOD arms, then Δ_{n':n}(a', a) > 0."""
    return _true_leads(run, uniform=False)
