"""The lines of Algorithm 1 that change the sets of arms: coins, eliminations and restarts."""

import math

import numpy as np

from armswitch.compiled import helper
from armswitch.engine.elim import fires, wake_pairs_of
from armswitch.engine.means import MeanTables, regret_before
from armswitch.engine.state import (
    COIN_ARM,
    COIN_LEVEL,
    COIN_STEP,
    EXPLORING,
    GOOD,
    IDLE,
    NEVER,
    NEWLY_BAD,
    SHARED,
    UNIFORM,
    State,
    Tape,
)


@helper
def start_episode(state: State) -> None:
    """Line 2."""
    clock = state.clock
    clock.episode += 1
    clock.episode_start = clock.step
    clock.bad_regret = 0.0
    clock.first_kept = clock.block + 1
    for a in range(state.settings.arms):
        arm = state.arms[a]
        arm.status = GOOD
        arm.expiry = 0
        arm.next_coin = NEVER
        arm.bad_gaps = 0.0
        arm.since = clock.block + 1
        wake_pairs_of(state, a)


@helper
def close_episode(state: State, means: MeanTables) -> None:
    """Add the episode to R⁽¹⁾ and R⁽³⁾. a_s^g is the first arm that is GOOD at its last step."""
    clock = state.clock
    survivor = state.order[0]
    clock.r1 += clock.bad_regret - state.arms[survivor].bad_gaps
    clock.r3 += regret_before(means, survivor, clock.step)
    clock.r3 -= regret_before(means, survivor, clock.episode_start)


@helper
def coin_probability(state: State, level: int, step: int) -> float:
    """Line 6."""
    arms = state.settings.arms
    if state.settings.falling:
        return float(0.5**level / math.sqrt(arms * (step + 1 - state.clock.episode_start)))
    return float(0.5**level * math.sqrt(state.clock.episode / (arms * state.settings.horizon)))


@helper
def next_heads(state: State, rng: np.random.Generator, level: int, step: int) -> int:
    """The first step from `step` on at which a line 6 coin comes up: a geometric draw.

    The journal's probability falls with time, so its draws are thinned: a step is accepted with
    the ratio of its own probability to the one that it was drawn with.
    """
    while True:
        probability = coin_probability(state, level, step)
        wait = math.log1p(-rng.random()) / math.log1p(-probability)
        if wait >= state.settings.horizon:
            return NEVER
        step += int(wait)
        if not state.settings.falling:
            return step
        if rng.random() * probability < coin_probability(state, level, step):
            return step
        step += 1


@helper
def prescribe(state: State, a: int, level: int) -> None:
    """Lines 7 to 10. An obligation is cut at 2^60 steps, far past any horizon."""
    clock = state.clock
    arm = state.arms[a]
    if arm.expiry <= clock.step:
        arm.since = clock.block + 1
        wake_pairs_of(state, a)
    steps = int(min(state.settings.arms * 4.0**level, 2.0**60))
    arm.expiry = max(arm.expiry, clock.step + steps)
    coin = state.log.coins[clock.coins]
    coin[COIN_STEP], coin[COIN_ARM], coin[COIN_LEVEL] = clock.step, a, level
    clock.coins += 1


@helper
def toss_coins(state: State, tape: Tape, rng: np.random.Generator) -> int:
    """Lines 4 to 12. Returns the next step at which a coin comes up."""
    clock = state.clock
    soonest = NEVER
    if tape.scripted:
        while clock.next_scripted < len(tape.coins):
            coin = tape.coins[clock.next_scripted]
            if coin[COIN_STEP] > clock.step:
                return int(coin[COIN_STEP])
            if state.arms[coin[COIN_ARM]].status != GOOD:
                prescribe(state, coin[COIN_ARM], coin[COIN_LEVEL])
            clock.next_scripted += 1
        return NEVER
    for a in range(state.settings.arms):
        arm = state.arms[a]
        due = state.coin_due[a]
        if arm.next_coin <= clock.step:
            newly_bad = arm.next_coin == NEWLY_BAD
            arm.next_coin = NEVER
            for j in range(len(due)):
                if newly_bad:
                    due[j] = next_heads(state, rng, j + 1, clock.step)
                if due[j] == clock.step:
                    prescribe(state, a, j + 1)
                    due[j] = next_heads(state, rng, j + 1, clock.step + 1)
                arm.next_coin = min(arm.next_coin, due[j])
        soonest = min(soonest, arm.next_coin)
    return soonest


@helper
def begin_phase(state: State, tape: Tape, rng: np.random.Generator) -> None:
    """Lines 4 to 15, which give the same sets until `phase_end` or an elimination."""
    clock = state.clock
    arms = state.settings.arms
    clock.phase_end = toss_coins(state, tape, rng)
    clock.good = 0
    for a in range(arms):
        if state.arms[a].status == GOOD:
            state.order[clock.good] = a
            clock.good += 1
    clock.active = clock.good
    for a in range(arms):
        arm = state.arms[a]
        if arm.status != GOOD:
            arm.status = EXPLORING if arm.expiry > clock.step else IDLE
        arm.exploring = arm.status == EXPLORING
        if arm.exploring:
            state.order[clock.active] = a
            clock.active += 1
            clock.phase_end = min(clock.phase_end, arm.expiry)
        state.log.status[clock.phases, a] = arm.status
    clock.share = (1 - (clock.active - clock.good) / arms) / clock.good
    if state.settings.uniform_sampling:
        clock.share = 1 / clock.active
    phase = state.log.phases[clock.phases]
    phase.step = clock.step
    phase.episode = clock.episode
    phase.regret = clock.regret
    clock.phases += 1


@helper
def eliminate(state: State, means: MeanTables, rival: int) -> None:
    """Lines 18 to 26 after `rival` was played. `order` is the snapshot of both sets."""
    clock = state.clock
    alarms = state.alarms
    good = state.clock.good
    state.history.head[clock.block - clock.first_kept].steps = clock.filled
    status = state.arms[rival].status
    for test in range(2):
        paid = state.paid[test, rival]
        if paid <= alarms.rival[test, rival]:
            continue
        alarms.rival[test, rival] = np.inf
        if status == IDLE:  # only the replay of a faulty trace plays an inactive arm
            continue
        if test == SHARED and status != GOOD:  # (5) compares only GOOD arms
            continue
        for slot in range(clock.active if test == UNIFORM else clock.good):
            a = state.order[slot]
            arm = state.arms[a]
            if a == rival or arm.status == IDLE:
                continue
            if paid > alarms.pair[test, rival, a] and fires(state, test, rival, a):
                if arm.status == GOOD:
                    arm.next_coin = NEWLY_BAD
                    good -= 1
                    clock.eliminations += 1
                arm.status = IDLE
                arm.expiry = 0
                clock.phase_end = clock.step
            else:
                soonest = min(alarms.rival[test, rival], alarms.pair[test, rival, a])
                alarms.rival[test, rival] = soonest
    if not good:
        close_episode(state, means)
        start_episode(state)
