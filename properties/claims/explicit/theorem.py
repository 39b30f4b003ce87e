"""The theorem with a constant, tested on runs so long that uniform play would break it."""

import itertools
import math

from armswitch import Edition
from properties import ByProfile, Expectation, Rotation
from properties.claims.explicit.constants import bound, link

# Stationary, abrupt, restless and narrow, with several K and S. `_designs` gives their horizons.
_ROTATIONS = [
    Rotation(arms=2, horizon=0, switches=1),
    Rotation(arms=4, horizon=0, switches=0),
    Rotation(arms=2, horizon=0, switches=1, gap=0.8, hold=1),
    Rotation(arms=3, horizon=0, switches=3),
    Rotation(arms=2, horizon=0, switches=1, gap=0.4),
    Rotation(arms=8, horizon=0, switches=7),
    Rotation(arms=2, horizon=0, switches=30),
]


def _long_enough(rotation: Rotation, edition: Edition) -> Rotation:
    """The rotation at about the least horizon at which uniform play would break the bound."""
    for power in itertools.count():
        longer = rotation._replace(horizon=math.ceil(1.25**power) * 10**8)
        most = bound(longer.arms, longer.horizon, longer.switches, edition)
        if most < 0.95 * longer.uniform_regret:
            break
    return longer


def _designs(edition: Edition) -> ByProfile[list[tuple[Rotation, int]]]:
    rotations = [_long_enough(rotation, edition) for rotation in _ROTATIONS]
    return ByProfile(
        quick=[(rotations[0], 2)],
        standard=[(rotation, 2) for rotation in rotations[:4]],
        deep=[(rotation, 8) for rotation in rotations],
    )


_STATEMENTS = {
    Edition.PREPRINT: "E[R_N] ≤ (25L + 298 + 200 ln K)·C·W + 2, and so E[R_N] ≤ 25·W·ln²(KN).",
    Edition.JOURNAL: "E[R_N] ≤ (50L + 226 + 100 ln K)·C·W + 1, and so "
    "E[R_N] ≤ 140·W·(ln(KN ln N))^{1.5}.",
}

for _edition, _statement in _STATEMENTS.items():
    Expectation(
        "theorem-3.1-explicit",
        link(14),
        f"With W = √(K(S+1)N), L = ⌈log₂N⌉ and C = C_N: {_statement}",
        part=None,  # the whole regret
        bound=bound,
        designs=_designs(_edition),
        numbered=True,
        only=_edition,
        uses=[
            "link-1-tower",
            "link-1-split",
            "link-2-union",
            "link-5-good-arms",
            "link-6-tower",
            "link-13-expectation",
            "link-14-sum",
            "link-14-constant",
            *(() if _edition.published else ("link-14-small", "link-14-range")),
        ],
    )
