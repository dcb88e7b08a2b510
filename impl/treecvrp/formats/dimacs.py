"""DIMACS split-delivery instances: "n Q", n demands, then n + 1 points or a full matrix."""

from collections.abc import Iterator
from itertools import chain

from treecvrp.errors import InputError, warn
from treecvrp.formats.complete import euclidean, explicit, require_mst, spanning_tree, whole_number
from treecvrp.formats.numbering import matrix_form
from treecvrp.formats.options import Options
from treecvrp.formats.rooting import rerooted
from treecvrp.instance import Instance, Place


def read_dimacs(text: str, options: Options) -> Instance:
    words = text.split()

    def place_from(start: int) -> Place:
        return lambda i: f"line {lines[start + i]}"

    lines = [line for line, row in enumerate(text.splitlines(), 1) for _ in row.split()]
    size = whole_number(words[0], f"line {lines[0]}: the number of clients") + 1
    rest, place = words[size + 1 :], place_from(size + 1)
    is_matrix = len(rest) == size * size
    if not is_matrix and len(rest) != 2 * size:
        raise InputError(
            f"read as a DIMACS instance: after {size - 1} demands, expected {2 * size} coordinates "
            f"or {size * size} distances, but found {len(rest)} numbers"
        )
    require_mst("DIMACS", size, options)
    if is_matrix and size == 2:  # four numbers, either way
        is_matrix = rest[0] == rest[3] == "0" and rest[1] == rest[2]
        if is_matrix:
            warn("the last four numbers are read as a matrix, not as two points")
    distances = explicit(rest, size, place) if is_matrix else euclidean(rest, "EUC_2D", place)
    demands = ["0", *words[2 : size + 1]]
    instance = spanning_tree(distances, demands, 0, options.capacity_or(words[1]), place_from(1))
    return rerooted(instance, options.depot)


def write_dimacs(instance: Instance) -> Iterator[str]:
    capacity, demands, matrix = matrix_form(instance)
    return chain([f"{len(demands) - 1} {capacity}\n", " ".join(demands[1:]) + "\n"], matrix)
