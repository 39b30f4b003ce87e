"""The exact supremum of (a sum over an interval) / (its radius), over all O(N²) intervals.

Branch and bound on pairs of blocks. The sum from a point of one block to a point of another is
at most the second's maximum less the first's minimum, and the radius is at least that of the
shortest such interval. A pair whose bound does not beat the best interval so far is dropped.
"""

from typing import Any, NamedTuple

import numpy as np

from armswitch import radii
from armswitch.arrays import Floats, Ints
from armswitch.compiled import helper, kernel

confidence = helper(radii.confidence)
radius = helper(radii.radius)
index = np.uint64  # an unsigned index spares Numba's test for counting from the end

LEAF = 16  # points in the smallest block
STRIDE = 64  # between the starts that `search_starts` tries first
STACK = 256  # pairs that may wait: three for each level of the tree is enough

# A pair of nodes that is yet to be searched.
PAIR = np.dtype(
    [
        ("promise", "f8"),  # no interval from `start` to `end` has a larger ratio
        ("start", "i8"),
        ("end", "i8"),
        ("size", "i8"),  # points in each node
    ]
)


class Series(NamedTuple):
    """Running sums, one entry longer than the run: [i:j] sums to total[j + 1] − total[i]."""

    total: Floats
    weight: Floats  # under the radius's root
    union: float  # K for C, and K² for C'
    horizon: int
    delta: float
    known: Floats = np.zeros(0)  # C by an interval's length; 0 until a search has needed it


class Tree(NamedTuple):
    """Node 1 is the root, and node v has the children 2v and 2v + 1."""

    low: Floats
    high: Floats
    rise: Floats  # the largest sum over an interval inside the node
    fall: Floats  # the same for the negated sums
    leaves: int


class Points(NamedTuple):
    """A range of indices into the running sums, with both ends."""

    first: int
    last: int


class Best(NamedTuple):
    """The interval with the largest ratio so far."""

    ratio: float
    first: int
    last: int


@helper
def confidence_of(series: Series, length: int) -> float:
    """C for an interval of `length` steps. Its logarithms are taken once if `known` has room."""
    has_room = length < len(series.known)
    if has_room and series.known[length]:
        return float(series.known[length])
    c = float(confidence(length, series.union, series.horizon, series.delta))
    if has_room:
        series.known[length] = c
    return c


@helper
def radius_between(series: Series, i: int, j: int) -> float:
    """The radius from point i to point j; the least of all radii if j is not after i."""
    c = confidence_of(series, max(j - i, 1))
    return float(radius(c, max(series.weight[j] - series.weight[i], 0.0)))


@helper
def larger(a: float, b: float) -> float:
    """`max`, in one instruction."""
    return b if b > a else a


@helper
def smaller(a: float, b: float) -> float:
    """`min`, in one instruction."""
    return b if b < a else a


@helper
def fill(tree: Tree, total: Floats, terms: Floats | None) -> None:
    """Build the tree of `total`. Given `terms`, first make each point their running sum."""
    if terms is not None:
        total[0] = 0.0
    value = -0.0  # the one start that changes no term, not even a zero's sign
    for leaf in range(tree.leaves):
        low, high = (np.inf, -np.inf) if leaf else (total[0], total[0])
        rise = fall = 0.0
        for point in range(max(1, leaf * LEAF), min((leaf + 1) * LEAF, len(total))):
            if terms is None:
                value = total[index(point)]
            else:
                value += terms[index(point - 1)]
                total[index(point)] = value
            low, high = smaller(low, value), larger(high, value)
            rise, fall = larger(rise, value - low), larger(fall, high - value)
        node = tree.leaves + leaf
        tree.low[node], tree.high[node] = low, high
        tree.rise[node], tree.fall[node] = rise, fall
    for node in range(tree.leaves - 1, 0, -1):
        left, right = 2 * node, 2 * node + 1
        tree.low[node] = smaller(tree.low[left], tree.low[right])
        tree.high[node] = larger(tree.high[left], tree.high[right])
        rise = larger(tree.rise[left], tree.rise[right])
        tree.rise[node] = larger(rise, tree.high[right] - tree.low[left])
        fall = larger(tree.fall[left], tree.fall[right])
        tree.fall[node] = larger(fall, tree.high[left] - tree.low[right])


@helper
def points(tree: Tree, node: int, size: int, span: Points) -> Points:
    """Those of a node's `size` points that lie in the span."""
    first = node * size - tree.leaves * LEAF
    return Points(max(first, span.first), min(first + size - 1, span.last))


@helper
def largest_sum(tree: Tree, sign: float, u: int, v: int) -> float:
    """The most that sign · total gains from a point of node u to a later one of node v."""
    if u == v:
        return float(tree.rise[u] if sign > 0 else tree.fall[u])
    return float(tree.high[v] - tree.low[u] if sign > 0 else tree.high[u] - tree.low[v])


@helper
def bound(
    series: Series, tree: Tree, sign: float, u: int, v: int, size: int, span: Points
) -> float:
    """No interval of the span from node u to node v has a larger ratio."""
    starts, ends = points(tree, u, size, span), points(tree, v, size, span)
    if u > v or starts.first > starts.last or ends.first > ends.last:
        return 0.0
    most = largest_sum(tree, sign, u, v)
    return most / radius_between(series, starts.last, ends.first) if most > 0 else 0.0


@helper
def push(stack: Any, base: int, depth: int, promise: float, u: int, v: int, size: int) -> None:
    """Add a pair to stack[base:depth], which stays in rising order of promise."""
    slot = depth
    while slot > base and stack[slot - 1].promise > promise:
        stack[slot] = stack[slot - 1]
        slot -= 1
    pair = stack[slot]
    pair.promise = promise
    pair.start, pair.end = u, v
    pair.size = size


@helper
def search(series: Series, tree: Tree, sign: float, span: Points, stack: Any, best: Best) -> Best:
    """Improve on `best` within the span, depth first and the most promising first."""
    push(stack, 0, 0, np.inf, 1, 1, tree.leaves * LEAF)
    depth = 1
    while depth:
        depth -= 1
        pair = stack[depth]
        if pair.promise <= best.ratio:
            continue
        u, v = pair.start, pair.end
        if pair.size == LEAF:
            starts, ends = points(tree, u, LEAF, span), points(tree, v, LEAF, span)
            best = try_all(series, sign, starts, ends, best)
            continue
        base = depth
        half = pair.size // 2
        for child in range(4):
            start, end = 2 * u + child // 2, 2 * v + child % 2
            promise = bound(series, tree, sign, start, end, half, span)
            if promise > best.ratio:
                push(stack, base, depth, promise, start, end, half)
                depth += 1
    return best


@helper
def try_all(series: Series, sign: float, starts: Points, ends: Points, best: Best) -> Best:
    """Improve on `best` by every interval from one range of points to another."""
    least = radius_between(series, starts.last, ends.first)
    peak = -np.inf
    for j in range(ends.first, ends.last + 1):
        peak = larger(peak, sign * series.total[j])
    for i in range(starts.first, starts.last + 1):
        if peak - sign * series.total[i] <= best.ratio * least:  # then so is every end's sum
            continue
        for j in range(max(i + 1, ends.first), ends.last + 1):
            amount = sign * (series.total[j] - series.total[i])
            if amount > best.ratio * least:
                exact = radius_between(series, i, j)
                if amount > best.ratio * exact:
                    best = Best(amount / exact, i, j - 1)
    return best


def worst_interval(series: Series, spans: Ints, absolute: bool) -> tuple[float, int, int]:
    """The largest ratio within any of `spans`, with its first and last step; or 0, −1, −1."""
    return search_spans(None, *series, spans, absolute, 0.0)


def worst_start(series: Series) -> tuple[float, int]:
    """The largest ratio among intervals that end at the last step, and its first; or 0, −1."""
    return search_starts(*series)


# The kernels take a Series field by field, as a call with a named tuple costs twice as much.


@kernel
def search_spans(
    terms: Floats | None,
    total: Floats,
    weight: Floats,
    union: float,
    horizon: int,
    delta: float,
    known: Floats,
    spans: Ints,
    absolute: bool,
    above: float,
) -> tuple[float, int, int]:
    """`worst_interval` among ratios above `above`.

    Given `terms`, it fills in `total` as far as the spans reach. Pairs are visited in an order
    that does not depend on `above`, so neither does the winner of a tie.
    """
    needed = 1  # points: no interval reaches past the spans
    for row in range(len(spans)):
        needed = max(needed, spans[row, 1] + 2)
    series = Series(total[:needed], weight, union, horizon, delta, known)
    leaves = 1
    while leaves * LEAF < len(series.total):
        leaves *= 2
    nodes = 2 * leaves
    tree = Tree(np.empty(nodes), np.empty(nodes), np.empty(nodes), np.empty(nodes), leaves)
    fill(tree, series.total, terms)
    stack = np.empty(STACK, PAIR)
    best = Best(above, -1, -1)
    for side in range(1 + absolute):
        for row in range(len(spans)):
            first, last = spans[row, 0], spans[row, 1]
            if first <= last:
                best = search(series, tree, 1.0 - 2 * side, Points(first, last + 1), stack, best)
    return best.ratio, best.first, best.last


@kernel
def search_starts(
    total: Floats, weight: Floats, union: float, horizon: int, delta: float, known: Floats
) -> tuple[float, int]:
    """`worst_start`."""
    series = Series(total, weight, union, horizon, delta, known)
    end = len(series.total) - 1
    # A few starts give a ratio just below the best, so that most others need no radius.
    reached = 0.0
    for i in range(0, end, STRIDE):
        ratio = (series.total[end] - series.total[i]) / radius_between(series, i, end)
        reached = larger(reached, ratio)
    best = Best(reached * (1 - 1e-9), -1, end - 1)
    least = 0.0
    for i in range(end - 1, -1, -1):
        amount = series.total[end] - series.total[index(i)]
        if amount > best.ratio * least:  # radii only grow as i falls
            least = radius_between(series, i, end)
            if amount > best.ratio * least:
                best = Best(amount / least, i, end - 1)
    return best.ratio, best.first
