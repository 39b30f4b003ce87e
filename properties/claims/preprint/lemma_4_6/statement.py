"""The two inequalities of Lemma 4.6."""

from math import log, log2, sqrt

from armswitch import Edition
from properties import Checked, Expectation, at_most, for_all, whole
from properties.claims.designs import FAR_HORIZONS
from properties.claims.domains import ARMS, SWITCHES
from properties.claims.formulas import c_n

GENEROUS = 1e6  # stands for "an appropriate universal constant", where the text names none


def bound(arms: int, horizon: int, switches: int, edition: Edition = Edition.PREPRINT) -> float:
    """The right side of the first inequality."""
    c = c_n(arms, horizon, edition)
    segments = 2 * switches + 1
    return (
        c * (24 + 50 * c + 25 * c * sqrt(log2(horizon) + 1)) * sqrt(arms * segments * horizon)
        + 400 * c**2 * sqrt(arms * (switches + 1) * horizon)
        + 800 * c**2 * sqrt(arms * horizon)
        + 25 * arms * segments * c**2
        + 2
    )


Expectation(
    "lemma-4.6",
    "Lemma 4.6, first inequality",
    "E[R⁽³⁾] ≤ C_N (24 + 50 C_N + 25 C_N √(log₂N + 1)) √(K(2S + 1)N) + 400 C_N² √(K(S + 1)N) "
    "+ 800 C_N² √(KN) + 25 K(2S + 1) C_N² + 2.",
    part=2,  # R⁽³⁾
    bound=bound,
    designs=FAR_HORIZONS,
    numbered=True,
    uses=["eq-14", "eq-22", "step-random-arm", "step-bad-segments"],
)


def first_bound_ratio(arms: int, bits: float, switches: int) -> float:
    """Lemma 4.6's first bound over C_N²√(K(S+1)N), at N = 2^bits, which no float need hold."""
    c = sqrt(log(2 * arms * (bits * log(2) + 2)) + 3 * bits * log(2))
    segments = 2 * switches + 1
    episodes = switches + 1
    return (
        (24 / c + 50 + 25 * sqrt(bits + 1)) * sqrt(segments / episodes)
        + 400
        + 800 / sqrt(episodes)
        + (25 * arms * segments + 2 / c**2) / sqrt(arms * episodes) * float(0.5 ** (bits / 2))
    )


def _second_inequality(arms: int, bits: int, switches: int) -> Checked:
    if switches.bit_length() > bits:  # S < N
        return None
    ratio = first_bound_ratio(arms, bits, switches)
    what = "first bound / C_N²√(K(S+1)N) ≤ 10⁶ log K"
    return at_most(ratio, GENEROUS * log(arms), what)


# False as printed: see findings.toml.
@for_all(
    "lemma-4.6-second",
    "Lemma 4.6",
    arms=ARMS,
    log2_horizon=whole(10**8, 1e15, least=1),
    switches=SWITCHES,
    numbered=True,
)
def second_inequality(arms: int, log2_horizon: int, switches: int) -> Checked:
    """The first bound of Lemma 4.6 is at most CONST·C_N² √(K(S+1)N) log K. A witness rules out
    every CONST up to 10⁶, for this comparison of two bounds; it says nothing of E[R_N^(3)] itself.
    """
    return _second_inequality(arms, log2_horizon, switches)


# False only on an uncharitable reading: see findings.toml.
@for_all(
    "step-many-arms",
    "Lemma 4.6",
    arms=whole(10**11, 1e18, least=2),
    log2_horizon=whole(1, 10, most=60),
)
def second_inequality_in_arms(arms: int, log2_horizon: int) -> Checked:
    """The second inequality of Lemma 4.6, with CONST = 10⁶, holds at a short horizon for every K,
    when S = N − 1.
    """
    return _second_inequality(arms, log2_horizon, 2**log2_horizon - 1)


@for_all(
    "lemma-4.6-second-repaired",
    "Lemma 4.6",
    arms=ARMS,
    log2_horizon=whole(1, 1e12),
    switches=SWITCHES,
    numbered=True,
)
def second_inequality_repaired(arms: int, log2_horizon: int, switches: int) -> Checked:
    """If K(S+1) ≤ N, the first bound of Lemma 4.6 is at most 1000·C_N² √(K(S+1)N)(√log N + log K).
    Otherwise that expression exceeds the trivial bound N.
    """
    factor = 1000 * (sqrt(log2_horizon * log(2)) + log(arms))
    if (excess := log2(arms * (switches + 1)) - log2_horizon) > 0:
        return at_most(0.5 ** (excess / 2), factor, "N/(C_N²√(K(S+1)N)) ≤ 1000(√log N + log K)")
    ratio = first_bound_ratio(arms, log2_horizon, switches)
    return at_most(ratio, factor, "first bound / C_N²√(K(S+1)N) ≤ 1000(√log N + log K)")
