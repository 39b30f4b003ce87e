"""Lemmas 4.4, 4.5 and 4.6 with the paper's constants. All three are judged on the same runs."""

from properties.measures.rotation import Rotation
from properties.methods.expectation import Expectation

_ONE_SWITCH = [(Rotation(arms=2, horizon=2 * 10**11, switches=1), 2)]
_DESIGNS = (
    _ONE_SWITCH,
    _ONE_SWITCH,
    [
        (Rotation(2, 10**12, 1), 4),
        (Rotation(2, 10**12, 1, gap=0.5), 3),
        (Rotation(3, 2 * 10**11, 1), 4),
        (Rotation(5, 10**12, 3), 2),
        (Rotation(2, 12 * 10**10, 0), 2),
    ],
)

exploring = Expectation(
    "lemma-4.4",
    "Lemma 4.4",
    "E[R⁽¹⁾] ≤ 34 C_N² log₂N (√(K(S + 1)N) + 2√K) + 2.",
    0,
    _DESIGNS,
    numbered=True,
    uses=[
        "eq-9",
        "step-obligations",
        "step-tower-rule",
        "step-grid-sum",
        "step-sum-of-roots",
        "step-exploration-total",
        "lemma-4.3",
    ],
)
good_arms = Expectation(
    "lemma-4.5",
    "Lemma 4.5, (10)",
    "E[R⁽²⁾] ≤ 44 C_N √((C_N² + 1) K(S + 1)N) + 3.",
    1,
    _DESIGNS,
    numbered=True,
    uses=["step-good-arm-cost", "step-cauchy-schwarz", "eq-12", "eq-13", "lemma-4.3"],
)
survivors = Expectation(
    "lemma-4.6",
    "Lemma 4.6, first inequality",
    "E[R⁽³⁾] ≤ C_N (24 + 50 C_N + 25 C_N √(log₂N + 1)) √(K(2S + 1)N) + 400 C_N² √(K(S + 1)N) "
    "+ 800 C_N² √(KN) + 25 K(2S + 1) C_N² + 2.",
    2,
    _DESIGNS,
    numbered=True,
    uses=[
        "eq-14",
        "eq-22",
        "step-random-arm",
        "step-bad-segments",
        "step-next-switch",
    ],
)
