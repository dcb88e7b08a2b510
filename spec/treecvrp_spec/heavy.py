"""A lower bound above LB, from counting heavy vehicles (docs/bounds.md).

A vehicle is heavy on an edge if it carries over Q // 2 from below it. Let x vehicles cross an edge
of traffic f, h of them heavy, and let m be the fewest heavy ones with which f vehicles suffice.
Then x >= f, x >= h and x >= f + m - h. So for any `rise` from -length to length,

    length * x >= length * f + rise * h - max(rise * f, rise * m).

No vehicle is heavy on two sibling edges, so its heavy edges form one path from the depot. If the
rises add up to a price of at least 0 along every such path, so do all the terms rise * h.
"""

from collections.abc import Sequence

from treecvrp_spec.instance import DEPOT, Instance, subtree_sums, traffic


def heavy_bound(instance: Instance, prices: Sequence[int]) -> int:
    """No feasible solution costs less, whatever integer `prices` gives each vertex. O(n).

    A price that breaks the conditions is replaced by the nearest that meets them. Zeros give LB.
    """
    parent, length, capacity = instance.parent, instance.length, instance.capacity
    below, half = subtree_sums(instance, instance.demand), capacity // 2
    price, total = [0] * len(parent), 0
    for v in range(DEPOT + 1, len(parent)):
        above = price[parent[v]]
        rise = max(-min(above, length[v]), min(prices[v] - above, length[v]))
        price[v] = above + rise
        vehicles = traffic(below[v], capacity)
        heavy = traffic(below[v] - vehicles * half, capacity - half)
        total += length[v] * vehicles - max(rise * vehicles, rise * heavy)
    return 2 * total
