"""Lemma 4.1, and the two inequalities drawn from it."""

from itertools import combinations

from armswitch import Edition
from properties.claim import Finding, JournalStatus, Severity
from properties.claims._directed import idle_arms, restarts
from properties.inequality import Checked, Inequality
from properties.measures.events import E1, E2, E2_REPAIRED, E3, E4, E4_REPAIRED, GOOD_EVENTS
from properties.measures.run import Run, remembered, spans
from properties.measures.sums import IntervalSearch, tightest_interval
from properties.methods.frequency import frequency
from properties.methods.pathwise import pathwise

_LIKELY = "With probability at least 1 − δ, "
_ALL = " for all arms and intervals."
_ACTIVE = " for all arms and all intervals throughout which a is active."
_E1 = "|Ĝ_{n':n}(a) − G_{n':n}(a)| ≤ 6 C_{n',n} (√P_{n':n}(a) ∨ C_{n',n})"
_E2 = "|Σ 1{Ã_t = a} r_t − G̃_{n':n}(a)| ≤ 6 C_{n',n} (√((n − n' + 1)/K) ∨ C_{n',n})"
_E3 = "|G'_{n':n}(a, a') − G_{n':n}(a, a')| ≤ 5 C'_{n',n} (√P_{n':n}(a) ∨ C'_{n',n})"
_E4 = "|Δ̃'_{n':n}(a, a') − Δ̃_{n':n}(a, a')| ≤ 5 C'_{n',n} (√((n − n' + 1)/K) ∨ C'_{n',n})"

e1 = frequency(
    "lemma-4.1-E1",
    "Lemma 4.1, (2)",
    _LIKELY + _E1 + _ALL,
    E1,
    numbered=True,
    uses=["corollary-A.2-repaired", "step-increments-E1-E3", "step-constants-6-and-5"],
)
e2 = frequency(
    "lemma-4.1-E2",
    "Lemma 4.1, (3)",
    _LIKELY + _E2 + _ALL,
    E2,
    idle_arms(200),
    numbered=True,
    finding=Finding(
        fault="An inactive arm's estimate stands still while its target G̃ grows, so ℰ₂ fails in "
        "most long runs.",
        repair="Let ℰ₂, and (3), range only over intervals throughout which a is active.",
        repaired="lemma-4.1-E2-repaired",
        consequence="The proofs use ℰ₂ only on such intervals.",
        severity=Severity.STATEMENT,
        cause="inactive-arms",
        journal=JournalStatus.FIXED,
    ),
    uses=["corollary-A.2-repaired", "step-increment-E2", "step-unbiased", "step-constants-6-and-5"],
)
e2_repaired = frequency(
    "lemma-4.1-E2-repaired",
    "Lemma 4.1",
    _LIKELY + _E2 + _ACTIVE,
    E2_REPAIRED,
    numbered=True,
    uses=[
        "corollary-A.2-repaired",
        "step-increment-E2-repaired",
        "step-unbiased-repaired",
        "step-constants-6-and-5",
    ],
)
e3 = frequency(
    "lemma-4.1-E3",
    "Lemma 4.1",
    _LIKELY + _E3 + _ALL,
    E3,
    numbered=True,
    uses=["corollary-A.2-repaired", "step-increments-E1-E3", "step-constants-6-and-5"],
)
e4 = frequency(
    "lemma-4.1-E4",
    "Lemma 4.1",
    _LIKELY + _E4 + _ALL,
    E4,
    idle_arms(200),
    numbered=True,
    finding=Finding(
        fault="An inactive arm's Δ̃' stands still while its target Δ̃ grows, so ℰ₄ fails in most "
        "long runs.",
        repair="Let ℰ₄ range only over intervals throughout which a is active.",
        repaired="lemma-4.1-E4-repaired",
        consequence="ℰ₄ is used only within an obligation, where a is active.",
        severity=Severity.STATEMENT,
        cause="inactive-arms",
        journal=JournalStatus.FIXED,
    ),
    uses=["corollary-A.2-repaired", "step-increment-E4", "step-constants-6-and-5"],
)
e4_repaired = frequency(
    "lemma-4.1-E4-repaired",
    "Lemma 4.1",
    _LIKELY + _E4 + _ACTIVE,
    E4_REPAIRED,
    numbered=True,
    uses=["corollary-A.2-repaired", "step-increment-E4-repaired", "step-constants-6-and-5"],
)


@remembered
def _lead_errors(run: Run, uniform: bool, anywhere: bool = False) -> list[Inequality | None]:
    member = run.is_active if uniform else run.is_good
    radii = run.radii(12, uniform)
    found = []
    for rival, arm in combinations(range(run.arms), 2):
        error = run.lead(rival, arm, uniform) - run.true_lead(rival, arm, uniform)
        within = [0, run.horizon - 1] if anywhere else spans(member(rival) & member(arm))
        what = "|estimated lead − true lead| ≤ 12 radii"
        found.append(IntervalSearch(radii, error, within, what, {"rival": rival, "arm": arm}, True))
    return [tightest_interval(found)]


@pathwise("eq-6", "(6)", given=[E1], uses=["lemma-4.1-E1"])
def good_lead_is_accurate(run: Run) -> Checked:
    """If a and a' are GOOD throughout [n':n], the estimate of Δ_{n':n}(a', a) is within
    12 C_{n',n} (√P_{n':n}(a) ∨ C_{n',n})."""
    return _lead_errors(run, uniform=False)


@pathwise(
    "eq-7", "(7)", given=[E2], directed=restarts(), only=Edition.PREPRINT, uses=["lemma-4.1-E2"]
)
def any_lead_is_accurate(run: Run) -> Checked:
    """If ℰ₂ holds as printed then, for any a and a', the estimate of Δ̃_{n':n}(a', a) is within
    12 C_{n',n} (√((n − n' + 1)/K) ∨ C_{n',n})."""
    return _lead_errors(run, uniform=True, anywhere=True)


@pathwise(
    "eq-7-any-arm",
    "Not in the paper: (7) once ℰ₂ is repaired",
    given=GOOD_EVENTS,
    directed=idle_arms(400),
    in_paper=False,
    finding=Finding(
        fault="(7) follows from the printed ℰ₂, but with the repaired one it fails for an inactive "
        "arm. (Not the paper's claim.)",
        repair="State (7) for arms that are both active throughout the interval.",
        repaired="eq-7-repaired",
        consequence="(7) is used only in Lemma 4.2(ii), for active arms.",
        severity=Severity.MISREADING,
        cause="not-claimed",
        journal=JournalStatus.FIXED,
    ),
)
def any_lead_is_still_accurate(run: Run) -> Checked:
    """Under the repaired events, (7) still holds for any a and a', active or not."""
    return _lead_errors(run, uniform=True, anywhere=True)


@pathwise("eq-7-repaired", "(7)", given=[E2_REPAIRED], uses=["lemma-4.1-E2-repaired"])
def active_lead_is_accurate(run: Run) -> Checked:
    """If a and a' are active throughout [n':n], the estimate of Δ̃_{n':n}(a', a) is within
    12 C_{n',n} (√((n − n' + 1)/K) ∨ C_{n',n})."""
    return _lead_errors(run, uniform=True)
