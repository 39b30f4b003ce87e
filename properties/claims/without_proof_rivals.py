"""What the paper says of other algorithms, and of the designs that it turns down.

These remarks are about bounds. A run can show only how regret grows, over a finite range and in
the environments tried, so each claim says which those are.
"""

from collections.abc import Callable
from functools import partial

from properties.measures.growth import Curve, Point
from properties.measures.rotation import UNTUNED_EXP3S, Rotation
from properties.methods.excess import Excess
from properties.methods.scaling import Scaling
from properties.options import Options

RIVALS = "Section 1"
SCALE = 1 / 8  # for ArmSwitch as a control. The other policies have no radii to scale
STILL = 10**9  # a hold that never ends
MORE_RUNS = 1, 1, 12  # by depth

# Each is shown with the theorem and the lemmas. The journal makes the same remarks.
within = partial(Scaling, numbered=True, as_preprint=True)
beyond = partial(Excess, numbered=True, as_preprint=True)


def _curve(policy: str, runs: int, *rotations: Rotation) -> Curve:
    return Curve(policy, [Point(rotation, runs) for rotation in rotations])


def _plays(policy: str, runs: int, *rotations: Rotation) -> Callable[[Options], Curve]:
    return lambda options: _curve(policy, runs * MORE_RUNS[options.profile.depth], *rotations)


def _restless(horizon: int, *holds: int) -> list[Rotation]:
    """One switch, and between the switches means that jump together every `hold` steps."""
    return [Rotation(2, horizon, 1, 0.6, hold, SCALE) for hold in (STILL, *holds)]


_SWITCHES = [Rotation(2, 100_000, switches, 0.6) for switches in (15, 127)]
_HORIZONS = [Rotation(2, horizon, 3, 0.6) for horizon in (10**4, 10**6)]
_NARROWING = [Rotation(2, horizon, 1, 2 / horizon**0.25) for horizon in (10**4, 10**6)]
_SENSITIVE = _curve("sw-ucb", 12, *_restless(100_000, 1))

exp3s_switches = within(
    "remark-exp3s-switches",
    RIVALS,
    "Tuned for S, the regret of EXP3.S grows no faster than √(S + 1), up to logarithms.",
    "S + 1",
    0.5,
    _plays("exp3s", 10, *_SWITCHES),
    _curve(UNTUNED_EXP3S, 24, *(Rotation(2, 100_000, switches) for switches in (1, 7))),
    restarts=False,
)
exp3s_changes = within(
    "remark-exp3s-changes",
    RIVALS,
    "Tuned for S, the regret of EXP3.S stays flat as M goes from S to N.",
    "M",
    0.0,
    _plays("exp3s", 6, *_restless(100_000, 1)),
    _SENSITIVE,
    restarts=False,
)
window_horizon = within(
    "remark-sw-ucb-horizon",
    RIVALS,
    "Tuned for M, and at a fixed gap, the regret of sliding-window UCB grows no faster than √N, "
    "up to logarithms.",
    "N",
    0.5,
    _plays("sw-ucb", 6, *_HORIZONS),
    _curve("uniform", 2, *_HORIZONS),
    restarts=False,
)
window_changes = within(
    "remark-sw-ucb-changes",
    RIVALS,
    "Tuned for M, and at a fixed gap, the regret of sliding-window UCB grows no faster than √M, "
    "up to logarithms.",
    "M",
    0.5,
    _plays("sw-ucb", 6, *_SWITCHES),
    exp3s_switches.control,
    restarts=False,
)
window_gaps = beyond(
    "remark-sw-ucb-needs-a-gap",
    "Not in the paper: a limit of its remark on sliding-window UCB",
    "If the gap shrinks like N^{−1/4}, the regret of sliding-window UCB with the same tuning grows "
    "faster than √N. That of EXP3.S does not.",
    "N",
    0.5,
    _plays("sw-ucb", 8, *_NARROWING),
    _curve("exp3s", 8, *_NARROWING),
    in_paper=False,
)


def _pays(policy: str, name: str, horizon: int, shown: bool) -> Excess:
    rotations = [Rotation(2, horizon, 0, 0.6, horizon // parts, SCALE) for parts in (2, 150)]
    return beyond(
        f"remark-{policy}-pays",
        RIVALS,
        f"The regret of {name} grows with changes that leave the best arm alone, where "
        "ArmSwitch's does not.",
        "M",
        0.0,
        _plays(policy, 6, *rotations),
        _curve("armswitch", 16, *rotations),
        shown=shown,
    )


adswitch_pays = _pays("adswitch", "AdSwitch", 3 * 10**6, shown=True)
master_pays = _pays("master", "MASTER", 10**6, shown=False)  # its tests cannot fire so soon

meta_changes = within(
    "remark-meta-changes",
    RIVALS,
    "With S fixed, the regret and restarts of META stay flat as M goes from S to N.",
    "M",
    0.0,
    _plays("meta", 16, *_restless(200_000, 1)),
    _SENSITIVE,
)

_ALTERNATING = [Rotation(2, horizon, 1, 0.4, 1, 1 / 64) for horizon in (4000, 24_000)]
_UNIFORM = "armswitch.variants:UniformSampling"
_ARMS = [Rotation(arms, 3000, 1, 1.0, 0, 1 / 96) for arms in (5, 15)]

round_robin = beyond(
    "remark-round-robin",
    "Section 3",
    "If the active arms take turns, means that alternate at every step mislead the estimates, so "
    "that regret grows faster than the theorem allows.",
    "N",
    0.5,
    _plays("armswitch.variants:RoundRobin", 4, *_ALTERNATING),
    _curve("armswitch", 600, *_ALTERNATING),
)
uniform_sampling = beyond(
    "remark-uniform-sampling",
    "Section 4.2, the sampler",
    "If the active arms are sampled uniformly, regret grows faster in K than the theorem allows. "
    "The paper says this only of the bound that its analysis would give.",
    "K",
    0.5,
    lambda options: _curve(_UNIFORM, (2, 3, 36)[options.profile.depth], *_ARMS),
    _curve("armswitch", 200, *_ARMS),
    shown=False,
)
