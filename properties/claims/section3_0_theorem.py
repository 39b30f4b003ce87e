"""Theorem 3.1: how the expected regret grows with N, S and K, and that it does not with M.

Each range starts where ArmSwitch already does clearly better than uniform play. At radius scale
1/8 that is 64 times sooner, so the shorter profiles use it. S + 1 and K start at 8 because terms
such as S/(S + 1) and (K − 1)/K, which a constant bounds, bend the curve below that. The numbers
of runs make `inconclusive` rare, given a spread of about 30% between runs.
"""

from collections.abc import Callable, Sequence

from properties.measures.growth import Curve, Point
from properties.measures.rotation import UNTUNED_EXP3S, Rotation
from properties.methods.scaling import Scaling
from properties.options import Options

_BOUND = "E[R_N] ≤ CONST·√(K(S + 1)N)·log²(KN) at δ = 1/N"
# Rough seconds of pilot runs for each gap.
_QUICK = 0.1
_STANDARD = 0.5
_DEEP = 10.0


def _along(field: str, base: Rotation, runs: dict[int, int], pilot: float = 0) -> list[Point]:
    """`base` with each value of `field`, and that many runs."""
    return [Point(base._replace(**{field: value}), count, pilot) for value, count in runs.items()]


def _by_depth(*depths: Sequence[Point], python: Sequence[Point] = ()) -> Callable[[Options], Curve]:
    def points(options: Options) -> Curve:
        if options.implementation and python:
            return Curve(options.implementation, python)
        return Curve("armswitch", depths[options.profile.depth])

    return points


def _swap(horizon: float = 0, scale: float = 1.0, switches: int = 1) -> Rotation:
    return Rotation(arms=2, horizon=int(horizon), switches=switches, radius_scale=scale)


def _restless(horizon: float, scale: float = 1.0) -> Rotation:
    return Rotation(arms=2, horizon=int(horizon), switches=3, gap=0.8, radius_scale=scale)


horizon = Scaling(
    "theorem-3.1",
    "Theorem 3.1",
    f"{_BOUND}: the growth in N.",
    "N",
    0.5,
    _by_depth(
        _along("horizon", _swap(scale=1 / 8), {30_000: 160, 10**6: 4, 10**7: 28}, _QUICK),
        _along(
            "horizon", _swap(), {10**6: 80, 10**7: 24, 10**8: 4, 10**9: 8, 10**10: 12}, _STANDARD
        ),
        _along("horizon", _swap(), {10**6: 200, 10**8: 100, 10**10: 48, 10**12: 12}, _DEEP),
        python=_along("horizon", _swap(scale=1 / 96), {1000: 200, 16_000: 80}),
    ),
    control=Curve("uniform", _along("horizon", _swap(), {10**6: 2, 10**10: 2})),
    numbered=True,
    uses=[
        "step-decomposition",
        "lemma-4.4",
        "lemma-4.5",
        "lemma-4.6",
        "lemma-4.6-second",
        "step-three-lemmas",
    ],
)

switches = Scaling(
    "theorem-3.1-switches",
    "Theorem 3.1",
    f"{_BOUND}: the growth in S + 1.",
    "S + 1",
    0.5,
    _by_depth(
        _along("switches", _swap(5e5, 1 / 8), {7: 60, 47: 16}, _QUICK),
        _along("switches", _swap(2e6, 1 / 8), {7: 64, 31: 6, 127: 12}, _STANDARD),
        _along("switches", _swap(1e9), {7: 72, 31: 8, 127: 8, 511: 8}, _DEEP),
    ),
    control=Curve(UNTUNED_EXP3S, _along("switches", _swap(1e5), {1: 24, 7: 24})),
    numbered=True,
)

arms = Scaling(
    "theorem-3.1-arms",
    "Theorem 3.1",
    f"{_BOUND}: the growth in K.",
    "K",
    0.5,
    _by_depth(
        _along("arms", _swap(3e5, 1 / 8, 3), {8: 28, 48: 10}, _QUICK),
        _along("arms", _swap(1e6, 1 / 8, 3), {8: 40, 24: 4, 64: 12}, _STANDARD),
        _along("arms", _swap(1e8, 1, 3), {8: 64, 24: 6, 64: 16}, _DEEP),
    ),
    control=Curve("ucb1", _along("arms", Rotation(2, 20_000, switches=0), {8: 4, 64: 4})),
    numbered=True,
)

_STILL = 10**9  # a hold that never ends

changes = Scaling(
    "theorem-3.1-changes",
    "Theorem 3.1",
    "With S fixed, regret and restarts stay flat as M, the changes of any mean, goes from S to N.",
    "M",
    0.0,
    _by_depth(
        _along("hold", _restless(2e5, 1 / 8), {_STILL: 16, 300: 8, 1: 16}),
        _along("hold", _restless(1e7), {_STILL: 16, 10**5: 4, 300: 4, 1: 16}),
        _along("hold", _restless(1e9), {_STILL: 24, 10**6: 12, 1000: 12, 1: 24}),
    ),
    control=Curve("sw-ucb", _along("hold", _restless(1e5), {_STILL: 16, 1: 16})),
    numbered=True,
)

# The journal's algorithm explores about twice as much, and its limits are lower.
JOURNAL = {
    "N": _by_depth(
        _along("horizon", _swap(scale=1 / 8), {10**6: 100, 10**8: 24}, _QUICK),
        _along("horizon", _swap(scale=1 / 8), {10**6: 160, 10**8: 8, 10**10: 12}, _STANDARD),
        _along("horizon", _swap(), {10**8: 200, 10**10: 48, 10**12: 12}, _DEEP),
        python=_along("horizon", _swap(scale=1 / 96), {1000: 200, 16_000: 80}),
    ),
    "S": _by_depth(
        _along("switches", _swap(2e6, 1 / 8), {7: 30, 63: 8}, _QUICK),
        _along("switches", _swap(5e6, 1 / 8), {7: 48, 127: 8}, _STANDARD),
        _along("switches", _swap(2e9), {7: 72, 31: 8, 127: 8, 511: 8}, _DEEP),
    ),
    "K": _by_depth(
        _along("arms", _swap(1e6, 1 / 8, 3), {8: 20, 48: 6}, _QUICK),
        _along("arms", _swap(3e6, 1 / 8, 3), {8: 28, 64: 8}, _STANDARD),
        _along("arms", _swap(2e8, 1, 3), {8: 64, 24: 6, 64: 16}, _DEEP),
    ),
}

DIRECT_TESTS = horizon, switches, arms, changes
