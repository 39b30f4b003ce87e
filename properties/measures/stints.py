"""Active(a), obligations and eliminations, rebuilt from a trace's sets, coins and rewards."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from armswitch.arrays import Floats, Ints
from properties.measures.run import Run, changes, remembered
from properties.measures.sums import running

_FIRST = attrgetter("first")


class Coin(NamedTuple):
    """The longest obligation that line 6 prescribed for one arm at one step."""

    step: int
    arm: int
    level: int  # ε = 2^−level
    steps: int  # K/ε²
    before: int  # K·B just before line 4
    recorded: int  # K·B_{n−1}, which the paper records before line 17's decrement


class Stint(NamedTuple):
    """Steps over which an arm is active with one Active(a), which is `first`."""

    arm: int
    first: int
    last: int
    good: bool
    eliminated: bool  # it ends by line 20 or 21


class JointStints(NamedTuple):
    """Steps over which two arms are both active, each within one stint."""

    first: int
    last: int
    rival: Stint
    arm: Stint


class Span(NamedTuple):
    """The steps [first:last]."""

    first: int
    last: int


class Obligation(NamedTuple):
    """A coin that scheduled an obligation."""

    coin: Coin
    last: int  # the last step before it lapses or is replaced


class _UniformTests:
    """Test (4) for BAD arms, skipped where it cannot fire. The steps must be asked for in order.

    No radius is less than that of one step, or shrinks as an interval grows, and a lead grows by
    at most what the rival is paid. So a test with margin m cannot fire until the rival has been
    paid m such radii more.
    """

    SPARE = 1e-3  # in rewards: far more than rounding can add to a sum

    def __init__(self, run: Run) -> None:
        self._run = run
        self._least_radius = float(run.radii(12, True).of(0, 0))
        self._paid: dict[int, Floats] = {}  # each rival's running rewards at uniform steps
        # By rival, arm and first step: the running reward below which the test cannot fire.
        self._needed: dict[tuple[int, int, int], float] = {}

    def fires(self, rival: int, arm: int, first: int, step: int) -> bool:
        """Whether `rival` beats `arm` on an interval from `first` or later to `step`."""
        run = self._run
        if rival not in self._paid:
            self._paid[rival] = running(run.played(rival, uniform=True) * run.trace.reward)
        paid = self._paid[rival]
        key = rival, arm, first
        if paid[step + 1] < self._needed.get(key, paid[first] + self._least_radius) - self.SPARE:
            return False
        (test,) = run.elim(rival, arm, first, step)
        self._needed[key] = paid[step + 1] + min(test.margin, 1) * self._least_radius
        return not test.holds


def _longest_coins(run: Run) -> dict[int, dict[int, int]]:
    """The highest level that came up, by step and then by arm, both in order."""
    top = run.settings.levels
    found: dict[int, dict[int, int]] = {}
    for step, arm, level in sorted(run.trace.prescriptions.tolist()):
        if 1 <= level <= top:
            found.setdefault(step, {})[arm] = level
    return found


@remembered
def coins(run: Run) -> Sequence[Coin]:
    """The coins that came up, in order, each with the B(a) that lines 7 to 10 found."""
    trace = run.trace
    tests = _UniformTests(run)
    since = [0] * run.arms  # Active(a)
    expiry = [0] * run.arms  # the step at which B(a) runs out

    def recorded_obligation(arm: int, step: int) -> int:
        exploring = step > 0 and trace.active[step - 1, arm] and not trace.good[step - 1, arm]
        return max(0, expiry[arm] - step + 1) if exploring else 0

    def cancelled(arm: int, step: int) -> bool:
        """Whether line 21 struck at `step`. Only the arm just paid can newly beat another."""
        rival = int(trace.arm[step])
        if rival == arm or not (trace.reward[step] and trace.uniform[step]):
            return False
        first = since[arm] if trace.good[step, rival] else max(since[arm], since[rival])
        return tests.fires(rival, arm, first, step)

    found = []
    for step, levels in _longest_coins(run).items():
        new = []
        for arm, level in levels.items():
            recorded = recorded_obligation(arm, step)
            before = 0 if recorded <= 1 or cancelled(arm, step - 1) else recorded - 1
            new.append(Coin(step, arm, level, run.arms * 4**level, before, recorded))
        for coin in new:
            if coin.before == 0:  # line 8
                since[coin.arm] = step
            expiry[coin.arm] = step + max(coin.before, coin.steps)
        found += new
    return found


@remembered
def _coins_by_arm(run: Run) -> Sequence[Sequence[Coin]]:
    found: list[list[Coin]] = [[] for _ in range(run.arms)]
    for coin in coins(run):
        found[coin.arm].append(coin)
    return found


@remembered
def stints(run: Run, arm: int) -> Sequence[Stint]:
    """The arm's stints in order."""
    good = run.is_good(arm)
    active = run.is_active(arm)
    own = _coins_by_arm(run)[arm]
    steps = [coin.step for coin in own]
    expiries = [coin.step + coin.steps for coin in own]
    episode_starts = set(run.episode_starts.tolist())
    cuts = episode_starts | {coin.step for coin in own if not coin.before}
    cuts.update(changes(good).tolist(), changes(active).tolist())
    found = []
    for first, end in pairwise(sorted(cuts)):
        if not active[first]:
            continue
        if good[first]:
            eliminated = end < run.horizon
        else:  # cut short of its obligation, and not by a restart
            inside = expiries[bisect_left(steps, first) : bisect_left(steps, end)]
            eliminated = end < max(inside, default=0) and end not in episode_starts
        found.append(Stint(arm, first, end - 1, bool(good[first]), eliminated))
    return found


@remembered
def all_stints(run: Run) -> Sequence[Stint]:
    """The stints of all arms, by arm and then by step."""
    return [stint for arm in range(run.arms) for stint in stints(run, arm)]


def stint_at(run: Run, arm: int, step: int) -> Stint | None:
    """The stint that holds `step`, if the arm is active then."""
    own = stints(run, arm)
    index = bisect_right(own, step, key=_FIRST) - 1
    return own[index] if index >= 0 and own[index].last >= step else None


def together(run: Run, rival: int, arm: int) -> Iterator[JointStints]:
    """Each longest [first:last] on which both arms are active by Active, with their stints."""
    ours = stints(run, rival)
    theirs = stints(run, arm)
    i = j = 0
    while i < len(ours) and j < len(theirs):
        one, other = ours[i], theirs[j]
        first = max(one.first, other.first)
        last = min(one.last, other.last)
        if first <= last:
            yield JointStints(first, last, one, other)
        if one.last == last:
            i += 1
        else:
            j += 1


@remembered
def joint_spans(run: Run, rival: int, arm: int, both_good: bool) -> Ints:
    """The stretches of `together` as rows [first, last]. If `both_good`, only GOOD arms count."""
    if rival > arm:
        return joint_spans(run, arm, rival, both_good)
    if both_good:  # an arm is GOOD or not for the whole of a stint
        joint = joint_spans(run, rival, arm, False)
        first = joint[:, 0]
        return np.asarray(joint[run.is_good(rival)[first] & run.is_good(arm)[first]])
    rows = [(each.first, each.last) for each in together(run, rival, arm)]
    return np.array(rows, np.int64).reshape(-1, 2)


def obligations(run: Run, printed: bool = False) -> list[Obligation]:
    """Each scheduled obligation, with the last step before it lapses or is replaced.

    EXP compares 1/ε² with B just before line 4, or with B_{n−1} if `printed`.
    """
    return [each for arm in range(run.arms) for each in _obligations(run, arm, printed)]


@remembered
def _obligations(run: Run, arm: int, printed: bool) -> Sequence[Obligation]:
    own = _coins_by_arm(run)[arm]
    scheduled = [coin for coin in own if coin.steps > (coin.recorded if printed else coin.before)]
    if not scheduled:
        return []
    # As printed, an obligation outlives a change of Active.
    explored = _explored(run, arm, join=printed)
    ends = [coin.step - 1 for coin in scheduled[1:]] + [run.horizon - 1]
    found = []
    for coin, end in zip(scheduled, ends, strict=True):
        index = bisect_right(explored, coin.step, key=_FIRST) - 1
        lapse = explored[index].last if index >= 0 else -1
        found.append(Obligation(coin, max(coin.step - 1, min(end, lapse))))
    return found


def _explored(run: Run, arm: int, join: bool) -> list[Span]:
    """The arm's stints as a BAD arm. If `join`, those that touch are one."""
    found: list[Span] = []
    for stint in stints(run, arm):
        if stint.good:
            continue
        if join and found and found[-1].last + 1 == stint.first:
            found[-1] = Span(found[-1].first, stint.last)
        else:
            found.append(Span(stint.first, stint.last))
    return found
