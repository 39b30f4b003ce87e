"""The paper's explicit bounds on the three parts of the expected regret."""

from math import log2, sqrt
from typing import NamedTuple

from armswitch.edition import Edition
from armswitch.settings import Settings


class Bounds(NamedTuple):
    """On R⁽¹⁾, R⁽²⁾ and R⁽³⁾."""

    exploring: float
    good_arms: float
    survivors: float


def lemma_bounds(
    arms: int, horizon: int, switches: int, edition: Edition = Edition.PREPRINT
) -> Bounds:
    """The right sides of Lemmas 4.4, 4.5 and 4.6 (its first inequality); or of Lemmas 6 to 8."""
    k, n, s = arms, horizon, switches
    c = Settings.checked(arms, horizon, edition=edition).c_n
    root = sqrt(k * (s + 1) * n)
    if edition.published:
        return Bounds(
            160 * c * (log2(n) + 1) * (root + 2 / sqrt(n)) + 2 / sqrt(k * n),
            46 * c * root + 3 / sqrt(k * n),
            25 * c * (22 + 2 * sqrt(log2(n) + 1)) * sqrt(k * (2 * s + 1) * n) + 400 * c,
        )
    return Bounds(
        34 * c**2 * log2(n) * (root + 2 * sqrt(k)) + 2,
        44 * c * sqrt(c**2 + 1) * root + 3,
        c * (24 + 50 * c + 25 * c * sqrt(log2(n) + 1)) * sqrt(k * (2 * s + 1) * n)
        + 400 * c**2 * root
        + 800 * c**2 * sqrt(k * n)
        + 25 * k * (2 * s + 1) * c**2
        + 2,
    )
