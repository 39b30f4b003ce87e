"""The exact supremum of (a sum over an interval) / (its radius), over all O(N²) intervals.

The search is a branch and bound on pairs of blocks of the running sums. The sum from a point of
one block to a point of another is at most the second's maximum less the first's minimum, and the
radius is at least that of the shortest such interval. A pair whose bound does not beat the best
interval so far is dropped.
"""

from typing import Any, NamedTuple

import numpy as np

from armswitch import radii
from armswitch.arrays import Floats, Ints
from armswitch.compiled import helper, kernel

confidence = helper(radii.confidence)
radius = helper(radii.radius)

LEAF = 16  # points in the smallest block
STRIDE = 64  # steps between the starts that `search_starts` tries first
STACK = 256  # pairs that may wait: three for each level of the tree is enough

# A pair of nodes that is yet to be searched.
PAIR = np.dtype(
    [
        ("bound", "f8"),  # no interval from `start` to `end` has a larger ratio
        ("start", "i8"),
        ("end", "i8"),
        ("size", "i8"),  # points in each node
    ]
)


class RunningSums(NamedTuple):
    """The terms of steps i to j sum to total[j + 1] − total[i]. An index into it is a "point"."""

    total: Floats
    weight: Floats  # the running sums of what stands under the radius's root
    union: float  # K for C, and K² for C'
    horizon: int
    delta: float
    confidences: Floats  # C by an interval's length, or 0 until a search has needed it


class BlockTree(NamedTuple):
    """A binary tree of blocks of points. The root is 1, and v has the children 2v and 2v + 1."""

    low: Floats
    high: Floats
    rise: Floats  # the largest sum over an interval inside the node
    fall: Floats  # the same for the negated sums
    leaves: int


class PointRange(NamedTuple):
    """The points from `first` to `last`, with both ends."""

    first: int
    last: int


class BestInterval(NamedTuple):
    """The steps with the largest ratio so far. `first` is −1 until the search has found some."""

    ratio: float
    first: int
    last: int


@kernel
def search_spans(sums: RunningSums, spans: Ints, absolute: bool, above: float) -> tuple[int, int]:
    """The first and last step of the interval within `spans` that has the largest ratio.

    Both are −1 if no ratio exceeds `above`. Pairs are visited in an order that does not depend on
    `above`, so neither does the winner of a tie.
    """
    leaves = 1
    while leaves * LEAF < len(sums.total):
        leaves *= 2
    nodes = 2 * leaves
    tree = BlockTree(np.empty(nodes), np.empty(nodes), np.empty(nodes), np.empty(nodes), leaves)
    fill(tree, sums.total)
    stack = np.empty(STACK, PAIR)
    best = BestInterval(above, -1, -1)
    for sign in (1.0, -1.0):
        for row in range(len(spans)):
            span = PointRange(spans[row, 0], spans[row, 1] + 1)
            if span.first < span.last:
                best = search(sums, tree, sign, span, stack, best)
        if not absolute:
            break
    return best.first, best.last


@kernel
def search_starts(sums: RunningSums) -> int:
    """The start of the interval with the largest ratio, among those that end at the last step.

    It is the last step itself if no sum is positive.
    """
    end = len(sums.total) - 1
    # A few starts give a ratio just below the best, so that most others need no radius.
    best_ratio = 0.0
    for i in range(0, end, STRIDE):
        ratio = (sums.total[end] - sums.total[i]) / radius_between(sums, i, end)
        best_ratio = larger(best_ratio, ratio)
    best_ratio *= 1 - 1e-9
    best_start = end - 1
    least_radius = 0.0
    for i in range(end - 1, -1, -1):
        amount = sums.total[end] - sums.total[i]
        if amount > best_ratio * least_radius:  # radii only grow as i falls
            least_radius = radius_between(sums, i, end)
            if amount > best_ratio * least_radius:
                best_ratio = amount / least_radius
                best_start = i
    return best_start


@helper
def confidence_of(sums: RunningSums, length: int) -> float:
    """C for an interval of `length` steps. Its logarithms are taken once if the table has room."""
    has_room = length < len(sums.confidences)
    if has_room and sums.confidences[length]:
        return float(sums.confidences[length])
    c = float(confidence(length, sums.union, sums.horizon, sums.delta))
    if has_room:
        sums.confidences[length] = c
    return c


@helper
def radius_between(sums: RunningSums, i: int, j: int) -> float:
    """The radius from point i to point j, or the least of all radii if j is not after i."""
    c = confidence_of(sums, max(j - i, 1))
    return float(radius(c, max(sums.weight[j] - sums.weight[i], 0.0)))


@helper
def larger(a: float, b: float) -> float:
    return b if b > a else a


@helper
def smaller(a: float, b: float) -> float:
    return b if b < a else a


@helper
def fill(tree: BlockTree, total: Floats) -> None:
    """Compute each node's extremes from the running sums, from the leaves up."""
    for leaf in range(tree.leaves):
        low = np.inf
        high = -np.inf
        rise = fall = 0.0
        for value in total[leaf * LEAF : (leaf + 1) * LEAF]:
            low = smaller(low, value)
            high = larger(high, value)
            rise = larger(rise, value - low)
            fall = larger(fall, high - value)
        node = tree.leaves + leaf
        tree.low[node] = low
        tree.high[node] = high
        tree.rise[node] = rise
        tree.fall[node] = fall
    for node in range(tree.leaves - 1, 0, -1):
        left, right = 2 * node, 2 * node + 1
        tree.low[node] = smaller(tree.low[left], tree.low[right])
        tree.high[node] = larger(tree.high[left], tree.high[right])
        rise = larger(tree.rise[left], tree.rise[right])
        tree.rise[node] = larger(rise, tree.high[right] - tree.low[left])
        fall = larger(tree.fall[left], tree.fall[right])
        tree.fall[node] = larger(fall, tree.high[left] - tree.low[right])


@helper
def points(tree: BlockTree, node: int, size: int, span: PointRange) -> PointRange:
    """Those of a node's `size` points that lie in the span."""
    first = node * size - tree.leaves * LEAF
    return PointRange(max(first, span.first), min(first + size - 1, span.last))


@helper
def largest_sum(tree: BlockTree, sign: float, u: int, v: int) -> float:
    """The most that sign · total gains from a point of node u to a later one of node v."""
    if u == v:
        return float(tree.rise[u] if sign > 0 else tree.fall[u])
    return float(tree.high[v] - tree.low[u] if sign > 0 else tree.high[u] - tree.low[v])


@helper
def ratio_bound(
    sums: RunningSums, tree: BlockTree, sign: float, u: int, v: int, size: int, span: PointRange
) -> float:
    """A ratio that no interval of the span from node u to node v exceeds."""
    starts = points(tree, u, size, span)
    ends = points(tree, v, size, span)
    if u > v or starts.first > starts.last or ends.first > ends.last:
        return 0.0
    most = largest_sum(tree, sign, u, v)
    return most / radius_between(sums, starts.last, ends.first) if most > 0 else 0.0


@helper
def push(stack: Any, base: int, depth: int, bound: float, u: int, v: int, size: int) -> None:
    """Add a pair to stack[base:depth], which stays in rising order of the pairs' bounds."""
    slot = depth
    while slot > base and stack[slot - 1].bound > bound:
        stack[slot] = stack[slot - 1]
        slot -= 1
    pair = stack[slot]
    pair.bound = bound
    pair.start = u
    pair.end = v
    pair.size = size


@helper
def search(
    sums: RunningSums,
    tree: BlockTree,
    sign: float,
    span: PointRange,
    stack: Any,
    best: BestInterval,
) -> BestInterval:
    """Improve on `best` within the span, depth first, taking the pair of largest bound first."""
    push(stack, 0, 0, np.inf, 1, 1, tree.leaves * LEAF)
    depth = 1
    while depth:
        depth -= 1
        pair = stack[depth]
        if pair.bound <= best.ratio:
            continue
        u, v = pair.start, pair.end
        if pair.size == LEAF:
            starts = points(tree, u, LEAF, span)
            ends = points(tree, v, LEAF, span)
            best = try_all(sums, sign, starts, ends, best)
            continue
        base = depth
        half = pair.size // 2
        for start in range(2 * u, 2 * u + 2):
            for end in range(2 * v, 2 * v + 2):
                bound = ratio_bound(sums, tree, sign, start, end, half, span)
                if bound > best.ratio:
                    push(stack, base, depth, bound, start, end, half)
                    depth += 1
    return best


@helper
def try_all(
    sums: RunningSums, sign: float, starts: PointRange, ends: PointRange, best: BestInterval
) -> BestInterval:
    """Improve on `best` by every interval from one range of points to another."""
    least_radius = radius_between(sums, starts.last, ends.first)
    peak = -np.inf
    for j in range(ends.first, ends.last + 1):
        peak = larger(peak, sign * sums.total[j])
    for i in range(starts.first, starts.last + 1):
        if peak - sign * sums.total[i] <= best.ratio * least_radius:
            continue  # even the highest end is too low for this start
        for j in range(max(i + 1, ends.first), ends.last + 1):
            amount = sign * (sums.total[j] - sums.total[i])
            if amount > best.ratio * least_radius:
                exact_radius = radius_between(sums, i, j)
                if amount > best.ratio * exact_radius:
                    best = BestInterval(amount / exact_radius, i, j - 1)
    return best
