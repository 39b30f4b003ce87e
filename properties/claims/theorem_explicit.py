"""The theorem with a constant, and the steps of its proof that no program here can check.

`docs/proof.md` gives the proof. It is a model's work, and not peer-reviewed.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from armswitch import Edition
from properties.claim import Verdict
from properties.claims._constants import PROOF, link
from properties.measures.rotation import Rotation
from properties.methods.argued import Argued
from properties.methods.expectation import Expectation
from properties.methods.induction import Inductive

few_episodes = Inductive(
    "lemma-4.3-induction",
    "Lemma 4.3",
    "Under the good events there are at most S + 1 episodes, at every horizon and for all means.",
    "episodes",
    numbered=True,
)
survival = Inductive(
    "optimal-arm-survives-induction",
    "Lemma 4.3, proof",
    "Under the good events no arm that has been optimal since it became active is eliminated, at "
    "every horizon and for all means.",
    "survival",
    numbered=True,
)


def _argued(id: str, number: int, statement: str, why: str, *uses: str) -> Argued:
    return Argued(id, link(number), statement, why, in_paper=False, uses=uses)


freedman = replace(
    _argued(
        "link-freedman",
        2,
        "For martingale differences |X_t| ≤ 1 and η ∈ (0, 1], with probability at least 1 − δ, "
        "Σ X_t ≤ η(e−2) Σ E[X_t²|H_t] + log(1/δ)/η.",
        "Freedman's inequality, in the form that the paper cites from Agarwal et al. (2014).",
    ),
    standing=Verdict.CITED,
)
calculus = replace(
    _argued(
        "link-calculus",
        14,
        "1 − p ≤ e^{−p}; ln increases, is concave, and turns products into sums; "
        "E[Z^r] = ∫ r·u^{r−1} P(Z > u) du; and E[√Y] ≤ √E[Y].",
        "Textbook facts. Sums of any length follow from Z3's steps by induction.",
    ),
    standing=Verdict.CITED,
)
tower = _argued(
    "link-1-tower",
    1,
    "E[R_N] = E[R], where R = Σ_t Σ_a P_t(a)c_t(a) ≤ N.",
    "The tower rule, step by step, before the arm z_s, which depends on the future, comes in.",
    "link-1-means",
)
events = _argued(
    "link-2-union",
    2,
    "ℰ, which is ℰ₁ with ℰ₂ on the intervals where the arm is active, fails with probability at "
    "most 2δ.",
    "A union of Freedman's inequality over arms, intervals, signs and the rates e^−i.",
    *("link-freedman", "link-2-variance", "link-2-rate", "link-logarithms", "link-calculus"),
)
any_arms = _argued(
    "link-4-any-arms",
    4,
    "For every K, under ℰ an arm that has been optimal since it became active survives, and "
    "there are at most S + 1 episodes and 2S + 1 pieces.",
    "An eliminated arm trailed at some step, so each finished episode holds a switch. Z3 proves "
    "this up to a number of arms; the argument is the same for more.",
    *("link-3-tests", "link-4-counting", "lemma-4.3-induction", "optimal-arm-survives-induction"),
)
exploring = _argued(
    "link-6-tower",
    6,
    "E[𝕀{ℰ}R₁] ≤ 25·L·C·W, or twice that with the journal's line 6.",
    "Each spell is charged to the coin that starts it, and the coin is replaced by its "
    "conditional probability, in the episodes up to S + 1.",
    *("link-6-spells", "link-6-sum", "link-4-any-arms"),
)
independence = _argued(
    "link-10-independence",
    10,
    "Given the past at t_s, an arm's eligible intervals are hit independently, and J_k is missed "
    "with probability at most exp(−λ_k).",
    "Every coin's uniform number is drawn in advance. The intervals are disjoint, and depend on "
    "t_s and the means alone.",
    *("link-10-grid", "link-10-exact", "link-10-engine", "link-calculus"),
)
longest = _argued(
    "link-12-union",
    12,
    "P(Z > u) ≤ K·e^{−u}, so E[Z] ≤ 1 + ln K and E[Z²] ≤ (1 + ln K)² + 1.",
    "For Z_a > u a fixed list of intervals must all be missed. A union over the arms covers z_s, "
    "however it depends on the coins.",
    *("link-10-independence", "link-12-exact", "link-12-engine", "link-calculus"),
)
survivor = _argued(
    "link-13-expectation",
    13,
    "E[𝕀{ℰ}R₃] ≤ (273 + 200 ln K)·C·W, or (201 + 100 ln K)·C·W with the journal's line 6.",
    "On ℰ the intervals that link 11 counts are unhit, so their λ_k sum to at most Z. The "
    "episodes up to S + 1 are summed, and only then is the expectation taken.",
    *("link-13-unhit", "link-13-sum", "link-12-union", "link-4-any-arms"),
)

# Stationary, abrupt, restless and narrow, with several K and S.
_FAMILIES = [
    Rotation(2, 0, 1),
    Rotation(4, 0, 0),
    Rotation(2, 0, 1, gap=0.8, hold=1),
    Rotation(3, 0, 3),
    Rotation(2, 0, 1, gap=0.4),
    Rotation(8, 0, 7),
    Rotation(2, 0, 30),
]


def _designs(edition: Edition) -> Sequence[list[tuple[Rotation, int]]]:
    def telling(rotation: Rotation) -> Rotation:
        """At about the least horizon at which uniform play would break the bound."""
        arms, _, switches, *_ = rotation
        horizons = (math.ceil(1.25**power) * 10**8 for power in range(100))
        return next(
            longer
            for longer in (rotation._replace(horizon=horizon) for horizon in horizons)
            if PROOF.bound(arms, longer.horizon, switches, edition) < 0.95 * longer.uniform_regret
        )

    sizes = (1, 2), (4, 2), (len(_FAMILIES), 8)
    return [[(telling(each), runs) for each in _FAMILIES[:count]] for count, runs in sizes]


def _theorem(edition: Edition, statement: str) -> Expectation:
    return Expectation(
        "theorem-3.1-explicit",
        link(14),
        f"With W = √(K(S+1)N), L = ⌈log₂N⌉ and C = C_N: {statement}",
        None,
        _designs(edition),
        PROOF.bound,
        numbered=True,
        in_paper=False,
        only=edition,
        uses=[
            *("link-1-tower", "link-1-split", "link-2-union", "link-5-good-arms", "link-6-tower"),
            *("link-13-expectation", "link-14-sum", "link-14-constant"),
        ],
    )


explicit = _theorem(
    Edition.PREPRINT,
    "E[R_N] ≤ (25L + 298 + 200 ln K)·C·W + 2, and so E[R_N] ≤ 25·W·ln²(KN).",
)
explicit_in_the_journal = _theorem(
    Edition.JOURNAL,
    "E[R_N] ≤ (50L + 226 + 100 ln K)·C·W + 1, and so E[R_N] ≤ 140·W·(ln(KN ln N))^{1.5}.",
)
