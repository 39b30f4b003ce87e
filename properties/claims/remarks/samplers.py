"""What the paper says of two ways of choosing an arm that it turns down."""

from properties import ByProfile, Excess, Rotation
from properties.claims.remarks.rivals import curve, curves

_ALTERNATING = [
    Rotation(2, horizon, switches=1, gap=0.4, hold=1, radius_scale=1 / 64)
    for horizon in (4000, 24_000)
]

Excess(
    "remark-round-robin",
    "Section 3",
    "If the active arms take turns, means that alternate at every step mislead the estimates, so "
    "that regret grows faster than the theorem allows.",
    axis="N",
    power=1 / 2,
    points=curves("armswitch.variants:RoundRobin", 4, _ALTERNATING),
    control=curve("armswitch", 600, _ALTERNATING),
    as_preprint=True,
    numbered=True,
)

_UNIFORM = "armswitch.variants:UniformSampling"
_MORE_ARMS = [Rotation(arms, horizon=3000, switches=1, radius_scale=1 / 96) for arms in (5, 15)]

Excess(
    "remark-uniform-sampling",
    "Section 4.2, the sampler",
    "If the active arms are sampled uniformly, regret grows faster in K than the theorem allows. "
    "The paper says this only of the bound that its analysis would give.",
    axis="K",
    power=1 / 2,
    points=ByProfile(
        quick=curve(_UNIFORM, 2, _MORE_ARMS),
        standard=curve(_UNIFORM, 2, _MORE_ARMS),
        deep=curve(_UNIFORM, 36, _MORE_ARMS),
    ),
    control=curve("armswitch", 200, _MORE_ARMS),
    shown=False,
    as_preprint=True,
    numbered=True,
)
