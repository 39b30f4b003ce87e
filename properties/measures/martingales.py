"""The exact joint law of a bounded martingale's sum and its predictable variance.

A step's law is a pair [up, down] of whole numbers: +up or −down, with the chances that give mean 0.
Its variance is up·down, and it stands still if either is 0. The past chooses the law:

- a tree `{"steps", "laws"}` gives each node of the binary tree of histories its own law, going
  round `laws` in breadth-first order;
- a walk `{"steps", "below", "above", "level"}` uses one law while its sum is below `level`, and
  the other from there up.
"""

from typing import NamedTuple, TypeAlias, TypedDict, cast

import numpy as np
from numpy.typing import NDArray


class Tree(TypedDict):
    """As in a witness."""

    steps: int
    laws: list[list[int]]


class Walk(TypedDict):
    """As in a witness."""

    steps: int
    below: list[int]
    above: list[int]
    level: int


Martingale: TypeAlias = Tree | Walk


class Outcomes(NamedTuple):
    """One entry for each outcome of positive probability."""

    chance: NDArray[np.float64]
    total: NDArray[np.float64]  # Σ X_t
    variance: NDArray[np.float64]  # Σ E[X_t² | H_t]


def outcomes(martingale: Martingale, bound: float) -> Outcomes:
    """The law at the last step, scaled so that the longest jump is `bound`."""
    if "laws" in martingale:
        tree = cast(Tree, martingale)
        laws = tree["laws"]
        found = _tree(**tree)
    else:
        laws = [martingale["below"], martingale["above"]]
        found = _walk(**martingale)
    unit = bound / max(abs(jump) or 1 for law in laws for jump, _ in _jumps(*law))
    return Outcomes(found.chance, found.total * unit, found.variance * unit**2)


def _jumps(up: int, down: int) -> list[tuple[int, float]]:
    return [(up, down / (up + down)), (-down, up / (up + down))] if up * down else [(0, 1.0)]


def _tree(steps: int, laws: list[list[int]]) -> Outcomes:
    paths = [(0, 1.0, 0, 0)]
    for _ in range(steps):
        paths = [
            (2 * node + 1 + branch, chance * share, total + jump, variance + up * down)
            for node, chance, total, variance in paths
            for up, down in [laws[node % len(laws)]]
            for branch, (jump, share) in enumerate(_jumps(up, down))
        ]
    return Outcomes(*np.array(paths).T[1:])


def _walk(steps: int, below: list[int], above: list[int], level: int) -> Outcomes:
    """Dynamic programming over the sum and the number of steps made under `above`."""
    rise, fall = max(below[0], above[0]), max(below[1], above[1])
    origin = steps * fall
    mass = np.zeros((1, steps * (rise + fall) + 1))
    mass[0, origin] = 1.0
    for step in range(steps):
        first, end = origin - step * fall, origin + step * rise + 1
        cut = min(max(origin + level, first), end)
        moved = np.zeros((step + 2, mass.shape[1]))
        for row, law, start, stop in ((0, below, first, cut), (1, above, cut, end)):
            for jump, share in _jumps(*law) if start < stop else ():
                moved[row : row + step + 1, start + jump : stop + jump] += (
                    share * mass[:, start:stop]
                )
        mass = moved
    high, column = np.nonzero(mass)
    variance = (steps - high) * below[0] * below[1] + high * above[0] * above[1]
    return Outcomes(mass[high, column], (column - origin).astype(float), variance.astype(float))
