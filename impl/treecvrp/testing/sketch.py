"""Small trees in a form that is easy to edit, and instances made of several side by side."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from treecvrp.instance import Instance
from treecvrp_spec.instance import DEPOT


class Row(NamedTuple):
    """A vertex and the edge above it. The depot's children are at level 0."""

    level: int
    length: int
    demand: int = 0


Sketch = list[Row]
"""In depth-first order, without the depot. A branch is a slice."""


def lowered(rows: Iterable[Row], levels: int) -> Sketch:
    return [Row(level + levels, length, demand) for level, length, demand in rows]


def under(stem: int, rows: Iterable[Row]) -> Sketch:
    return [Row(0, stem), *lowered(rows, 1)]


def branch_end(rows: Sketch, top: int) -> int:
    """The branch of row `top` is `rows[top:end]`."""
    end = top + 1
    while end < len(rows) and rows[end].level > rows[top].level:
        end += 1
    return end


def side_by_side(sketches: Sequence[Sketch], capacity: int, depot_demand: int = 0) -> Instance:
    """All at one depot. The vertices follow the depot in the order of the rows."""
    parent, length, demand, path = [-1], [0], [depot_demand], [DEPOT]
    for rows in sketches:
        for row in rows:
            parent.append(path[row.level])
            path[row.level + 1 :] = [len(length)]
            length.append(row.length)
            demand.append(row.demand)
    ids = ("depot", *(f"v{v}" for v in range(1, len(parent))))
    return Instance(ids, tuple(parent), tuple(length), tuple(demand), capacity)


def path_above(rows: Sketch, v: int) -> list[int]:
    """The rows of the ancestors of row `v`, nearest first."""
    path, level = [], rows[v].level
    for u in range(v - 1, -1, -1):
        if rows[u].level < level:
            path.append(u)
            level -= 1
    return path
