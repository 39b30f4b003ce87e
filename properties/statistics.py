"""Confidence bounds, and the one budget of false alarms that all tests of an audit share."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

FALSE_ALARMS = 1e-6  # the chance that an audit refutes any true statement
MOST_TESTS = 100
ALARM = FALSE_ALARMS / MOST_TESTS  # the level of one test that can refute
DOUBT = 0.01  # `held` needs a one-sided bound at this level, and shows it


class Interval(NamedTuple):
    """Two one-sided confidence bounds."""

    low: float
    high: float

    def not_negative(self) -> "Interval":
        """The same for a quantity that cannot be below 0, such as regret."""
        return Interval(max(self.low, 0.0), self.high)


def binomial_bounds(hits: int, trials: int, level: float) -> Interval:
    """Exact (Clopper–Pearson) bounds on a probability. Each is wrong with chance ≤ `level`."""
    low = special.betaincinv(hits, trials - hits + 1, level) if hits else 0.0
    high = special.betainccinv(hits + 1, trials - hits, level) if hits < trials else 1.0
    return Interval(float(low), float(high))


class Estimate(NamedTuple):
    """A figure with a Student-t error."""

    value: float
    error: float
    freedom: float

    def bounds(self, level: float) -> Interval:
        """Lower and upper bounds, each wrong with chance `level` if the figure is near normal."""
        if not self.freedom:
            return Interval(-math.inf, math.inf)
        reach = -float(special.stdtrit(self.freedom, level)) * self.error
        return Interval(self.value - reach, self.value + reach)


def mean_of(sample: ArrayLike) -> Estimate:
    """The mean of independent runs."""
    values = np.asarray(sample, float)
    spread = values.std(ddof=1) if len(values) > 1 else 0.0
    return Estimate(float(values.mean()), float(spread / math.sqrt(len(values))), len(values) - 1)


def exponent_of(sizes: ArrayLike, means: list[Estimate]) -> Estimate:
    """The least-squares slope of log mean on log size, for independent, positive means.

    Its error is by the delta method, with Welch and Satterthwaite's degrees of freedom.
    """
    x = np.log(np.asarray(sizes, float))
    weights = (x - x.mean()) / ((x - x.mean()) ** 2).sum()
    values, errors, freedoms = np.array(means).T
    variances = (weights * errors / values) ** 2
    total = variances.sum()
    freedom = total**2 / (variances**2 / freedoms).sum() if total else freedoms.sum()
    return Estimate(float(weights @ np.log(values)), math.sqrt(total), float(freedom))
