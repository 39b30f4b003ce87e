"""Algorithm 2 in near-linear time, with the reference's decisions.

Two facts make every shortcut exact. A rival's lead over an interval grows by at most what the
rival is paid, and the threshold never shrinks as an interval grows. So only the arm just played
can newly beat another; a margin found at one start covers the starts near it; and a band of
starts with margin m can sleep until the rival has been paid m more.
"""

from typing import NamedTuple

import numpy as np

from armswitch import radii
from armswitch.compiled import helper
from armswitch.engine.packing import binary_reward, drawn_arm, was_uniform
from armswitch.engine.state import BAND_GROWTH, FIRST_BAND, SHARED, UNIFORM, History, Rules, State

confidence = helper(radii.confidence)
radius = helper(radii.radius)

FIRED = -1.0  # in place of a margin
ROUNDING = 1e-12  # margins shrink by this share of the totals, far more than rounding can add


class Pair(NamedTuple):
    """One test of whether `rival` beats `arm`, as things stand before step `end`."""

    test: int
    rival: int
    arm: int
    rival_paid: float
    arm_paid: float
    share_sum: float
    end: int
    rows: int  # blocks in the history, the open one included


@helper
def threshold(settings: Rules, test: int, length: int, share: float) -> float:
    """The right side of (4) or (5)."""
    c = confidence(length, settings.arms, settings.horizon, settings.delta)
    weight = length / settings.arms if test == UNIFORM and not settings.uniform_sampling else share
    constant = settings.uniform_constant if test == UNIFORM else 12
    return float(constant * settings.radius_scale * radius(c, weight))


@helper
def margin_in_block(settings: Rules, history: History, pair: Pair, row: int, least: float) -> float:
    """Try each start in a block, with the reference's arithmetic. No threshold is below `least`."""
    head = history.head[row]
    rival = history.paid[row, pair.test, pair.rival]
    arm = history.paid[row, pair.test, pair.arm]
    share_sum = head.share_sum
    margin = np.inf
    for slot in range(head.steps):
        lead = (pair.rival_paid - rival) - (pair.arm_paid - arm)
        if lead > least * (1 - ROUNDING):
            length = pair.end - head.step - slot
            exact = threshold(settings, pair.test, length, pair.share_sum - share_sum)
            if lead > exact:
                return FIRED
            margin = min(margin, exact - lead)
        else:
            margin = min(margin, least - lead)
        draw = history.draw[row, slot]
        reward = history.reward[row, slot] if history.reward.shape[1] else binary_reward(draw)
        # (4) counts a reward only if Ã_n = A_n. Factors of 0 or 1 keep this loop free of branches.
        reward *= was_uniform(draw) | (pair.test == SHARED)
        rival += reward * (drawn_arm(draw) == pair.rival)
        arm += reward * (drawn_arm(draw) == pair.arm)
        share_sum += head.share
    return float(margin)


@helper
def margin_in_band(settings: Rules, history: History, pair: Pair, low: int, high: int) -> float:
    """A lower bound on threshold − lead over the starts in rows [low, high), or FIRED."""
    test = pair.test
    paid = history.paid
    margin = np.inf
    width = high - low
    while high > low:
        length = 1
        share = rival_later = arm_later = 0.0
        if high < pair.rows:
            head = history.head[high]
            length = pair.end - head.step + 1
            share = pair.share_sum - head.share_sum
            rival_later = pair.rival_paid - paid[high, test, pair.rival]
            arm_later = pair.arm_paid - paid[high, test, pair.arm]
        least = threshold(settings, test, length, share)
        # Jump as far back as leaves half the margin here, counting only the rival's rewards.
        room = least + arm_later - ROUNDING * (least + pair.rival_paid + pair.arm_paid)
        wanted = max(0.0, min(margin, (room - rival_later) / 2))
        width = min(2 * width, high - low)
        while width and room - (pair.rival_paid - paid[high - width, test, pair.rival]) < wanted:
            width //= 2
        if width:
            found = room - (pair.rival_paid - paid[high - width, test, pair.rival])
        else:
            width = 1
            found = margin_in_block(settings, history, pair, high - 1, least)
            if found == FIRED:
                return FIRED
        margin = min(margin, found)
        high -= width
    return float(margin)


@helper
def fires(state: State, test: int, rival: int, arm: int) -> bool:
    """Whether the test fires now. If not, scan again the bands that woke and set their alarms."""
    clock = state.clock
    kept = state.clock.first_kept
    alarm = state.alarms.band[test, rival, arm]
    oldest = state.alarms.oldest[test, rival, arm]
    paid = state.paid[test]
    rows = clock.block + 1 - kept
    last = len(alarm) - 1
    pair = Pair(
        test=test,
        rival=rival,
        arm=arm,
        rival_paid=paid[rival],
        arm_paid=paid[arm],
        share_sum=clock.share_sum,
        end=clock.step,
        rows=rows,
    )
    oldest[last] = max(state.arms[rival].since, state.arms[arm].since)
    top = last
    while top and alarm[top] >= pair.rival_paid:
        top -= 1
    while top < last and clock.block - oldest[top] > 2 * FIRST_BAND * BAND_GROWTH**top:
        top += 1  # this band has grown too long, so it hands starts on to the next
    high = rows
    reach = FIRST_BAND
    for band in range(top + 1):
        low = oldest[top] - kept if band == top else max(oldest[top] - kept, rows - reach)
        margin = margin_in_band(state.settings, state.history, pair, low, high)
        if margin == FIRED:
            return True
        if band == 0:  # it also covers the starts that are yet to come
            margin = min(margin, threshold(state.settings, SHARED, 1, 0.0))
        rounding = ROUNDING * (pair.rival_paid + pair.arm_paid)
        alarm[band] = pair.rival_paid + margin * (1 - ROUNDING) - rounding
        oldest[band] = low + kept
        high = low
        reach *= BAND_GROWTH
    soonest = np.inf
    for band in range(last + 1):
        soonest = min(soonest, alarm[band])
    state.alarms.pair[test, rival, arm] = soonest
    return False


@helper
def wake_pairs_of(state: State, arm: int) -> None:
    """Active(arm) has moved, so each of its pairs is scanned whole at its next chance."""
    alarms = state.alarms
    for test in range(2):
        for other in range(state.settings.arms):
            alarms.band[test, arm, other, -1] = alarms.band[test, other, arm, -1] = -np.inf
            alarms.pair[test, arm, other] = alarms.pair[test, other, arm] = -np.inf
            alarms.rival[test, other] = -np.inf
