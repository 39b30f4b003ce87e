"""One run as the paper speaks of it. Nothing here trusts a policy's own sums."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from armswitch import Environment, InputError, Trace
from armswitch.arrays import Bools, Floats, Ints
from armswitch.edition import Edition
from armswitch.radii import radius
from armswitch.settings import Settings
from properties.inequality import Inequality
from properties.measures.frozen import Frozen, frozen, read_only
from properties.measures.sums import Radii, running

P = ParamSpec("P")
T = TypeVar("T")

_MISSING = object()


class Run(Frozen):
    """A trace with its environment. A method that takes an arm gives one entry a step.

    Many claims share a run, so it cannot be changed, and the arrays that it keeps are read-only.
    """

    trace: Trace
    environment: Environment
    origin: object  # the `Case` that was played, if there was one
    settings: Settings
    edition: Edition
    arms: int
    horizon: int  # less than `settings.horizon` in the start of a longer run
    delta: float
    scale: float
    c_n: float
    _remembered: dict[Any, Any]

    def __init__(self, trace: Trace, environment: Environment, origin: object = None) -> None:
        settings = trace.settings
        vars(self).update(
            trace=replace(trace, **frozen(vars(trace))),
            environment=environment,
            origin=origin,
            settings=settings,
            edition=trace.edition or Edition.PREPRINT,
            arms=settings.arms,
            horizon=len(trace.arm),
            delta=settings.delta,
            scale=settings.radius_scale,
            c_n=settings.c_n,
            _remembered={},
        )

    @staticmethod
    def of(given: "Run | Trace") -> "Run":
        """A run as it is, or the run of a recorded trace, in the environment of its means."""
        if isinstance(given, Run):
            return given
        if not isinstance(given, Trace):
            raise InputError(f"a run must be a Run or a Trace, not a {type(given).__name__}")
        means = given.means
        starts = np.flatnonzero(np.append(True, (means[1:] != means[:-1]).any(axis=1)))
        return Run(given, Environment.segments(means[starts], len(means), starts))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickling makes arrays writable, so a copy is built anew from the trace."""
        return Run, (self.trace, self.environment, self.origin)

    def __str__(self) -> str:
        return str(self.origin or self.environment)

    @cached_property
    def _means(self) -> Floats:
        return _by_arm(self.trace.means)

    @cached_property
    def _good(self) -> Bools:
        return _by_arm(self.trace.good)

    @cached_property
    def _active(self) -> Bools:
        return _by_arm(self.trace.active)

    def mean(self, arm: int) -> Floats:
        """The arm's mean, g_n(a)."""
        return self._means[arm, :]

    def is_good(self, arm: int) -> Bools:
        """1{a ∈ GOOD_n}."""
        return self._good[arm, :]

    def is_active(self, arm: int) -> Bools:
        """1{a is active at n}."""
        return self._active[arm, :]

    def played(self, arm: int, uniform: bool = False) -> Bools:
        """1{A_n = a}, or 1{Ã_n = a} if `uniform`."""
        played: Bools = self.trace.arm == arm
        return played & self.trace.uniform if uniform else played

    def probability(self, arm: int) -> Floats:
        """P_n(a), the probability with which line 15 plays the arm."""
        return np.where(self.is_good(arm), self.good_share, self.is_active(arm) / self.arms)

    def at(self, table: Any, arms: Ints) -> Any:
        """From an N×K table, step n's entry for arm `arms[n]`."""
        return table[np.arange(self.horizon), arms]

    @cached_property
    def good_count(self) -> Ints:
        """The number of GOOD arms, |GOOD_n|."""
        return read_only(self._good.sum(axis=0))

    @cached_property
    def active_count(self) -> Ints:
        """The size of the active set."""
        return read_only(self._active.sum(axis=0))

    @cached_property
    def good_share(self) -> Floats:
        """P_n of a GOOD arm, which is the same for them all."""
        exploring = self.active_count - self.good_count
        return read_only(np.maximum(1 - exploring / self.arms, 0) / np.maximum(self.good_count, 1))

    @cached_property
    def best_mean(self) -> Floats:
        """The optimal arm's mean, g_n(a*_n)."""
        return read_only(self._means.max(axis=0))

    @cached_property
    def regret(self) -> float:
        """The dynamic regret R_N."""
        return float((self.best_mean - self.at(self.trace.means, self.trace.arm)).sum())

    @cached_property
    def episode_starts(self) -> Ints:
        """The first step t_s of each episode, and then N."""
        restarts = changes(self.trace.episode)
        return read_only(np.concatenate([[0], restarts, [self.horizon]]))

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
        return read_only(np.repeat(last_good.argmax(axis=1), np.diff(self.episode_starts)))

    @cached_property
    def survivor_mean(self) -> Floats:
        """The mean of the episode's survivor, g_n(a_s^g)."""
        return read_only(self.at(self.trace.means, self.survivor))

    @cached_property
    def _good_weight(self) -> Floats:
        return read_only(running(self.good_share))

    @cached_property
    def _uniform_weight(self) -> Floats:
        return read_only(np.arange(self.horizon + 1) / self.arms)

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
        sign = np.subtract(played == rival, played == arm, dtype=np.int8)
        if uniform:
            sign *= self.trace.uniform[steps]  # only the steps with Ã_n = A_n count
        return np.asarray(sign * self.trace.reward[steps])

    def true_lead(self, rival: int, arm: int, uniform: bool, steps: slice = slice(None)) -> Floats:
        """The terms of Δ̃(rival, arm) if `uniform`, else of Δ for two GOOD arms."""
        share = 1 / self.arms if uniform else self.good_share[steps]
        return (self.mean(rival)[steps] - self.mean(arm)[steps]) * share

    def elim(self, rival: int, arm: int, first: int, step: int) -> list[Inequality]:
        """Algorithm 2 from `first` to `step`: (4), and (5) for GOOD arms. A false one fires."""
        return [copied(test) for test in _elim(self, rival, arm, first, step)]


def remembered(function: Callable[Concatenate[Run, P], T]) -> Callable[Concatenate[Run, P], T]:
    """Compute a measure once a run, however many claims ask for it.

    The claims share the result, so its arrays become read-only and its lists become tuples.
    """

    @wraps(function)
    def once(run: Run, /, *arguments: P.args, **keywords: P.kwargs) -> T:
        key = function, arguments, tuple(keywords.items())
        value: T = run._remembered.get(key, _MISSING)
        if value is _MISSING:
            value = run._remembered[key] = frozen(function(run, *arguments, **keywords))
        return value

    return once


def copied(comparison: Inequality) -> Inequality:
    """A remembered comparison with a `where` of its own, which the receiver may change."""
    where = {name: copy(value) for name, value in comparison.where.items()}
    return replace(comparison, where=where)


@remembered
def _elim(run: Run, rival: int, arm: int, first: int, step: int) -> Sequence[Inequality]:
    def test(constant: int, uniform: bool) -> Inequality:
        lead = run.lead(rival, arm, uniform, slice(first, step + 1))
        what = f"Elim is false: estimated lead ≤ {constant} radii"
        return run.radii(constant, uniform).worst_ending(lead, first, what, rival=rival, arm=arm)

    tests = [test(run.edition.uniform_constant, uniform=True)]
    if run.trace.good[step, rival] and run.trace.good[step, arm]:
        tests.append(test(12, uniform=False))
    return tests


def _by_arm(table: NDArray[Any]) -> NDArray[Any]:
    """An N×K table with a contiguous row for each arm, on which NumPy is several times faster."""
    return read_only(np.ascontiguousarray(table.T))


def changes(values: NDArray[Any]) -> Ints:
    """The steps whose entry differs from the one before."""
    return np.flatnonzero(values[1:] != values[:-1]) + 1


def spans(mask: Bools) -> Ints:
    """The first and last step of each unbroken stretch of true entries."""
    padded = np.concatenate([[False], mask, [False]])
    found = np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2)
    found[:, 1] -= 1  # from the step after a stretch to its last step
    return found
