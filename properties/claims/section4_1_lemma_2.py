"""Lemma 4.2: a true lead of 24 radii forces an elimination, so survivors stay below it."""

from itertools import permutations

import numpy as np

from properties.claim import Finding, JournalStatus, Severity
from properties.claims._directed import endless_renewals, restarts
from properties.inequality import Checked, Checks, Inequality
from properties.measures.events import E1, E2, E2_REPAIRED
from properties.measures.run import Run, remembered, spans
from properties.measures.stints import joint_spans
from properties.measures.sums import IntervalSearch, tightest_interval
from properties.methods.pathwise import pathwise

_TRUE_LEAD = "true lead ≤ 24 radii"
_BUT_LAST = np.array([0, 1])
_NO_ELIM = "Elim is false: estimated lead ≤ 12 radii"


@remembered
def _within_episodes(run: Run, uniform: bool) -> list[Inequality | None]:
    """Part (ii) if `uniform`, else part (i), wherever n + 1 is in the same episode as n."""
    found = []
    true_leads = []
    leads = []
    radii = run.radii(24, uniform)
    threshold = run.radii(12, uniform)
    for rival, arm in permutations(range(run.arms), 2):
        joint = joint_spans(run, rival, arm, not uniform)
        if not len(joint):
            continue
        survived = joint - _BUT_LAST  # both arms carry on past these steps
        pair = {"rival": rival, "arm": arm}
        steps = slice(joint[-1, 1] + 1)
        lead = run.lead(rival, arm, uniform, steps)
        leads.append(IntervalSearch(threshold, lead, survived, _NO_ELIM, pair))
        true_lead = run.true_lead(rival, arm, uniform, steps)
        true_leads.append(IntervalSearch(radii, true_lead, survived, _TRUE_LEAD, pair))
        long = joint[:, 1] - joint[:, 0] + 1 > radii.of(joint[:, 1], joint[:, 1])
        for first, last in joint[long].tolist():  # at the last, it may be larger only if Elim fires
            final = radii.worst_ending(true_lead[first : last + 1], first, _TRUE_LEAD, **pair)
            if final.holds or all(test.holds for test in run.elim(rival, arm, first, last)):
                found.append(final)
    return [tightest_interval(leads), tightest_interval(true_leads), *found]


@remembered
def _at_restarts(run: Run) -> list[Inequality]:
    """GOOD_{n+1} is every arm after a restart, so as printed Elim is false for every pair."""
    ends = set((run.episode_starts[1:-1] - 1).tolist())
    return [
        test
        for rival, arm in (permutations(range(run.arms), 2) if ends else ())
        for first, last in joint_spans(run, rival, arm, False).tolist()
        if last in ends
        for test in run.elim(rival, arm, first, last)
    ]


@pathwise(
    "lemma-4.2-i",
    "Lemma 4.2(i)",
    given=[E1],
    directed=restarts(),
    numbered=True,
    finding=Finding(
        fault="After a restart GOOD holds every arm again, although Elim has just been true. "
        "The part is true if a and a' are still meant to be in GOOD_n.",
        repair='In the "furthermore" part, let n + 1 be in the same episode as n.',
        repaired="lemma-4.2-i-repaired",
        consequence="The proofs apply that part only within an episode.",
        severity=Severity.MISREADING,
        cause="restart",
        journal=JournalStatus.REMAINS,
    ),
    uses=["eq-6", "step-lemma-4.2-core"],
)
def part_i(run: Run) -> Checked:
    """If Δ_{n':n}(a', a) > 24 C_{n',n} (√P_{n':n} ∨ C_{n',n}) for a, a' ∈ GOOD_n, then
    Elim_n(a', a) is true. If a, a' ∈ GOOD_{n+1}, it is false and Δ is within that bound."""
    return [*_within_episodes(run, False), *_at_restarts(run)]


@pathwise(
    "lemma-4.2-i-repaired",
    "Lemma 4.2(i)",
    given=[E1],
    numbered=True,
    uses=["eq-6", "step-lemma-4.2-core"],
)
def part_i_repaired(run: Run) -> Checked:
    """Lemma 4.2(i), with n + 1 in the same episode as n."""
    return _within_episodes(run, False)


@pathwise(
    "lemma-4.2-ii",
    "Lemma 4.2(ii)",
    given=[E2],
    directed=restarts(),
    numbered=True,
    finding=Finding(
        fault="After a restart both arms are in GOOD again, although Elim has just been true.",
        repair='In the "furthermore" part, let n + 1 be in the same episode as n.',
        repaired="lemma-4.2-ii-repaired",
        consequence="The proofs apply that part only within an episode.",
        severity=Severity.SLIP,
        cause="restart",
        journal=JournalStatus.REMAINS,
    ),
    uses=["eq-7", "step-lemma-4.2-core", "step-active-iff"],
)
def part_ii(run: Run) -> Checked:
    """For a, a' active on [n':n]: if Δ̃_{n':n}(a', a) > 24 C_{n',n} (√((n − n' + 1)/K) ∨ C_{n',n}),
    then Elim_n(a', a) is true. If a' ∈ GOOD_{n+1}, and a is GOOD or still explored at n + 1, it is
    false and Δ̃ is within that bound."""
    return [*_within_episodes(run, True), *_at_restarts(run)]


@pathwise(
    "lemma-4.2-ii-repaired",
    "Lemma 4.2(ii)",
    given=[E2_REPAIRED],
    numbered=True,
    uses=["eq-7-repaired", "step-lemma-4.2-core"],
)
def part_ii_repaired(run: Run) -> Checked:
    """Lemma 4.2(ii), with n + 1 in the same episode as n, and with "active on [n':n]" meaning
    Active_n ≤ n'."""
    return _within_episodes(run, True)


@pathwise(
    "step-active-on",
    "Lemma 4.2(ii)",
    given=[E2],
    directed=endless_renewals(),
    finding=Finding(
        fault="An arm redrawn at every expiry is always active, yet Elim forgets its lead at each "
        "redraw.",
        repair="Take Active_n(a) ≤ n' as the definition of \"active on [n':n]\".",
        repaired="lemma-4.2-ii-repaired",
        consequence="E_n in Section 4.4.2 is to be read in the same way.",
        severity=Severity.SLIP,
        cause="active-reset",
        journal=JournalStatus.REMAINS,
    ),
    persistent=True,
)
def part_ii_read_literally(run: Run) -> Checks:
    """Within an episode, Δ̃_{n':n}(a', a) stays within 24 radii while a is GOOD and a' is active
    at every step of [n':n], whatever Active_n(a') is."""
    searches = []
    radii = run.radii(24, True)
    for rival, arm in permutations(range(run.arms), 2):
        both = run.is_active(rival) & run.is_good(arm)
        both[run.episode_starts[1:] - 1] = False
        survived = spans(both) - _BUT_LAST
        lead = run.true_lead(rival, arm, True)
        pair = {"rival": rival, "arm": arm}
        searches.append(IntervalSearch(radii, lead, survived, _TRUE_LEAD, pair))
    yield tightest_interval(searches)
