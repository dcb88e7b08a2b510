"""The prices at which `treecvrp_spec.heavy.heavy_bound` is greatest, in O(n log^2 n).

They are dual to a dynamic programme: choose each edge's number h of heavy vehicles, at least the
sum of its children's, and pay its length for each unit by which h lies outside [m, f]. A subtree's
cost is convex in h, so it is kept as the falling list of what one more heavy vehicle gains.
"""

from heapq import heappop, heappush

from treecvrp_spec.instance import DEPOT, Instance, subtree_sums, traffic


class _Gains:
    """A falling list that ends in zeros, cut in two so that either part can shift at once.

    The heaps hold (gain, copies), so that a huge demand takes one entry.
    """

    __slots__ = ("front", "front_shift", "rest", "rest_shift", "size")

    def __init__(self) -> None:
        self.front: list[tuple[int, int]] = []  # least first
        self.rest: list[tuple[int, int]] = []  # negated, so greatest first
        self.front_shift = self.rest_shift = self.size = 0

    def last_of_front(self) -> int:
        return self.front[0][0] + self.front_shift

    def first_of_rest(self) -> int:
        return max(0, self.rest_shift - self.rest[0][0]) if self.rest else 0

    def _to_front(self, gain: int, copies: int) -> None:
        heappush(self.front, (gain - self.front_shift, copies))
        self.size += copies

    def _to_rest(self, gain: int, copies: int) -> None:
        if gain > 0 and copies:
            heappush(self.rest, (self.rest_shift - gain, copies))

    def merged(self, other: "_Gains") -> "_Gains":
        small, large = sorted((self, other), key=lambda gains: len(gains.front) + len(gains.rest))
        entries = [(gain + small.front_shift, copies) for gain, copies in small.front]
        entries += [(small.rest_shift - gain, copies) for gain, copies in small.rest]
        border = large.first_of_rest()
        for gain, copies in entries:
            (large._to_front if gain > border else large._to_rest)(gain, copies)
        return large

    def cut_after(self, size: int) -> None:
        while self.size > size:
            gain, copies = self.last_of_front(), heappop(self.front)[1]
            self.size -= copies
            self._to_rest(gain, copies)
        while (missing := size - self.size) > 0:
            gain = self.first_of_rest()
            copies = heappop(self.rest)[1] if gain else missing
            self._to_front(gain, min(copies, missing))
            self._to_rest(gain, max(0, copies - missing))


def best_prices(instance: Instance) -> list[int]:
    parent, length, capacity = instance.parent, instance.length, instance.capacity
    below, half = subtree_sums(instance, instance.demand), capacity // 2
    low, high = [0] * len(parent), [sum(length)] * len(parent)
    pending: dict[int, _Gains] = {}
    for v in range(len(parent) - 1, DEPOT, -1):
        gains = pending.pop(v, None) or _Gains()
        vehicles = traffic(below[v], capacity)
        heavy = traffic(below[v] - vehicles * half, capacity - half)
        gains.cut_after(heavy)
        if heavy:
            high[v] = gains.last_of_front()
        gains.front_shift += length[v]
        gains.cut_after(vehicles)
        low[v] = gains.first_of_rest()
        gains.rest_shift -= length[v]
        if (u := parent[v]) != DEPOT:
            pending[u] = pending[u].merged(gains) if u in pending else gains
    prices = [0] * len(parent)
    for v in range(DEPOT + 1, len(parent)):
        above = prices[parent[v]]
        wanted = max(low[v], min(above, high[v]))
        prices[v] = max(above - length[v], min(wanted, above + length[v]))
    return prices
