"""The events of Lemma 4.1, their radii, and the inequalities (6) and (7) that follow from them.

`measures/events.py` has the formula of each event.
"""

from itertools import combinations
from math import log, sqrt

from armswitch.radii import confidence, radius
from properties import (
    E1,
    E2,
    E2_REPAIRED,
    E3,
    E4,
    E4_REPAIRED,
    GOOD_EVENTS,
    Checked,
    Inequality,
    Run,
    at_most,
    chain,
    equal,
    for_all,
    frequency,
    pathwise,
    whole,
)
from properties.claims.directed import idle_arms, restarts
from properties.claims.domains import LENGTHS, SPARE, UNIT
from properties.claims.formulas import c_n
from properties.measures.run import remembered, spans
from properties.measures.sums import IntervalSearch, tightest_interval

_LIKELY = "With probability at least 1 − δ, "
_ALL = " for all arms and intervals."
_ACTIVE = " for all arms and all intervals throughout which a is active."
_E1 = "|Ĝ_{n':n}(a) − G_{n':n}(a)| ≤ 6 C_{n',n} (√P_{n':n}(a) ∨ C_{n',n})"
_E2 = "|Σ 1{Ã_t = a} r_t − G̃_{n':n}(a)| ≤ 6 C_{n',n} (√((n − n' + 1)/K) ∨ C_{n',n})"
_E3 = "|G'_{n':n}(a, a') − G_{n':n}(a, a')| ≤ 5 C'_{n',n} (√P_{n':n}(a) ∨ C'_{n',n})"
_E4 = "|Δ̃'_{n':n}(a, a') − Δ̃_{n':n}(a, a')| ≤ 5 C'_{n',n} (√((n − n' + 1)/K) ∨ C'_{n',n})"

frequency(
    "lemma-4.1-E1",
    "Lemma 4.1, (2)",
    _LIKELY + _E1 + _ALL,
    E1,
    numbered=True,
    uses=["corollary-A.2-repaired", "step-increments-E1-E3", "step-constants-6-and-5"],
)


# False as printed: see findings.toml.
frequency(
    "lemma-4.1-E2",
    "Lemma 4.1, (3)",
    _LIKELY + _E2 + _ALL,
    E2,
    idle_arms(200),
    numbered=True,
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


frequency(
    "lemma-4.1-E3",
    "Lemma 4.1",
    _LIKELY + _E3 + _ALL,
    E3,
    numbered=True,
    uses=["corollary-A.2-repaired", "step-increments-E1-E3", "step-constants-6-and-5"],
)


# False as printed: see findings.toml.
frequency(
    "lemma-4.1-E4",
    "Lemma 4.1",
    _LIKELY + _E4 + _ALL,
    E4,
    idle_arms(200),
    numbered=True,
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


@for_all("step-radii", "Section 4.1", arms=whole(2, 1e12), length=LENGTHS, spare=SPARE, share=UNIT)
def radii(arms: int, length: int, spare: int, share: float) -> Checked:
    """C'_{n',n} ≤ √2·C_{n',n} ≤ 2C_{n',n} ≤ 2C_N. The constants 10 in (8) and 32 in (11) need the
    √2: with it, 5C'_{n',n}(√x ∨ C'_{n',n}) ≤ 10C_N(√x ∨ C_N).
    """
    horizon = max(length + spare, 2)
    c, pairs = (confidence(length, union, horizon, 1 / horizon) for union in (arms, arms**2))
    widest = c_n(arms, horizon)
    weight = share * length
    of_pairs = 5 * radius(pairs, weight)
    of_arms = 6 * radius(c, weight)
    unit = radius(widest, weight)
    return [
        *chain(pairs, sqrt(2) * c, 2 * c, 2 * widest),
        equal(widest**2, log(2 * arms * horizon**3 * (log(horizon) + 2)), "C_N² at δ = 1/N"),
        at_most(of_pairs, 10 * unit, "the 10 of (8)"),
        at_most(2 * of_pairs + 2 * of_arms, 32 * unit, "the 32 of (11)"),
    ]


@remembered
def _lead_is_accurate(run: Run, uniform: bool, anywhere: bool = False) -> Inequality | None:
    """|estimated lead − true lead| ≤ 12 radii, for Δ̃ if `uniform` and else for Δ.

    Unless `anywhere`, both arms must be active throughout the interval for Δ̃, and GOOD for Δ.
    """
    is_member = run.is_active if uniform else run.is_good
    radii = run.radii(12, uniform)
    what = "|estimated lead − true lead| ≤ 12 radii"

    def search(rival: int, arm: int) -> IntervalSearch:
        error = run.lead(rival, arm, uniform) - run.true_lead(rival, arm, uniform)
        within = [0, run.horizon - 1] if anywhere else spans(is_member(rival) & is_member(arm))
        return IntervalSearch(
            radii, error, within, what, {"rival": rival, "arm": arm}, absolute=True
        )

    return tightest_interval(search(*pair) for pair in combinations(range(run.arms), 2))


@pathwise("eq-6", "(6)", given=[E1], uses=["lemma-4.1-E1"])
def good_lead_is_accurate(run: Run) -> Checked:
    """If a and a' are GOOD throughout [n':n], the estimate of Δ_{n':n}(a', a) is within
    12 C_{n',n} (√P_{n':n}(a) ∨ C_{n',n})."""
    return _lead_is_accurate(run, uniform=False)


@pathwise("eq-7", "(7)", given=[E2], directed=restarts(), uses=["lemma-4.1-E2"])
def any_lead_is_accurate(run: Run) -> Checked:
    """If ℰ₂ holds as printed then, for any a and a', the estimate of Δ̃_{n':n}(a', a) is within
    12 C_{n',n} (√((n − n' + 1)/K) ∨ C_{n',n})."""
    return _lead_is_accurate(run, uniform=True, anywhere=True)


# False, and not the paper's claim: see findings.toml.
@pathwise(
    "eq-7-any-arm",
    "Not in the paper: (7) once ℰ₂ is repaired",
    given=GOOD_EVENTS,
    directed=idle_arms(400),
    in_paper=False,
)
def any_lead_is_still_accurate(run: Run) -> Checked:
    """Under the repaired events, (7) still holds for any a and a', active or not."""
    return _lead_is_accurate(run, uniform=True, anywhere=True)


@pathwise("eq-7-repaired", "(7)", given=[E2_REPAIRED], uses=["lemma-4.1-E2-repaired"])
def active_lead_is_accurate(run: Run) -> Checked:
    """If a and a' are active throughout [n':n], the estimate of Δ̃_{n':n}(a', a) is within
    12 C_{n',n} (√((n − n' + 1)/K) ∨ C_{n',n})."""
    return _lead_is_accurate(run, uniform=True)
