"""What a theorem rests on: the closure of `uses`, and a place for each node in a picture."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

COLUMNS = 4
WIDTH, HEIGHT = 190, 20  # the size of a node
ACROSS, DOWN = 200, 38  # the distance from one node to the next


def closure(uses: Mapping[str, Sequence[str]], root: str) -> dict[str, int]:
    """Each id that `root` rests on, and itself, with the length of the longest path to it."""
    depths: dict[str, int] = {}
    level = [root]
    for depth in range(len(uses) + 1):
        depths |= dict.fromkeys(level, depth)
        level = list(dict.fromkeys(used for id in level for used in uses[id]))
    assert not level, f"the uses of {root} have a cycle"
    return depths


class Node(NamedTuple):
    """A claim, and the middle of its top edge."""

    id: str
    x: float
    y: float


class GraphLayout(NamedTuple):
    """The picture of a proof, in which a claim stands above those that it uses."""

    nodes: list[Node]
    edges: list[tuple[Node, Node]]
    height: float


def layout(uses: Mapping[str, Sequence[str]], root: str) -> GraphLayout:
    """Place the claims level by level, each near those that use it. Long levels wrap."""
    levels = defaultdict(list)
    for id, depth in closure(uses, root).items():
        levels[depth].append(id)
    placed: dict[str, Node] = {}

    def mean_x_of_users(id: str) -> float:
        users = [node.x for node in placed.values() if id in uses[node.id]]
        return sum(users) / max(1, len(users))

    y = 2.0
    for depth in sorted(levels):
        ids = sorted(levels[depth], key=mean_x_of_users)
        rows = math.ceil(len(ids) / COLUMNS)
        for row in (ids[i::rows] for i in range(rows)):
            left = ACROSS * (COLUMNS - len(row) + 1) / 2
            placed |= {id: Node(id, left + ACROSS * i, y) for i, id in enumerate(row)}
            y += DOWN
    edges = [(node, placed[used]) for node in placed.values() for used in uses[node.id]]
    return GraphLayout(list(placed.values()), edges, y - DOWN + HEIGHT + 2)
