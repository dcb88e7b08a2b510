"""Seeded families of instances. The same arguments always give the same instance."""

from collections.abc import Callable
from random import Random

from treecvrp.errors import InputError
from treecvrp.instance import Instance
from treecvrp.limits import MAX_VERTICES

DEFAULT_CAPACITY = 100
_LONGEST_EDGE = 20


class _Draft:
    """A tree that grows from the depot, which is vertex 0."""

    def __init__(self, seed: int, capacity: int | None) -> None:
        self.capacity = DEFAULT_CAPACITY if capacity is None else capacity
        _at_least(1, self.capacity, "capacity")
        _at_least(0, seed, "seed")  # Random ignores the sign
        self.between = Random(seed).randint
        self.rows: list[tuple[str, str | None, int, int]] = [("depot", None, 0, 0)]

    def add(self, parent: int, length: int, demand: int) -> int:
        self.rows.append((f"v{len(self.rows)}", self.rows[parent][0], length, demand))
        return len(self.rows) - 1

    def junction(self, parent: int) -> int:
        return self.add(parent, self.between(1, _LONGEST_EDGE), 0)

    def client(self, parent: int) -> int:
        return self.add(parent, self.between(1, _LONGEST_EDGE), self.between(1, self.capacity))

    def chain(self, parent: int, depth: int, p: int, short: bool = False) -> int:
        """Hang a p-chain from `parent`, at `depth`. Returns its slack, which is positive."""
        q, between = self.capacity, self.between
        bottom = q // 2 + 1
        spare = 2 * q - 3 * bottom - (p - 1)  # each level uses a unit of slack, and one remains
        demands = [bottom + between(0, spare // (p + 2)) for _ in range(3)]
        slack, levels = 2 * q - sum(demands), [demands]
        for _ in range(p - 2):
            excess = 1 + between(0, spare // (p + 2))
            light = between(slack + 1, (q + excess) // 2)  # too heavy to slide
            levels.append([light, q + excess - light])
            slack -= excess
        for level, demands in enumerate(reversed(levels)):
            parent = self.junction(parent)
            depth += self.rows[parent][2]
            least, most = (depth, 2 * depth) if short and level == 0 else (0, depth - 1)
            for demand in demands:
                self.add(parent, between(least, most), demand)
        return slack

    def instance(self) -> Instance:
        return Instance.from_rows(self.rows, self.capacity)


def _at_least(least: int, value: int, what: str) -> None:
    if value < least:
        raise InputError(f"the {what} is {value}, but must be at least {least}")


def _check_size(size: int, least: int, vertices: int) -> None:
    _at_least(least, size, "size")
    if vertices > MAX_VERTICES:
        raise InputError(f"{vertices:,} vertices is over the limit of {MAX_VERTICES:,}")


def _chain_draft(p: int, seed: int, capacity: int | None) -> _Draft:
    capacity = max(DEFAULT_CAPACITY, 10 * p) if capacity is None else capacity
    _at_least(2 * p + 4, capacity, f"capacity for a {p}-chain")
    return _Draft(seed, capacity)


def random_tree(n: int, seed: int = 0, capacity: int | None = None) -> Instance:
    """n clients, each hung from a uniformly chosen earlier vertex."""
    _check_size(n, 1, n + 1)
    draft = _Draft(seed, capacity)
    for last in range(n):
        draft.client(draft.between(0, last))
    return draft.instance()


def star(n: int, seed: int = 0, capacity: int | None = None) -> Instance:
    """n clients around a hub, one edge from the depot."""
    _check_size(n, 1, n + 2)
    draft = _Draft(seed, capacity)
    hub = draft.junction(0)
    for _ in range(n):
        draft.client(hub)
    return draft.instance()


def path(n: int, seed: int = 0, capacity: int | None = None) -> Instance:
    """n clients in a row."""
    _check_size(n, 1, n + 1)
    draft = _Draft(seed, capacity)
    for last in range(n):
        draft.client(last)
    return draft.instance()


def caterpillar(n: int, seed: int = 0, capacity: int | None = None) -> Instance:
    """A spine of n junctions, with a client hung from each."""
    _check_size(n, 1, 2 * n + 1)
    draft, spine = _Draft(seed, capacity), 0
    for _ in range(n):
        spine = draft.junction(spine)
        draft.client(spine)
    return draft.instance()


def long_chain(p: int, seed: int = 0, capacity: int | None = None) -> Instance:
    """A long p-chain at the depot."""
    _check_size(p, 2, 3 * p - 1)
    draft = _chain_draft(p, seed, capacity)
    draft.chain(0, 0, p)
    return draft.instance()


def short_chain(p: int, seed: int = 0, capacity: int | None = None) -> Instance:
    """A p-chain that is short at its top level and long below."""
    _check_size(p, 3, 3 * p - 1)
    draft = _chain_draft(p, seed, capacity)
    draft.chain(0, 0, p, short=True)
    return draft.instance()


def sibling_chains(p: int, seed: int = 0, capacity: int | None = None) -> Instance:
    """Two long p-chains under one hub, with a leaf that keeps the hub from being unzipped."""
    _check_size(p, 2, 6 * p - 1)
    draft = _chain_draft(p, seed, capacity)
    hub = draft.junction(0)
    slack = max(draft.chain(hub, draft.rows[hub][2], p) for _ in range(2))
    draft.add(hub, 1, slack + 1)  # fits in both slacks together, and in neither alone
    return draft.instance()


def topped_up(n: int, seed: int = 0, capacity: int | None = None) -> Instance:
    """A far hub with n light clients, which unite, and n heavy ones, whose tours fill up there.

    Opening the united leaf afresh for each tour would take quadratic time.
    """
    _check_size(n, 1, 2 * n + 2)
    draft = _Draft(seed, 2 * n + 2 if capacity is None else capacity)
    _at_least(2 * n + 2, draft.capacity, f"capacity for {n} light clients")
    hub = draft.add(0, 3 * _LONGEST_EDGE, 0)
    for _ in range(n):
        draft.add(hub, draft.between(1, _LONGEST_EDGE), draft.capacity - 1)
    for _ in range(n):
        draft.add(hub, 0, 2)
    return draft.instance()


def tight(n: int) -> Instance:
    """A hub with 2n+1 leaves of just over half a load: LB = 6n+4 and OPT = 8n+4."""
    _check_size(n, 1, 2 * n + 3)
    draft = _Draft(0, 8 * n + 4)
    hub = draft.add(0, 1, 0)
    for _ in range(2 * n + 1):
        draft.add(hub, 1, draft.capacity // 2 + 1)
    return draft.instance()


def tight_two_leaf(n: int) -> Instance:
    """A hub with 2n leaves of just over half a load, at which both plans are near sqrt(2)."""
    _check_size(n, 1, 2 * n + 2)
    draft = _Draft(0, 4 * n)
    hub = draft.add(0, 140, 0)  # 140/99 is just under sqrt(2)
    for _ in range(2 * n):
        draft.add(hub, 99, 2 * n + 1)
    return draft.instance()


def tight_three_chain(n: int) -> Instance:
    """n 3-chains at one depth, each of which takes in the leaf that the one below leaves over."""
    _check_size(n, 1, 5 * n + 2)
    draft = _Draft(0, 8 * n + 4)
    spine = 0
    for i in range(n):
        spine = draft.add(spine, 0 if i else 27, 0)  # 27/20 is just under (sqrt(41) - 1)/4
        for _ in range(4 if i < n - 1 else 5):
            draft.add(spine, 20, 4 * n + 3)
    return draft.instance()


def tight_bundles(n: int) -> Instance:
    """2n+1 clients of just over half a load, in one place: LB = 2n+2, and unsplit OPT = 4n+2."""
    _check_size(n, 1, 2 * n + 3)
    draft = _Draft(0, 4 * n + 2)
    hub = draft.add(0, 1, 0)
    for _ in range(2 * n + 1):
        draft.add(hub, 0, 2 * n + 2)
    return draft.instance()


def tight_itp(n: int) -> Instance:
    """Q = n+3 hubs of one load each, staggered so that any offset cuts all but one of them."""
    _check_size(n, 1, 5 * n + 16)
    draft = _Draft(0, n + 3)
    for _ in range(n + 3):
        hub = draft.add(0, 1, 0)
        for demand in (1, n + 1, 1):
            draft.add(hub, 0, demand)
        draft.add(0, 0, 1)
    return draft.instance()


def _unseeded(family: Callable[[int], Instance]) -> Callable[[int, int, int | None], Instance]:
    def generate(n: int, seed: int, capacity: int | None) -> Instance:
        instance = family(n)
        if capacity not in (None, own := instance.capacity):
            raise InputError(f"a tight family fixes its own capacity, {own} at this size")
        return instance

    return generate


FAMILIES: dict[str, Callable[[int, int, int | None], Instance]] = {
    "random": random_tree,
    "star": star,
    "path": path,
    "caterpillar": caterpillar,
    "long-chain": long_chain,
    "short-chain": short_chain,
    "sibling-chains": sibling_chains,
    "topped-up": topped_up,
    "tight": _unseeded(tight),
    "tight-two-leaf": _unseeded(tight_two_leaf),
    "tight-three-chain": _unseeded(tight_three_chain),
    "tight-bundles": _unseeded(tight_bundles),
    "tight-itp": _unseeded(tight_itp),
}
"""By name; each takes a size, a seed and a capacity."""
