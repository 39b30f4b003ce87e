"""The deterministic displays of Section 4.4, and how the lemmas add up."""

from math import log, log2, sqrt

import numpy as np

from armswitch import Edition
from properties.claim import Finding, JournalStatus, Severity
from properties.claims._formulas import BY_STEPS, c_n, doubling, further_root, good_segments_bound
from properties.inequality import Checked, at_most, equal
from properties.inputs.domains import ARMS, HORIZONS, LENGTHS, SWITCHES, lists, whole
from properties.measures.bounds import lemma_bounds
from properties.methods.for_all import for_all
from properties.methods.solver import Goal, Term, between, maximum, solved

SEGMENTS = lists(LENGTHS, 1, 8)
PATTERNS = whole(0, 255)  # F_k happens if bit k−1 is set
GENEROUS = 1e6  # stands for "an appropriate universal constant" where the text has none


@solved("step-good-segments", "(14)", bounds=BY_STEPS, only=Edition.PREPRINT)
def good_segments(
    c: Term, arms: Term, root: Term, total: Term, count: Term, squares: Term
) -> list[Goal]:
    """Over m ≤ 2S+1 intervals of total length at most N, Σ_i (24C_N(√(KL_i) ∨ KC_N) + 1) ≤
    Σ_i (24C_N √(KL_i) + 25KC_N²) ≤ 24C_N √(mKN) + 25mKC_N² ≤ 24C_N √(K(2S+1)N) + 25K(2S+1)C_N².
    """
    known = [(1, "≤", c), (1, "≤", arms), (0, "≤", root)]
    each = 24 * c * maximum(root, arms * c) + 1
    return [
        Goal("one interval", known, (each, "≤", 24 * c * root + 25 * arms * c**2)),
        further_root(total, count, squares, root),
    ]


def _last_link_of_16(arms: int, horizon: int, length: int) -> Checked:
    if length > horizon:
        return None
    c = c_n(arms, horizon)
    left, right = 25 * c * max(sqrt(arms * length), arms * c), 25 * c**2 * sqrt(arms * length)
    return at_most(left, right, "25C_N(√(K|I|) ∨ KC_N) ≤ 25C_N²√(K|I|)")


@for_all(
    "step-short-candidate",
    "(16)",
    arms=ARMS,
    horizon=HORIZONS,
    length=whole(1, 100),
    finding=Finding(
        fault="A segment's last interval can have fewer than K steps, and then the second link of "
        "(16) fails.",
        repair="Use that link only if |I_n| ≥ K. A shorter interval costs at most |I_n| ≤ "
        "√(K|I_n|).",
        repaired="step-short-candidate-repaired",
        consequence="The outer bound of (16) still holds.",
        severity=Severity.SLIP,
        cause="short-interval",
        journal=JournalStatus.FIXED,
    ),
)
def short_candidate(arms: int, horizon: int, length: int) -> Checked:
    """25C_N(√(K|I_n|) ∨ KC_N) ≤ 25C_N²√(K|I_n|), also for a last interval that misses (15)."""
    return _last_link_of_16(arms, horizon, length)


@solved(
    "step-short-candidate-repaired",
    "(16)",
    bounds="for all real C_N ≥ 1 and |I_n| ≥ K",
    only=Edition.PREPRINT,
)
def long_candidate(c: Term, arms: Term, root: Term) -> list[Goal]:
    """That link holds if |I_n| ≥ K. For a shorter interval, eq-16 checks the outer bound itself."""
    known = [(1, "≤", c), *between(0, arms, root)]  # `root` is √(K|I_n|)
    return [Goal("the link", known, (25 * c * maximum(root, arms * c), "≤", 25 * c**2 * root))]


def _rearranged(lengths: list[int], pattern: int, ignored: int) -> Checked:
    """The display before (17), over √K, without the events of the first `ignored` intervals."""
    roots = [sqrt(length) for length in lengths]
    count = len(lengths)
    happens = [k >= ignored and bool(pattern >> k & 1) for k in range(count)]
    row = next((k for k in range(count - 1) if happens[k]), count - 2)  # the one row that counts
    ends = (2 + ignored) * sqrt(sum(lengths))
    shortened = sum(roots[ignored : max(row, 0)]) + ends
    collected = sum(roots[k] for k in range(ignored, count - 2) if not any(happens[: k + 1]))
    return [
        at_most(sum(roots[: row + 2]), shortened, "bounding the ends of a row"),
        equal(shortened, collected + ends, "collecting like terms"),
    ]


@for_all(
    "eq-17",
    "(17)",
    lengths=SEGMENTS,
    pattern=PATTERNS,
    uses=[
        "eq-16",
        "step-long-obligation",
        "step-cut-short",
        "step-candidate-nesting",
        "lemma-4.2-ii",
    ],
)
def rearrangement(lengths: list[int], pattern: int) -> Checked:
    """If F_k is the first of F_1, …, F_{m−1} to happen (k = m−1 if none does), then
    Σ_{j≤k+1} √(K|J_j|) ≤ 2√(K(τ_{i+1} − τ_i)) + Σ_{j≤m−2} 𝕀{F̄^j} √(K|J_j|).
    """
    return _rearranged(lengths, pattern, ignored=0)


@for_all("step-ignoring-first-interval", "(17)", lengths=SEGMENTS, pattern=PATTERNS)
def rearrangement_from_second(lengths: list[int], pattern: int) -> Checked:
    """If F_1 is ignored, (17) holds with 3 in place of 2 and its sum from J_2 on."""
    return _rearranged(lengths, pattern, ignored=1)


@for_all("eq-19", "(19)", lengths=lists(LENGTHS, 2, 12))
def doubling_intervals(lengths: list[int]) -> Checked:
    """|𝒥^d| ≤ log₂N + 1, and Σ_{J∈𝒥^d} √(K|J|) ≤ √(K(τ_{i+1} − τ'_i)(log₂N + 1)). So (17) is at
    most D'_N √(τ_{i+1} − τ_i) plus the terms of 𝒥'', as (21) uses.
    """
    span = sum(lengths)
    roots = np.sqrt(lengths)
    doubles = np.array(doubling(lengths))
    if not doubles.any():
        return None
    most = log2(span) + 1  # N is at least the span, and a larger one only adds slack
    kept = (2 + sqrt(most)) * sqrt(span) + roots[:-2][~doubles[:-2]].sum()
    return [
        at_most(doubles.sum(), most, "|𝒥^d| ≤ log₂N + 1"),
        at_most(roots[doubles].sum(), sqrt(span * most), "(19), over 25C_N²√K"),
        at_most(2 * sqrt(span) + roots[:-2].sum(), kept, "(17) ≤ the terms of (21), over D_N"),
    ]


@for_all(
    "step-bad-segments",
    "Lemma 4.6, proof",
    arms=ARMS,
    lengths=lists(whole(1, 1000), 1, 8),
    only=Edition.PREPRINT,
)
def bad_segments(arms: int, lengths: list[int]) -> Checked:
    """Over at most 2S+1 segments, D'_N Σ_i √(τ_{i+1} − τ_i) + 8D_N √N (Σ_{s≤S+1} 1/√s +
    (2/N) Σ_{s≤N} 1/√s) ≤ D'_N √((2S+1)N) + 16D_N √((S+1)N) + 32D_N √N. Adding (14) and 2 gives the
    first bound of Lemma 4.6.
    """
    horizon = sum(lengths)
    switches = len(lengths) // 2
    if not 2 <= horizon <= 1e6:
        return None
    d = 25 * c_n(arms, horizon) ** 2 * sqrt(arms)
    d_prime = d * (2 + sqrt(log2(horizon) + 1))
    inverse = np.arange(1, horizon + 1) ** -0.5
    terms = [
        (d_prime * sum(map(sqrt, lengths)), d_prime * sqrt((2 * switches + 1) * horizon)),
        (
            8 * d * sqrt(horizon) * inverse[: switches + 1].sum(),
            16 * d * sqrt((switches + 1) * horizon),
        ),
        (8 * d * sqrt(horizon) * inverse.sum() * 2 / horizon, 32 * d * sqrt(horizon)),
    ]
    total = sum(bound for _, bound in terms) + good_segments_bound(arms, horizon, switches) + 2
    return [
        *(at_most(term, bound, f"term {i}") for i, (term, bound) in enumerate(terms, 1)),
        equal(total, lemma_bounds(arms, horizon, switches).survivors, "the total"),
    ]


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


@for_all(
    "lemma-4.6-second",
    "Lemma 4.6",
    arms=ARMS,
    log2_horizon=whole(10**8, 1e15, least=1),
    switches=SWITCHES,
    numbered=True,
    finding=Finding(
        fault="The first bound grows with √(log₂N + 1), which no constant times log K can cover.",
        repair="Write √(log N) + log K for log K, and use the trivial bound N when K(S+1) > N.",
        repaired="lemma-4.6-second-repaired",
        consequence="Theorem 3.1's log²(KN) has room for the extra factor (step-three-lemmas).",
        severity=Severity.STATEMENT,
        cause="log-factor",
        journal=JournalStatus.FIXED,
    ),
)
def second_inequality(arms: int, log2_horizon: int, switches: int) -> Checked:
    """The first bound of Lemma 4.6 is at most CONST·C_N² √(K(S+1)N) log K. A witness rules out
    every CONST up to 10⁶, for this comparison of two bounds; it says nothing of E[R_N^(3)] itself.
    """
    return _second_inequality(arms, log2_horizon, switches)


@for_all(
    "step-many-arms",
    "Lemma 4.6",
    arms=whole(10**11, 1e18, least=2),
    log2_horizon=whole(1, 10, most=60),
    finding=Finding(
        fault="When K(S+1) > N, the term 25K(2S+1)C_N² can exceed the second bound by a factor of "
        "order √K/log K.",
        repair="Compare the two bounds only when K(S+1) ≤ N, and otherwise use the trivial bound "
        "N, as for (13).",
        repaired="lemma-4.6-second-repaired",
        consequence="In that range the theorem's bound exceeds N.",
        severity=Severity.MISREADING,
        cause="trivial-range",
        journal=JournalStatus.FIXED,
    ),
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
    only=Edition.PREPRINT,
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


@for_all(
    "step-three-lemmas",
    "Theorem 3.1, proof",
    arms=ARMS,
    horizon=HORIZONS,
    switches=SWITCHES,
    only=Edition.PREPRINT,
)
def three_lemmas(arms: int, horizon: int, switches: int) -> Checked:
    """If K(S+1) ≤ N, the printed bounds of Lemmas 4.4, 4.5 and 4.6 sum to at most
    3400·√(K(S+1)N) log²(KN). Otherwise that expression exceeds the trivial bound N.
    """
    theorem = 3400 * sqrt(arms * (switches + 1) * horizon) * log(arms * horizon) ** 2
    if arms * (switches + 1) > horizon:
        return at_most(horizon, theorem, "N ≤ the theorem's bound")
    return at_most(sum(lemma_bounds(arms, horizon, switches)), theorem, "the sum")
