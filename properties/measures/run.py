"""One run as the paper speaks of it. Nothing here trusts a policy's own sums."""

from collections.abc import Callable
from functools import cached_property, reduce, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from armswitch import Environment, Trace
from armswitch.arrays import Bools, Floats, Ints
from armswitch.compiled import kernel
from armswitch.edition import Edition
from armswitch.radii import radius
from properties.inequality import Inequality
from properties.measures.sums import Radii, running

P = ParamSpec("P")
T = TypeVar("T")

_MISSING = object()


class Run:
    """A trace with its environment. A method that takes an arm gives one entry a step."""

    def __init__(self, trace: Trace, environment: Environment, origin: object = None) -> None:
        self.origin = origin  # the `Case` that was played, if there was one
        self.trace = trace
        self.environment = environment
        self.settings = trace.settings
        self.edition = trace.edition or Edition.PREPRINT
        self.arms = self.settings.arms
        self.horizon = len(trace.arm)  # less than `settings.horizon` in the start of a longer run
        self.delta = self.settings.delta
        self.scale = self.settings.radius_scale
        self.c_n = self.settings.c_n
        self.remembered: dict[Any, Any] = {}

    def __str__(self) -> str:
        return str(self.origin or self.environment)

    # The trace's N×K tables with a row for each arm, on which NumPy is several times faster.

    @cached_property
    def _means(self) -> list[Floats]:
        return _by_arm(self.trace.means)

    @cached_property
    def _good(self) -> list[Bools]:
        return _by_arm(self.trace.good)

    @cached_property
    def _active(self) -> list[Bools]:
        return _by_arm(self.trace.active)

    def mean(self, arm: int) -> Floats:
        """g_n(a)."""
        return self._means[arm]

    def is_good(self, arm: int) -> Bools:
        """1{a ∈ GOOD_n}."""
        return self._good[arm]

    def is_active(self, arm: int) -> Bools:
        """1{a is active at n}."""
        return self._active[arm]

    def played(self, arm: int, uniform: bool = False) -> Bools:
        """1{A_n = a}, or 1{Ã_n = a} if `uniform`."""
        played: Bools = self.trace.arm == arm
        return played & self.trace.uniform if uniform else played

    def probability(self, arm: int) -> Floats:
        """P_n(a), by line 15."""
        return _probability(self.is_good(arm), self.is_active(arm), self.good_share, self.arms)

    def at(self, table: Any, arms: Ints) -> Any:
        """From an N×K table, step n's entry for arm `arms[n]`."""
        arms = np.asarray(arms)
        if table.shape == self.trace.means.shape and 0 <= arms.min() <= arms.max() < self.arms:
            return table.take(self._row_starts + arms)  # one index is faster than two
        return table[np.arange(self.horizon), arms]

    @cached_property
    def _row_starts(self) -> Ints:
        return np.arange(0, self.horizon * self.arms, self.arms)

    @cached_property
    def good_count(self) -> Ints:
        """|GOOD_n|."""
        return _count(self._good)

    @cached_property
    def active_count(self) -> Ints:
        """The size of the active set."""
        return _count(self._active)

    @cached_property
    def good_share(self) -> Floats:
        """A GOOD arm's P_n."""
        exploring = self.active_count - self.good_count
        return np.asarray(np.maximum(1 - exploring / self.arms, 0) / np.maximum(self.good_count, 1))

    @cached_property
    def best_mean(self) -> Floats:
        """g_n(a*_n)."""
        return reduce(np.maximum, self._means)

    @cached_property
    def regret(self) -> float:
        """R_N."""
        return float((self.best_mean - self.at(self.trace.means, self.trace.arm)).sum())

    @cached_property
    def episode_starts(self) -> Ints:
        """t_s for each episode, and then N."""
        restarts = changes(self.trace.episode)
        return np.concatenate([[0], restarts, [self.horizon]])

    @property
    def episodes(self) -> int:
        """The number of episodes."""
        return len(self.episode_starts) - 1

    def episode_of(self, step: int) -> tuple[int, int]:
        """The first and last step of the episode that holds `step`."""
        index = self.episode_starts.searchsorted(step, side="right")
        return int(self.episode_starts[index - 1]), int(self.episode_starts[index]) - 1

    @cached_property
    def survivor(self) -> Ints:
        """a_s^g at each step: the first arm that is GOOD at the episode's last step."""
        last_good = self.trace.good[self.episode_starts[1:] - 1]
        return np.repeat(last_good.argmax(axis=1), np.diff(self.episode_starts))

    @cached_property
    def survivor_mean(self) -> Floats:
        """g_n(a_s^g)."""
        return np.asarray(self.at(self.trace.means, self.survivor))

    @cached_property
    def _good_weight(self) -> Floats:
        return running(self.good_share)

    @cached_property
    def _uniform_weight(self) -> Floats:
        return np.arange(self.horizon + 1) / self.arms

    def radii(self, constant: float, uniform: bool, primed: bool = False) -> Radii:
        """Scaled radii with (n − n' + 1)/K under the root if `uniform`, else a GOOD arm's P."""
        weight = self._uniform_weight if uniform else self._good_weight
        return Radii(self.settings, constant * self.scale, weight, primed)

    def width(self, weight: Any, floor: int = 1) -> Any:
        """C_N (√weight ∨ floor·C_N), times the radius scale."""
        return self.scale * radius(self.c_n, np.maximum(weight, (floor * self.c_n) ** 2))

    def lead(self, rival: int, arm: int, uniform: bool, steps: slice = slice(None)) -> Floats:
        """The terms of the estimated Δ̃(rival, arm) if `uniform`, else of the estimated Δ."""
        played = self.trace.arm[steps]
        reward = self.trace.reward[steps]
        return _lead(played, reward, self.trace.uniform[steps], rival, arm, uniform)

    def true_lead(self, rival: int, arm: int, uniform: bool, steps: slice = slice(None)) -> Floats:
        """The terms of Δ̃(rival, arm) if `uniform`, else of Δ for two GOOD arms."""
        share = 1 / self.arms if uniform else self.good_share[steps]
        lead = self.mean(rival)[steps] - self.mean(arm)[steps]
        lead *= share
        return lead

    def elim(self, rival: int, arm: int, first: int, step: int) -> list[Inequality]:
        """Algorithm 2 from `first` to `step`: (4), and (5) for GOOD arms. A false one fires."""
        return list(_elim(self, rival, arm, first, step))


def remembered(function: Callable[Concatenate[Run, P], T]) -> Callable[Concatenate[Run, P], T]:
    """Compute a measure once a run, however many claims ask for it."""

    @wraps(function)
    def once(run: Run, /, *arguments: P.args, **keywords: P.kwargs) -> T:
        key = (function, arguments, *keywords.items()) if keywords else (function, arguments)
        value: T = run.remembered.get(key, _MISSING)
        if value is _MISSING:
            value = run.remembered[key] = function(run, *arguments, **keywords)
        return value

    return once


@remembered
def _elim(run: Run, rival: int, arm: int, first: int, step: int) -> list[Inequality]:
    both_good = run.trace.good[step, rival] and run.trace.good[step, arm]
    constants = {True: run.edition.uniform_constant, False: 12}
    return [
        run.radii(constants[uniform], uniform).worst_ending(
            run.lead(rival, arm, uniform, slice(first, step + 1)),
            first,
            f"Elim is false: estimated lead ≤ {constants[uniform]} radii",
            rival=rival,
            arm=arm,
        )
        for uniform in ([True, False] if both_good else [True])
    ]


@kernel
def _probability(good: Bools, active: Bools, good_share: Floats, arms: int) -> Floats:
    probability = np.empty(len(good))
    for step in range(len(good)):
        probability[step] = good_share[step] if good[step] else active[step] * (1 / arms)
    return probability


@kernel
def _lead(
    played: Ints, reward: Floats, was_uniform: Bools, rival: int, arm: int, uniform: bool
) -> Floats:
    terms = np.empty(len(played))
    for step in range(len(played)):
        sign = int(played[step] == rival) - int(played[step] == arm)
        terms[step] = reward[step] * (sign * (was_uniform[step] | (not uniform)))
    return terms


def _by_arm(table: NDArray[Any]) -> list[NDArray[Any]]:
    return list(np.ascontiguousarray(table.T))


def _count(masks: list[Bools]) -> Ints:
    """How many are true at each step, added in the narrowest type that can hold it."""
    count = np.zeros(len(masks[0]), np.min_scalar_type(len(masks)))
    for mask in masks:
        count += mask.view(np.uint8)
    return count.astype(np.int64)


def changes(values: NDArray[Any]) -> Ints:
    """The steps whose entry differs from the one before."""
    before: Ints = (values[1:] != values[:-1]).nonzero()[0]
    return before + 1


def spans(mask: Bools) -> Ints:
    """The first and last step of each unbroken stretch of true entries."""
    padded = np.zeros(len(mask) + 2, np.bool_)
    padded[1:-1] = mask
    found: Ints = (padded[1:] != padded[:-1]).nonzero()[0].reshape(-1, 2)
    found[:, 1] -= 1
    return found
