"""The laws of a reward around its mean. Each turns one uniform draw into a reward."""

import math
from statistics import NormalDist
from typing import NamedTuple

from armswitch.limits import InputError

NOISES = ("bernoulli", "none", "uniform", "beta")  # those in [0, 1]
GAUSSIAN = "gaussian"
USUAL_SIGMA = 0.5  # the most that a law on [0, 1] can have


def reward(noise: int, mean: float, u: float) -> float:
    """The reward of law `NOISES[noise]` with this mean, from a uniform draw `u` in [0, 1)."""
    if noise == 0:
        return 1.0 if u < mean else 0.0
    if noise == 1:
        return mean
    if noise == 2:
        return mean + min(mean, 1.0 - mean) * (2.0 * u - 1.0)
    # Beta(mean/(1 − mean), 1), whose distribution function is a power.
    return math.pow(u, (1.0 - mean) / mean) if mean > 0 else 0.0


class Noise(NamedTuple):
    """One of `NOISES`, or else Gaussian noise, which the compiled policies cannot play."""

    law: int | None  # an index into `NOISES`, or None for Gaussian noise
    sigma: float = 0

    @staticmethod
    def named(name: str) -> "Noise":
        """The law of this name. A Gaussian law may state its σ, as in `gaussian:0.3`."""
        if name in NOISES:
            return Noise(NOISES.index(name))
        law, stated, number = str(name).partition(":")
        if law != GAUSSIAN:
            choices = ", ".join([*NOISES, GAUSSIAN, f"{GAUSSIAN}:SIGMA"])
            raise InputError(f"unknown noise {name!r:.40}: choose from {choices}")
        try:
            sigma = float(number) if stated else USUAL_SIGMA
        except ValueError:
            sigma = math.nan
        if not 0 < sigma <= 10**4:
            raise InputError(f"σ must be a number above 0 and at most 10,000, not {number!r:.40}")
        return Noise(None, sigma)

    @property
    def bounded(self) -> bool:
        """Whether every reward lies in [0, 1]."""
        return self.law is not None

    def reward(self, mean: float, u: float) -> float:
        """The reward with this mean, made from a uniform draw `u` in [0, 1)."""
        if self.law is None:
            return NormalDist(mean, self.sigma).inv_cdf(max(u, 2.0**-53))
        return reward(self.law, mean, u)
