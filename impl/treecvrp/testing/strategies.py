"""Hypothesis strategies for instances. Random trees almost never hold long chains, so
`chain_trees` builds them on purpose."""

from hypothesis import strategies as st

from treecvrp.instance import Instance
from treecvrp.notation import parse


def _demands(capacity: int) -> st.SearchStrategy[int]:
    """Mostly over half a load, where the hard cases are, and often on a boundary."""
    return st.one_of(
        st.integers((capacity + 1) // 2, capacity),
        st.integers(capacity // 2, max(capacity - 1, capacity // 2)),
        st.sampled_from([0, 1, capacity // 2, 2 * capacity // 3, capacity, 3 * capacity // 2]),
        st.integers(0, 3 * capacity),
    )


@st.composite
def random_trees(draw: st.DrawFn, max_vertices: int = 20, max_capacity: int = 24) -> Instance:
    """Any shape, with zero lengths, and demand at inner vertices and the depot."""
    capacity = draw(st.integers(1, max_capacity))
    rows: list[tuple[str, str | None, int, int]] = [("depot", None, 0, draw(_demands(capacity)))]
    for v in range(1, draw(st.integers(1, max_vertices))):
        parent = rows[draw(st.integers(0, v - 1))][0]
        rows.append((f"v{v}", parent, draw(st.integers(0, 20)), draw(_demands(capacity))))
    return Instance.from_rows(rows, capacity)


@st.composite
def _chain(draw: st.DrawFn, p: int, capacity: int, depth: int) -> str:
    """A p-chain, often long. Its slack falls from level to level, perhaps to exactly 0."""
    slacks = draw(st.sets(st.integers(0, (capacity - 3) // 2), min_size=p - 1, max_size=p - 1))
    slack = draw(st.integers(max(slacks) + 1, capacity - 2 - max(slacks)))
    text = f"({draw(st.integers(0, 9))}:{capacity - slack})"
    flawed = int(draw(st.booleans()))  # then a level may be short, or hold a light leaf
    for above in sorted(slacks, reverse=True):
        pair = capacity + slack - above
        # One below the range makes a light leaf, which only the repaired slide removes.
        light = draw(st.integers(slack + 1 - flawed, pair - slack - 1))
        short = draw(st.integers(0, depth - 1 + 4 * flawed))
        leaves = f"({short + draw(st.integers(0, 3))}:{pair - light}),({short}:{light})"
        text, slack = f"({draw(st.integers(1 - flawed, 2))}:[{text},{leaves}])", above
    return text


@st.composite
def chain_trees(draw: st.DrawFn, max_p: int = 7) -> Instance:
    """One to three sibling chains beside a few leaves, at the depot or under a stem."""
    sizes = draw(st.lists(st.integers(2, max_p), min_size=1, max_size=3))
    capacity = draw(st.integers(2 * max(sizes) + 3, 4 * max_p + 8))
    stem = draw(st.integers(0, 30))
    branches = [draw(_chain(p, capacity, max(stem, 1))) for p in sizes]
    # Two chains alone always unzip; half-empty leaves beside them keep the stem shared.
    ballast = st.sampled_from([2, 5]).map(lambda n: [capacity // 2 + 1] * n)
    for demand in draw(st.lists(_demands(capacity), max_size=4) | ballast):
        branches.append(f"({draw(st.integers(0, 12))}:{demand})")
    text = ",".join(draw(st.permutations(branches)))
    return parse(f"({stem}:[{text}])" if stem else text, capacity)


@st.composite
def _hub(draw: st.DrawFn, demands: list[int]) -> str:
    leaves = ",".join(f"({draw(st.integers(0, 9))}:{demand})" for demand in demands)
    return f"({draw(st.integers(0, 9) | st.integers(28, 40))}:[{leaves}])"


@st.composite
def hub_trees(draw: st.DrawFn) -> Instance:
    """Leaves under one stem. The first three sum to Q, 1.5Q, 2Q or 2.5Q, or to one off that."""
    capacity = 6 * draw(st.integers(1, 5))
    total = draw(st.integers(2, 5)) * capacity // 2 + draw(st.integers(-1, 1))
    demands = [total // 3, total // 3, total - 2 * (total // 3)]
    demands += draw(st.lists(_demands(capacity), max_size=4))
    return parse(draw(_hub(demands)), capacity)


@st.composite
def _heavy_hubs(draw: st.DrawFn) -> Instance:
    """Leaves too heavy to group and, from four on, often too light to unzip: Lemma 8."""
    capacity = 12 * draw(st.integers(1, 3))
    heavy = st.integers(2 * capacity // 3 + 1, 3 * capacity // 4)
    return parse(draw(_hub(draw(st.lists(heavy, min_size=4, max_size=7)))), capacity)


def instances() -> st.SearchStrategy[Instance]:
    """A mix that reaches every step."""
    return st.one_of(random_trees(), hub_trees(), _heavy_hubs(), chain_trees())
