"""Opening blocks of history, and forgetting those that no later test can use."""

from armswitch.compiled import helper
from armswitch.engine.state import BLOCK, State


@helper
def open_block(state: State) -> bool:
    """Start the next block at the current step. False if there is no room for it."""
    clock = state.clock
    history = state.history
    if clock.block >= clock.first_kept:
        history.head[clock.block - clock.first_kept].steps = clock.filled
    clock.block += 1
    clock.filled = 0
    if clock.good == 1:
        forget(state)
    row = clock.block - clock.first_kept
    if row == len(history.head):
        return False
    head = history.head[row]
    head.step = clock.step
    head.share = clock.share
    head.share_sum = clock.share_sum
    for test in range(2):
        for arm in range(state.settings.arms):
            history.paid[row, test, arm] = state.paid[test, arm]
    return True


@helper
def forget(state: State) -> None:
    """Drop the blocks before every active BAD arm's Active. Call it only when one arm is GOOD.

    Every pair then holds a BAD arm, so no test can reach further back.
    """
    clock = state.clock
    history = state.history
    needed = clock.block
    for slot in range(1, clock.active):
        needed = min(needed, state.arms[state.order[slot]].since)
    dropped = needed - clock.first_kept
    kept = clock.block - needed
    if dropped <= kept:  # moving fewer rows than are dropped keeps the total cost linear
        return
    clock.first_kept = needed
    for row in range(kept):
        history.head[row] = history.head[row + dropped]
        for test in range(2):
            for arm in range(state.settings.arms):
                history.paid[row, test, arm] = history.paid[row + dropped, test, arm]
        for slot in range(BLOCK):
            history.draw[row, slot] = history.draw[row + dropped, slot]
        for slot in range(history.reward.shape[1]):
            history.reward[row, slot] = history.reward[row + dropped, slot]
