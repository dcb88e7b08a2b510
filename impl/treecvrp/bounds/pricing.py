"""The most profitable tours, by max-plus convolution over loads: O(n units^2), in floats."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from treecvrp.bounds.relaxation import Node

Table = NDArray[np.float64]
"""By load, from 0."""
Tour = tuple[tuple[int, int], ...]
"""Each node that a vehicle takes something from, in order, with its load there."""


def _shifted(table: Table, rows: int, columns: int, step: int) -> Table:
    """Entry (i, j) is table[j + step * i], or minus infinity beyond its ends."""
    padded = np.full(2 * rows + max(columns, len(table)), -np.inf)
    padded[rows : rows + len(table)] = table
    return np.ndarray((rows, columns), np.float64, padded, 8 * rows, (8 * step, 8))


class Pricing:
    """`gains[v][q]` is what a vehicle earns, less what it costs, with load q on node v's edge."""

    def __init__(self, nodes: Sequence[Node], gains: Sequence[Table]) -> None:
        self.nodes, self.gains = nodes, gains
        self.inside: list[Table] = []
        for node, gain in zip(nodes, gains, strict=True):
            if node.children:
                short, long = sorted((self.inside[c] for c in node.children), key=len)
                gain = gain + (_shifted(long, len(short), len(gain), -1) + short[:, None]).max(0)
            self.inside.append(gain)
        self.profit = float(self.inside[-1].max())

    def tours(self, least: float) -> Iterator[Tour]:
        """The best tour through each leaf, where its profit is over `least`."""
        nodes, inside = self.nodes, self.inside
        around = {len(nodes) - 1: self.gains[-1]}  # the node's own edge, and all outside it
        above: dict[int, tuple[int, int]] = {}
        for v in reversed(range(len(nodes))):
            children = nodes[v].children
            for child, sibling in zip(children, reversed(children), strict=True):
                other, gain = inside[sibling], self.gains[child]
                best = (_shifted(around[v], len(other), len(gain), 1) + other[:, None]).max(0)
                around[child], above[child] = gain + best, (v, sibling)
        for v, node in enumerate(nodes):
            if node.children or not node.demand:
                continue
            load = 1 + int(around[v][1:].argmax())
            if around[v][load] <= least:
                continue
            tour, pending = [(v, load)], []
            while v in above:
                v, sibling = above[v]
                room = around[v][load : load + len(inside[sibling])]
                more = int((room + inside[sibling][: len(room)]).argmax())
                load += more
                tour.append((v, load))
                pending.append((sibling, more))
            while pending:
                v, load = pending.pop()
                if load:
                    tour.append((v, load))
                    first = self._share(v, load)
                    pending += zip(nodes[v].children, (first, load - first), strict=False)
            yield tuple(sorted(tour))

    def _share(self, v: int, load: int) -> int:
        """How much of the load is best taken from the first child."""
        if not self.nodes[v].children:
            return load
        one, other = (self.inside[child] for child in self.nodes[v].children)
        low, high = max(0, load - len(other) + 1), min(load, len(one) - 1)
        return low + int((one[low : high + 1] + other[load - high : load - low + 1][::-1]).argmax())
