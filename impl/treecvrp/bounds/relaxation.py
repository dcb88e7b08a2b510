"""A piece of the tree as the LP sees it: binary, with rounded demands on its leaves."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import gcd
from typing import NamedTuple

from treecvrp_spec.instance import Instance, traffic


class Node(NamedTuple):
    children: tuple[int, ...]
    """Two, or none at a leaf."""
    demand: int
    """Of its subtree, in units."""
    place: tuple[int, bool] | None
    """The `vertex` and `own` of a cut here. A fork that only makes the tree binary takes none."""
    edges: tuple[int, ...] = ()
    """The path of edges with just this below them."""
    length: int = 0
    traffic: int = 0
    """In the instance, before rounding."""


class Relaxation(NamedTuple):
    nodes: list[Node]
    """Children come before their parent."""
    units: int


def exact_units(capacity: int, demands: Iterable[int]) -> int:
    """The fewest units to a load in which every demand is whole."""
    return capacity // gcd(capacity, *demands)


def relaxed(
    instance: Instance, below: Sequence[int], edges: Sequence[int], units: int
) -> Relaxation:
    """`edges` ascend, hang from the first, and each has demand below it."""
    parent, capacity = instance.parent, instance.capacity
    nodes: list[Node] = []
    parts: dict[int, list[int]] = defaultdict(list)
    paths: dict[int, list[int]] = defaultdict(list)  # lists, as growing a tuple is quadratic
    for v in reversed(edges):
        level = parts.pop(v, [])
        own = below[v] * units // capacity - sum(nodes[part].demand for part in level)
        is_path = len(level) == 1 and below[v] == below[paths[level[0]][0]]
        if own or not (is_path or len(level) > 1):
            level.append(len(nodes))
            nodes.append(Node((), own, (v, True)))
        for first in range(0, 2 * len(level) - 2, 2):  # in rounds, to keep a star shallow
            one, other = level[first : first + 2]
            level.append(len(nodes))
            nodes.append(Node((one, other), nodes[one].demand + nodes[other].demand, None))
        top = nodes[level[-1]]
        nodes[level[-1]] = top._replace(
            place=(v, False),
            length=top.length + instance.length[v],
            traffic=traffic(below[v], capacity),
        )
        paths[level[-1]].append(v)
        parts[parent[v]].append(level[-1])
    for i, path in paths.items():
        nodes[i] = nodes[i]._replace(edges=tuple(path))
    return Relaxation(nodes, units)
