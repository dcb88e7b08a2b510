"""Other solvers know locations by number, and the distances between them as a matrix."""

from collections.abc import Iterator

from treecvrp.decimals import plain
from treecvrp.errors import InputError, warn
from treecvrp.formats.delimited import name_cell, table_lines
from treecvrp.instance import Instance
from treecvrp.limits import MAX_MATRIX_SIDE
from treecvrp_spec.instance import DEPOT, Metric, subtree_sums


def locations(instance: Instance) -> list[int]:
    """The vertex with each number. The depot is 0.

    If the ids are 0 to n - 1, as a benchmark's are, the rest follow in that order. Otherwise only
    clients are numbered, depth-first: a solver would visit the others for nothing.
    """
    others = range(DEPOT + 1, len(instance.ids))
    if all(str(i) in instance.index for i in range(len(instance.ids))):
        return [DEPOT, *sorted(others, key=lambda v: int(instance.ids[v]))]
    return [DEPOT, *(v for v in others if instance.demand[v])]


def numbered(instance: Instance) -> dict[str, int]:
    """`locations`, by the number as it is written."""
    return {str(i): v for i, v in enumerate(locations(instance))}


def write_numbers(instance: Instance) -> Iterator[str]:
    rows = ((i, name_cell(instance.ids[v])) for i, v in numbered(instance).items())
    return table_lines(("number", "node"), rows)


def matrix_form(instance: Instance) -> tuple[str, list[str], Iterator[str]]:
    """The capacity, each location's demand, and the lines of the distance matrix."""
    stops = locations(instance)
    if len(stops) > MAX_MATRIX_SIDE:
        raise InputError(
            f"a matrix of {len(stops):,} locations is over the limit of {MAX_MATRIX_SIDE:,}"
        )
    metric = Metric(instance)
    depth, fork = metric.depth, metric.fork
    _warn_of_differences(instance, stops, 2 * max(depth))

    def line(u: int) -> str:
        row = (depth[u] + depth[v] - 2 * depth[fork(u, v)] for v in stops)
        return " ".join([plain(instance.user_length(units)) for units in row]) + "\n"

    demands = ["0", *(plain(instance.user_amount(instance.demand[v])) for v in stops[1:])]
    return plain(instance.user_amount(instance.capacity)), demands, map(line, stops)


def _warn_of_differences(instance: Instance, stops: list[int], farthest: int) -> None:
    if any(instance.ids[v] != str(i) for i, v in enumerate(stops)):
        warn("the depot and the clients are numbered from 0; --to numbers lists them")
    if instance.demand[DEPOT]:
        warn("the depot's own demand is left out; it is served at no cost")
    below = subtree_sums(instance, instance.demand)
    if not all(below[v] for v in stops[1:]):
        warn("some branches have no demand; a solver that visits every location will pay for them")
    if any(instance.demand[v] > instance.capacity for v in stops[1:]):
        warn("a demand is over the capacity, so the other solver must split deliveries")
    if instance.length_places or instance.demand_places:
        warn("many solvers truncate decimals; --integers scales them to whole numbers")
    if max(farthest, instance.capacity, below[DEPOT]) >= 2**31:
        warn("some numbers need more than 31 bits, and may overflow in another solver")
