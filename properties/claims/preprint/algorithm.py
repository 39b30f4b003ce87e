"""What Sections 2 and 3 say of the algorithm: its goal, sampler, estimates and tests."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from properties import (
    E1,
    E2_REPAIRED,
    Checked,
    Checks,
    Estimator,
    Exhaustive,
    Goal,
    Run,
    an_exploration,
    at_most,
    below,
    equal,
    pathwise,
    solved,
    unbiased,
)
from properties.claims.directed import coin_trains, first_steps
from properties.measures.eliminations import eliminations
from properties.measures.stints import stints
from properties.methods.solver import Term


def no_switch(run: Run) -> bool:
    """the optimal arm never changes"""
    return run.environment.switches == 0


# False only on an uncharitable reading: see findings.toml.
@pathwise("eq-1", "(1)", exercised_by=no_switch, directed=first_steps())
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


@solved(
    "step-sampler-proved",
    "Section 3.1",
    bounds="for all real K, |GOOD| ≥ 1 and m ≥ 0 with |GOOD| + m ≤ K",
)
def sampler(arms: Term, good: Term, explored: Term) -> list[Goal]:
    """P_n sums to 1 and gives a GOOD arm at least 1/K. The two-step sampler draws A_n from P_n,
    and Ã_n is each active arm with probability 1/K.
    """
    active = good + explored
    sizes = [(1, "≤", good), (0, "≤", explored), (active, "≤", arms)]
    share = (1 - explored / arms) / good  # P_n(a) of a GOOD arm
    first = active / arms / active
    second = (1 - active / arms) / good
    return [
        Goal("Σ_a P_n(a) = 1", sizes, (good * share + explored / arms, "=", 1)),
        Goal("1/K ≤ P_n(a) for a GOOD arm", sizes, (1 / arms, "≤", share)),
        Goal("the first step gives an active arm 1/K", sizes, (first, "=", 1 / arms)),
        Goal("both steps give a GOOD arm P_n(a)", sizes, (first + second, "=", share)),
    ]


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


# False as printed: see findings.toml.
@pathwise(
    "step-active-iff",
    "Section 3.1, eliminating arms",
    exercised_by=an_exploration,
    directed=coin_trains(every=8),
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


Exhaustive(
    "step-invariants-exhaustive",
    "Section 3.1",
    "On every path the sampler keeps to its sets, GOOD only shrinks and is never empty, "
    "and only Elim eliminates.",
    parts=[good_only_shrinks, sampler_keeps_to_its_sets, only_elim_eliminates],
)


# False as printed: see findings.toml.
@unbiased("step-unbiased", "Section 3.2")
def uniform_estimate_is_unbiased(run: Run) -> Iterator[Estimator]:
    """1{Ã_n = a} r_n is an unbiased estimate of G̃_n(a) = g_n(a)/K."""
    for arm in range(run.arms):
        estimate = run.played(arm, uniform=True) * run.trace.reward
        yield Estimator("E[1{Ã = a} r] = E[G̃(a)]", arm, estimate, run.mean(arm) / run.arms)


@unbiased("step-unbiased-repaired", "Section 3.2", conditional=True)
def estimates_are_unbiased(run: Run) -> Iterator[Estimator]:
    """A_n = a has probability P_n(a), and 1{A_n = a} r_n has mean G_n(a). While a is active,
    Ã_n = a has probability 1/K, and 1{Ã_n = a} r_n has mean G̃_n(a)."""
    reward = run.trace.reward
    for arm in range(run.arms):
        played = run.played(arm)
        chance = run.probability(arm)
        yield Estimator("P(A = a) = E[P(a)]", arm, played, chance)
        yield Estimator("E[Ĝ(a)] = E[G(a)]", arm, played * reward, chance * run.mean(arm))
        played = run.played(arm, uniform=True)
        chance = run.is_active(arm) / run.arms
        yield Estimator("P(Ã = a) = P(a is active)/K", arm, played, chance)
        yield Estimator("E[1{Ã = a} r] = E[G̃(a)]", arm, played * reward, chance * run.mean(arm))


def _true_lead_is_positive(run: Run, uniform: bool) -> Checked:
    """On the interval of every test that fired: test (4) if `uniform`, and else test (5)."""
    leads = []
    for each in eliminations(run):
        for test in each.fired:
            if test.uniform == uniform:
                terms = run.true_lead(test.rival.arm, each.stint.arm, uniform, test.steps)
                leads.append((terms.sum(), test.result.where))
    if not leads:
        return None
    least, where = min(leads, key=lambda pair: pair[0])
    return below(0, least, "0 < true lead", **where)


@pathwise("eq-4", "(4)", given=[E2_REPAIRED], uses=["eq-7"])
def uniform_test_is_sound(run: Run) -> Checked:
    """If (4) holds for two arms that are active on [n':n], then Δ̃_{n':n}(a', a) > 0."""
    return _true_lead_is_positive(run, uniform=True)


@pathwise("eq-5", "(5)", given=[E1], uses=["eq-6"])
def good_test_is_sound(run: Run) -> Checked:
    """If (5) holds for two GOOD arms, then Δ_{n':n}(a', a) > 0."""
    return _true_lead_is_positive(run, uniform=False)
