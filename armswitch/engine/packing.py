"""One step's draws as the bits of a small integer.

A *pick* is what the sampler chose: A_n, and below it one bit for Ã_n = A_n. A *draw* is what the
history keeps: A_n, below it one bit for r_n = 1, and below that the bit for Ã_n = A_n.
"""

from typing import Any

from armswitch.compiled import helper

UNIFORM_BIT = 1  # in a pick and in a draw
PICK_ARM_SHIFT = 1
DRAW_WON_SHIFT = 1
DRAW_ARM_SHIFT = 2


@helper
def pack_pick(arm: int, uniform: int) -> int:
    """A_n and 1{Ã_n = A_n} as a pick."""
    return (arm << PICK_ARM_SHIFT) + uniform


@helper
def picked_arm(pick: int) -> int:
    """A_n."""
    return pick >> PICK_ARM_SHIFT


@helper
def pack_draw(arm: Any, reward: float, uniform: int) -> int:
    """A step as a draw. A reward other than 0 or 1 must be kept beside it."""
    return (int(arm) << DRAW_ARM_SHIFT) + (int(reward == 1) << DRAW_WON_SHIFT) + uniform


@helper
def drawn_arm(draw: int) -> int:
    """A_n."""
    return draw >> DRAW_ARM_SHIFT


@helper
def binary_reward(draw: int) -> float:
    """r_n, if it is 0 or 1."""
    return float(draw >> DRAW_WON_SHIFT & 1)


@helper
def was_uniform(pick_or_draw: int) -> int:
    """1{Ã_n = A_n}."""
    return pick_or_draw & UNIFORM_BIT


@helper
def select(condition: bool, if_true: int, if_false: int) -> int:
    """`if_true if condition else if_false`, with no branch for the processor to mispredict."""
    mask = -int(condition)  # every bit, or none
    return if_false ^ ((if_false ^ if_true) & mask)
