"""From a tree and the solver's tours on it to a tree that may be harder for that solver."""

from collections import Counter
from collections.abc import Sequence

from treecvrp.testing.sketch import Row, Sketch, branch_end, lowered, path_above
from treecvrp.testing.starts import MOST_ROWS, Starts

LONGEST = 2000
MOST_LOADS = 3
"""At one vertex. With the other limits, this keeps costs far below 2**31."""
_EIGHTHS = ((9, 8), (10, 8), (12, 8), (16, 8), (10, 6), (16, 4), (8, 7), (8, 6), (8, 4), (8, 0))
"""What a stretch makes of an edge that is over, and of one that is under."""


def next_tree(starts: Starts, rows: Sketch, over: Sequence[int], rising: bool) -> Sketch:
    """For each row, `over` is in proportion to its crossings less those that the bound allows.

    `rising` says that the last move helped, or that there was none.
    """
    random = starts.random
    move = random.choices(list(_WEIGHTS), list(_WEIGHTS.values()))[0]
    if rising and max(over) > 0 and random.random() < 0.6:
        move = _stretched
    moved = move(starts, rows, over)
    while moved == rows or not 0 < len(moved) <= MOST_ROWS:
        moved = random.choice((_stretched, _stretched, _reweighed))(starts, rows, over)
    longest, most = max(LONGEST, *(row.length for row in moved)), MOST_LOADS * starts.capacity
    return [Row(level, w * LONGEST // longest, min(d, most)) for level, w, d in moved]


def _stretched(starts: Starts, rows: Sketch, over: Sequence[int]) -> Sketch:
    """Lengthen edges that are over and shorten others. If the tours stay, the ratio rises.

    Edges of one length often move as one, by their sum: a tie that is broken changes the tours.
    """
    random = starts.random
    keep_ties, scale = random.random() < 0.6, 1
    if max(row.length for row in rows) < 50:
        scale = random.choice((1, 1, 4))  # for finer steps
    kinds = [(row.length, keep_ties or by > 0) for row, by in zip(rows, over, strict=True)]
    pull: Counter[tuple[int, bool]] = Counter()
    for kind, by in zip(kinds, over, strict=True):
        pull[kind] += by
    movable = [kind for kind in pull if kind[0] or pull[kind] > 0]
    share = min(len(movable), random.choice((len(pull), len(pull), len(pull) // 2 + 1, 1)))
    up, down = random.choice(_EIGHTHS)
    new = {kind: kind[0] * scale for kind in pull}
    for kind in random.sample(movable, share):
        if pull[kind] > 0:
            new[kind] = -(-new[kind] * up // 8) or 1
        elif pull[kind] < 0:
            new[kind] = new[kind] * down // 8
    return [Row(row.level, new[kind], row.demand) for row, kind in zip(rows, kinds, strict=True)]


def _tied(starts: Starts, rows: Sketch, over: Sequence[int]) -> Sketch:
    """Move edges to the brink of a comparison, which is as far as they go with the same tours."""
    random, moved = starts.random, list(rows)
    for _ in range(random.randint(1, 3)):
        v = random.randrange(len(rows))
        w = moved[v].length
        lengths = {0, *(row.length + random.choice((0, 0, 1, -1)) for row in moved)}
        if over[v] > 0:
            w = min((x for x in lengths if x > w), default=2 * w + 1)
        else:
            w = max((x for x in lengths if 0 <= x < w), default=0)
        moved[v] = moved[v]._replace(length=w)
    return moved


def _levelled(starts: Starts, rows: Sketch, over: Sequence[int]) -> Sketch:
    """Give an edge that is over and its sibling leaves one length: none is then the shortest.

    Often the edges that have no part in this go to zero.
    """
    random = starts.random
    v = random.choice([v for v, by in enumerate(over) if by > 0] or range(len(rows)))
    path = path_above(rows, v)
    family = range(path[0], branch_end(rows, path[0])) if path else range(len(rows))
    peers = {u for u in family if rows[u].level == rows[v].level and rows[u].demand} | {v}
    w, keep = starts.length(sum(rows[u].length for u in path) + 1), random.random() < 0.5
    return [
        Row(level, w if u in peers else length * (keep or u in path), demand)
        for u, (level, length, demand) in enumerate(rows)
    ]


def _relengthened(starts: Starts, rows: Sketch, over: Sequence[int]) -> Sketch:
    """Whatever the tours advise, for a bug that needs other tours."""
    random = starts.random
    length = starts.length(random.choice((rows[0], random.choice(rows))).length + 1)
    alike = _alike(starts, rows, random.randrange(len(rows)))
    return [row._replace(length=length) if u in alike else row for u, row in enumerate(rows)]


def _reweighed(starts: Starts, rows: Sketch, over: Sequence[int]) -> Sketch:
    """Change demands, often so that a branch or a few clients hold whole loads, or one off."""
    random, q = starts.random, starts.capacity
    clients = [v for v, row in enumerate(rows) if row.demand] or [0]
    v = random.choice(clients)
    top, changed = random.choice([v, *path_above(rows, v)[::-1]][-3:]), {v}  # a branch nearby
    few = random.sample(clients, min(len(clients), random.randint(1, 2)))
    others = random.choice((range(top, branch_end(rows, top)), few))
    demand = -sum(rows[u].demand for u in others if u != v) % q + random.choice((0, 0, 1, -1))
    if random.random() < 0.6:
        demand = random.choice((starts.demand(), rows[v].demand + random.choice((-1, -1, 1))))
        changed = _alike(starts, rows, v)
    return [
        row._replace(demand=max(demand, 0)) if u in changed else row for u, row in enumerate(rows)
    ]


def _alike(starts: Starts, rows: Sketch, v: int) -> set[int]:
    """Row `v` alone, or with its copies, so that a repeated case stays repeated."""
    return starts.random.choice(({v}, {u for u, row in enumerate(rows) if row == rows[v]}))


def _regrown(starts: Starts, rows: Sketch, over: Sequence[int]) -> Sketch:
    """Add, copy, cut or move a branch. A small loss must often be repeated to break the bound."""
    random = starts.random
    v = random.randrange(len(rows))
    end = branch_end(rows, v)
    branch, rest = lowered(rows[v:end], -rows[v].level), [*rows[:v], *rows[end:]]
    leaves = [Row(0, random.choice(rows).length, starts.demand()) for _ in range(2)]
    way = random.choice(("cut", "cut", "move", "copy", "copy", "leaf", "leaves", "level", "twice"))
    if way == "twice":
        top = [v, *path_above(rows, v)][:2][-1]
        end = branch_end(rows, top)
        return [*rows[:end], *rows[top + 1 :]]
    if way == "cut" or (way == "move" and not rest):
        return rest
    if way == "level":
        stem, inner = Row(0, branch[0].length), [branch[0]._replace(length=0), *branch[1:]]
        return [
            *rows[:v],
            *lowered([stem, *lowered(inner + leaves, 1)], rows[v].level),
            *rows[end:],
        ]
    if way == "move":
        rows, v = rest, random.randrange(len(rest))
    added = {"leaf": leaves[:1], "leaves": leaves}.get(way, branch)
    added *= random.randint(1, 3) if way == "copy" else 1
    return [*rows[:v], *lowered(added, rows[v].level), *rows[v:]]


def _disguised(starts: Starts, rows: Sketch, over: Sequence[int]) -> Sketch:
    ways = starts.disguised, starts.with_guest, starts.with_stem_hidden
    return starts.random.choice(ways)(rows)


_WEIGHTS = {
    _stretched: 5,
    _tied: 2,
    _levelled: 2,
    _relengthened: 2,
    _reweighed: 3,
    _regrown: 4,
    _disguised: 1,
}
