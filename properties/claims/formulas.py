"""The expressions that several lemmas share, as they are printed."""

from itertools import accumulate
from math import log1p, sqrt

from armswitch import Edition
from armswitch.radii import confidence
from properties import Goal
from properties.methods.solver import Term

BY_STEPS = "for all reals in range; sums of any length follow by induction"


def c_n(arms: int, horizon: int, edition: Edition = Edition.PREPRINT) -> float:
    """C_N, at the δ of the edition's theorem. The preprint's is 1/N."""
    return float(confidence(float(horizon), arms, horizon, edition.delta(arms, horizon)))


def doubling(lengths: list[int]) -> list[bool]:
    """For each J_k, whether it is in 𝒥^d: |J_{k+1}| > |J_1| + … + |J_k|."""
    pairs = zip(accumulate(lengths), [*lengths[1:], 0], strict=True)
    return [following > covered for covered, following in pairs]


def coin_chances(arms: int, horizon: int, episode: int) -> list[tuple[int, float]]:
    """For each ε, the K/ε² steps that its obligation lasts, and the log of its chance to fail."""
    rate = sqrt(episode / (arms * horizon))
    grid = range(1, (horizon - 1).bit_length() + 1)
    return [(arms * 4**j, log1p(-rate / 2**j)) for j in grid]


def log_no_long_coin(arms: int, horizon: int, episode: int, length: int) -> float:
    """The log of the chance that no coin of a step asks for `length` steps."""
    return sum(fails for lasts, fails in coin_chances(arms, horizon, episode) if lasts >= length)


def all_positive(*terms: Term) -> list[tuple[Term, str, Term]]:
    """The premises 0 < term, for the solver."""
    return [(0, "<", term) for term in terms]


def further_root(total: Term, count: Term, squares: Term, root: Term) -> Goal:
    """The step of Cauchy–Schwarz: Σ √x ≤ √(count · Σ x)."""
    known = [(0, "≤", count), (0, "≤", squares), (total**2, "≤", count * squares)]
    return Goal(
        "a further root", known, ((total + root) ** 2, "≤", (count + 1) * (squares + root**2))
    )
