"""The expressions that several displays of Section 4 share, as printed."""

from itertools import accumulate
from math import sqrt

from armswitch.radii import confidence


def c_n(arms: int, horizon: int) -> float:
    """C_N, for δ = 1/N."""
    return float(confidence(float(horizon), arms, horizon, 1 / horizon))


def good_segments_bound(arms: int, horizon: int, switches: int) -> float:
    """The right side of (14)."""
    c = c_n(arms, horizon)
    segments = 2 * switches + 1
    return 24 * c * sqrt(arms * segments * horizon) + 25 * arms * segments * c**2


def doubling(lengths: list[int]) -> list[bool]:
    """For each J_k, whether it is in 𝒥^d: |J_{k+1}| > |J_1| + … + |J_k|."""
    pairs = zip(accumulate(lengths), [*lengths[1:], 0], strict=True)
    return [following > covered for covered, following in pairs]
