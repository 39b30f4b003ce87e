"""The four numbers that fix ArmSwitch, checked once."""

import math
from typing import NamedTuple

from armswitch.edition import Edition
from armswitch.limits import MAX_ARMS, MAX_HORIZON, number_between, whole_number
from armswitch.radii import confidence


class Settings(NamedTuple):
    """The parameters of one run of ArmSwitch. Build them with `Settings.checked`."""

    arms: int  # K
    horizon: int  # N
    delta: float  # δ
    radius_scale: float  # multiplies every radius; 1 is the paper

    @staticmethod
    def checked(
        arms: int,
        horizon: int,
        delta: float | None = None,
        radius_scale: float = 1.0,
        edition: str = Edition.PREPRINT,
    ) -> "Settings":
        """Refuse impossible values. Unless it is given, δ is that of the edition's theorem."""
        horizon = whole_number("the horizon", horizon, 2, MAX_HORIZON)
        arms = whole_number("the number of arms", arms, 2, MAX_ARMS)
        usual = Edition.named(edition).delta(arms, horizon)
        return Settings(
            arms,
            horizon,
            usual if delta is None else number_between("delta", delta, 0, 1),
            number_between("the radius scale", radius_scale, 0, 10**6),
        )

    @property
    def levels(self) -> int:
        """⌈log₂ N⌉: line 5 has ε = 2^−j for j = 1 … levels."""
        return (self.horizon - 1).bit_length()

    @property
    def c_n(self) -> float:
        """C_N, the largest C_{n',n}."""
        return float(confidence(self.horizon, self.arms, self.horizon, self.delta))

    def steps_to_detect(self, gap: float) -> float:
        """About how many steps of uniform play it takes to eliminate an arm that is `gap` worse."""
        if gap <= 0:
            return math.inf
        reach = 12 * self.radius_scale / gap
        return self.arms * self.c_n**2 * max(reach * reach, reach)

    def detectable_gap(self, steps: float) -> float:
        """The inverse of `steps_to_detect`. It is above 1 if no gap is detected that soon."""
        share = self.arms * self.c_n**2 / steps
        return 12 * self.radius_scale * max(math.sqrt(share), share)
