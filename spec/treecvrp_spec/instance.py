"""The problem, its lower bound and the cost of a tour (Intro; Lower Bound)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import wraps
from typing import Any

from treecvrp_spec.gate import InputError, as_ids, as_int, as_ints, need_places, why_invalid

DEPOT = 0

Amount = int | Fraction
Route = tuple[int, Sequence[tuple[int, int]]]
"""How many vehicles drive it, and the (vertex, amount) deliveries of each, in order."""


@dataclass(frozen=True, repr=False)
class Instance:
    """A rooted tree in integers. Vertices are numbered depth-first from the depot, which is 0.

    `length[v]` belongs to the edge from v to `parent[v]`; the depot has parent -1 and length 0.
    The user's numbers are these over 10**length_places, or 10**demand_places (capacity too).
    Every instance is valid: to build, `replace`, copy or unpickle any other raises `InputError`.
    """

    ids: tuple[str, ...]
    parent: tuple[int, ...]
    length: tuple[int, ...]
    demand: tuple[int, ...]
    capacity: int
    length_places: int = 0
    demand_places: int = 0

    def __post_init__(self, *_: object) -> None:
        admit(self)

    def __setstate__(self, state: Any) -> None:
        for part in state if type(state) is tuple else (state,):  # a pair if a subclass has slots
            for name, value in (part or {}).items():
                object.__setattr__(self, name, value)
        admit(self)

    def __init_subclass__(cls, **options: Any) -> None:
        """A subclass's own `__init__` or `__post_init__` runs before the gate, never instead."""
        super().__init_subclass__(**options)
        if (own := cls.__post_init__) is not Instance.__post_init__:

            def then_admit(self: Instance, *arguments: object) -> None:
                own(self, *arguments)
                admit(self)

            cls.__post_init__ = then_admit  # type: ignore[method-assign]
        if build := vars(cls).get("__init__"):  # written by hand, so it may skip `__post_init__`

            @wraps(build)
            def build_then_admit(self: Instance, /, *arguments: Any, **named: Any) -> None:
                build(self, *arguments, **named)
                admit(self)

            cls.__init__ = build_then_admit  # type: ignore[method-assign, assignment]


def admit(instance: Instance) -> None:
    """The one gate. Whatever takes an `Instance` may rely on `is_valid`, and on distinct ids."""
    object.__setattr__(instance, "ids", as_ids(instance.ids))
    for name in ("parent", "length", "demand"):
        object.__setattr__(instance, name, as_ints(getattr(instance, name), name))
    object.__setattr__(instance, "capacity", as_int(instance.capacity))
    for name in ("length_places", "demand_places"):
        need_places(getattr(instance, name), name)
    if not is_valid(instance):
        raise InputError(why_invalid(instance))


def is_valid(instance: Instance) -> bool:
    """All that Theorem 1 assumes: tuples of integers, and as `Instance` describes. O(n)."""
    parent, length, demand = instance.parent, instance.length, instance.demand
    if not (isinstance(parent, tuple) and isinstance(length, tuple) and isinstance(demand, tuple)):
        return False
    size = len(parent)
    if size == 0 or len(instance.ids) != size or len(length) != size or len(demand) != size:
        return False
    for number in (instance.capacity, *parent, *length, *demand):
        if type(number) is not int:
            return False
    if instance.capacity <= 0 or parent[DEPOT] != -1 or length[DEPOT] != 0 or demand[DEPOT] < 0:
        return False
    for v in range(DEPOT + 1, size):
        if parent[v] < 0 or length[v] < 0 or demand[v] < 0:
            return False
        # Depth-first: the parent is on the path from the previous vertex to the depot.
        u = v - 1
        while u > parent[v]:
            u = parent[u]
        if u != parent[v]:
            return False
    return True


def traffic(demand: int, capacity: int) -> int:
    """f = ceil(d / Q): the fewest vehicles that can carry `demand`."""
    return -(-demand // capacity)


def subtree_sums(instance: Instance, values: Iterable[int]) -> list[int]:
    """For each vertex, the sum of `values` over its subtree. Of the demands, this is d(T_v)."""
    sums, parent = list(values), instance.parent
    for v in range(len(sums) - 1, DEPOT, -1):
        sums[parent[v]] += sums[v]
    return sums


def depths(instance: Instance) -> list[int]:
    """l(P[v, r]) for each vertex v."""
    depth, parent = list(instance.length), instance.parent
    for v in range(DEPOT + 1, len(depth)):
        depth[v] += depth[parent[v]]
    return depth


def lower_bound(instance: Instance) -> int:
    """LB: each edge is crossed, out and back, by at least its traffic."""
    below, capacity = subtree_sums(instance, instance.demand), instance.capacity
    return 2 * sum(w * traffic(d, capacity) for w, d in zip(instance.length, below, strict=True))


def within_four_thirds(cost: Amount, bound: Amount) -> bool:
    return 3 * cost <= 4 * bound


class Metric:
    """Distances in the tree: O(log n) each, by climbing heavy paths."""

    def __init__(self, instance: Instance) -> None:
        parent = instance.parent
        size = subtree_sums(instance, [1] * len(parent))
        top = list(range(len(parent)))
        for v in range(DEPOT + 1, len(parent)):
            if 2 * size[v] > size[parent[v]]:
                top[v] = top[parent[v]]
        self.parent = parent
        self.depth = depths(instance)
        self.top = top

    def fork(self, u: int, v: int) -> int:
        """The deepest vertex on both P[u, r] and P[v, r]."""
        top, parent = self.top, self.parent
        while top[u] != top[v]:
            # An ancestor has the smaller number, so the later top is not above the other vertex.
            if top[u] > top[v]:
                u = parent[top[u]]
            else:
                v = parent[top[v]]
        return u if u < v else v

    def tour_cost(self, vertices: Iterable[int]) -> int:
        """The length of the walk from the depot through `vertices`, in order, and back."""
        depth, descent, at = self.depth, 0, DEPOT
        for v in vertices:
            descent += depth[v] - depth[self.fork(at, v)]
            at = v
        return 2 * descent  # a closed walk climbs as far as it descends
