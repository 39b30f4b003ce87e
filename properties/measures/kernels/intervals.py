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


class RadiusInputs(NamedTuple):
    """All that fixes the radius C (√weight ∨ C) of each interval."""

    weight: Floats  # the running sums of what stands under the root
    union: float  # K for C, and K² for C'
    horizon: int
    delta: float
    confidences: Floats  # C by an interval's length, or 0 until a search has needed it


class BlockTree(NamedTuple):
    """A binary tree over the running sums. The root is 1, and v has the children 2v and 2v + 1.

    An index into `total` is called a point. Steps i to j lie between the points i and j + 1.
    """

    total: Floats  # at each point, the sum of the terms before it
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
    """The steps with the largest ratio so far. They are −1 while there are none."""

    ratio: float
    first: int
    last: int


@kernel
def search_spans(
    terms: Floats, inputs: RadiusInputs, spans: Ints, absolute: bool, above: float
) -> tuple[float, float, int, int]:
    """The sum, radius, first and last step of the interval in `spans` with the largest ratio.

    The steps are −1 if no ratio exceeds `above`. But if `above` is 0, the first step of the spans
    stands in. Pairs are visited in an order that does not depend on `above`, so neither does the
    winner of a tie.
    """
    stand_in = -1
    steps = 0  # no interval reaches further than this
    for first, last in spans:
        if first <= last:
            if first < 0 or last >= min(len(terms), len(inputs.weight) - 1):
                raise IndexError("a span lies outside the steps of the run, or of the terms")
            steps = max(steps, last + 1)
            if stand_in < 0 and above == 0:
                stand_in = first
    leaves = 1
    while leaves * LEAF <= steps:
        leaves *= 2
    nodes = 2 * leaves
    tree = BlockTree(
        total=np.empty(steps + 1),
        low=np.empty(nodes),
        high=np.empty(nodes),
        rise=np.empty(nodes),
        fall=np.empty(nodes),
        leaves=leaves,
    )
    fill(tree, terms)
    stack = np.empty(STACK, PAIR)
    best = BestInterval(above, stand_in, stand_in)
    for sign in (1.0, -1.0):
        for first, last in spans:
            if first <= last:
                best = search(inputs, tree, sign, PointRange(first, last + 1), stack, best)
        if not absolute:
            break
    if best.first < 0:
        return 0.0, 0.0, -1, -1
    amount = tree.total[best.last + 1] - tree.total[best.first]
    return amount, radius_between(inputs, best.first, best.last + 1), best.first, best.last


@kernel
def search_starts(total: Floats, inputs: RadiusInputs, first: int) -> tuple[float, float, int]:
    """The sum, radius and start with the largest ratio, among intervals that end with `total`.

    `total` holds running sums from step `first`. If no sum is positive, the last step stands in.
    """
    end = len(total) - 1
    if first < 0 or end < 1 or first + end >= len(inputs.weight):
        raise IndexError("the terms must be those of one or more steps of the run")
    # A few starts give a ratio just below the best, so that most others need no radius.
    best_ratio = 0.0
    for i in range(0, end, STRIDE):
        ratio = (total[end] - total[i]) / radius_between(inputs, first + i, first + end)
        best_ratio = larger(best_ratio, ratio)
    best_ratio *= 1 - 1e-9
    best = end - 1
    least_radius = 0.0
    for i in range(end - 1, -1, -1):
        amount = total[end] - total[i]
        if amount > best_ratio * least_radius:  # radii only grow as i falls
            least_radius = radius_between(inputs, first + i, first + end)
            if amount > best_ratio * least_radius:
                best_ratio = amount / least_radius
                best = i
    return total[end] - total[best], radius_between(inputs, first + best, first + end), first + best


@helper
def confidence_of(inputs: RadiusInputs, length: int) -> float:
    """C for an interval of `length` steps. Its logarithms are taken once if the table has room."""
    has_room = length < len(inputs.confidences)
    if has_room and inputs.confidences[length]:
        return float(inputs.confidences[length])
    c = float(confidence(length, inputs.union, inputs.horizon, inputs.delta))
    if has_room:
        inputs.confidences[length] = c
    return c


@helper
def radius_between(inputs: RadiusInputs, i: int, j: int) -> float:
    """The radius from point i to point j, or the least of all radii if j is not after i."""
    c = confidence_of(inputs, max(j - i, 1))
    return float(radius(c, max(inputs.weight[j] - inputs.weight[i], 0.0)))


@helper
def larger(a: float, b: float) -> float:
    """With Numba's own `max` and `min` in the searches, judging takes about 5% longer."""
    return b if b > a else a


@helper
def smaller(a: float, b: float) -> float:
    return b if b < a else a


@helper
def fill(tree: BlockTree, terms: Floats) -> None:
    """Compute the running sums and, in the same pass, each node's extremes from the leaves up."""
    value = 0.0
    for leaf in range(tree.leaves):
        low = np.inf
        high = -np.inf
        rise = fall = 0.0
        for point in range(leaf * LEAF, min((leaf + 1) * LEAF, len(tree.total))):
            if point > 0:
                value += terms[point - 1]
            tree.total[point] = value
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
    inputs: RadiusInputs, tree: BlockTree, sign: float, u: int, v: int, size: int, span: PointRange
) -> float:
    """A ratio that no interval of the span from node u to node v exceeds."""
    starts = points(tree, u, size, span)
    ends = points(tree, v, size, span)
    if u > v or starts.first > starts.last or ends.first > ends.last:
        return 0.0
    most = largest_sum(tree, sign, u, v)
    return most / radius_between(inputs, starts.last, ends.first) if most > 0 else 0.0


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
    inputs: RadiusInputs,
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
            best = try_all(inputs, tree.total, sign, starts, ends, best)
            continue
        base = depth
        half = pair.size // 2
        for start in range(2 * u, 2 * u + 2):
            for end in range(2 * v, 2 * v + 2):
                bound = ratio_bound(inputs, tree, sign, start, end, half, span)
                if bound > best.ratio:
                    push(stack, base, depth, bound, start, end, half)
                    depth += 1
    return best


@helper
def try_all(
    inputs: RadiusInputs,
    total: Floats,
    sign: float,
    starts: PointRange,
    ends: PointRange,
    best: BestInterval,
) -> BestInterval:
    """Improve on `best` by every interval from one range of points to another."""
    least_radius = radius_between(inputs, starts.last, ends.first)
    peak = -np.inf
    for j in range(ends.first, ends.last + 1):
        peak = larger(peak, sign * total[j])
    for i in range(starts.first, starts.last + 1):
        if peak - sign * total[i] <= best.ratio * least_radius:
            continue  # even the highest end is too low for this start
        for j in range(max(i + 1, ends.first), ends.last + 1):
            amount = sign * (total[j] - total[i])
            if amount > best.ratio * least_radius:
                exact_radius = radius_between(inputs, i, j)
                if amount > best.ratio * exact_radius:
                    best = BestInterval(amount / exact_radius, i, j - 1)
    return best
