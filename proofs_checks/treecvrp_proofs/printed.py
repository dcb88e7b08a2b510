"""The paper's rules as printed, kept runnable so that the errata can be reproduced."""

from treecvrp.instance import Instance
from treecvrp.schedules.becker import no_progress
from treecvrp.schedules.paper import paper
from treecvrp.schedules.provenance import routes_of
from treecvrp.schedules.run import Run
from treecvrp.schedules.simplify import Children, operate
from treecvrp.solution import Solution
from treecvrp_spec.instance import traffic
from treecvrp_spec.safety import is_one_branch
from treecvrp_spec.structure import Level, are_light_leaves, is_chain_level, is_short, levels
from treecvrp_spec.toursets import Stop, Tour, TourSet, tours_cost
from treecvrp_spec.tree import Branch, Leaf, Node, leaves_of, total_demand


def far_case(leaves: tuple[Leaf, ...], depth: int, capacity: int) -> TourSet:
    """Empties the leaf on the shortest edge and tops up at the one on the longest."""
    v1, v2, v3 = sorted(leaves, key=lambda leaf: leaf.length)
    room = capacity - v1.demand
    tour = Tour(1, ((v1, v1.demand), (v3, room)))
    rest = Leaf(v3.name, v3.length, v3.demand - room, v3.clients)
    return TourSet((tour,), 2 * (depth + v1.length + v3.length), (v2, rest))


def can_group(leaves: tuple[Leaf, ...], capacity: int) -> bool:
    return 3 * capacity < 2 * total_demand(leaves) < 4 * capacity


def operate_with_slide(run: Run, children: Children, depth: int) -> Children | None:
    """Slide needs f(e0) = f(e1)."""
    above = traffic(total_demand(children), run.capacity)
    return operate(run, children, depth, lambda host, _, q: traffic(host.demand, q) == above)


def is_level(level: Level, capacity: int) -> bool:
    """The top of a p-chain under the printed slide, which never applies there."""
    inner, first, second = level
    if isinstance(inner, Leaf):
        return is_chain_level(level, capacity)
    return (
        are_light_leaves((first, second), capacity)
        and 2 * capacity < 2 * (first.demand + second.demand) <= 3 * capacity
        and traffic(total_demand(level), capacity) == traffic(inner.demand, capacity) + 1
    )


def is_settled(node: Node, depth: int, capacity: int) -> bool:
    found = list(levels(node, depth))
    return is_one_branch(node, capacity) or (
        bool(found)
        and isinstance(found[-1][0].inner, Leaf)
        and all(is_level(level, capacity) and not is_short(level, at) for level, at in found)
    )


def cascade(chain: Branch, depth: int, capacity: int, goes_on: bool = True) -> TourSet:
    """The three printed instructions, p times.

    They do not say what to do when the lowest unserved level has nothing left at v_i^2. The
    vehicle either `goes_on` to higher levels, or goes home.
    """
    rising = [level for level, _ in levels(chain, depth)][::-1]
    order = leaves_of([rising[0].inner, *(leaf for level in rising for leaf in level[1:])])
    unmet = {leaf.name: leaf.demand for leaf in order}
    tours = []
    for _ in range(len(rising) + 1):
        start = next((leaf for leaf in order if unmet[leaf.name] > 0), None)
        if start is None:
            break
        stops: list[Stop] = [(start, unmet[start.name])]
        room, unmet[start.name] = capacity - unmet[start.name], 0
        for _, first, second in rising:
            if room > 0 and unmet[second.name] > 0:
                amount = room if room < unmet[second.name] else unmet[second.name]
                stops.append((second, amount))
                room -= amount
                unmet[second.name] -= amount
            if not goes_on and unmet[first.name] > 0:
                break
        tours.append(Tour(1, tuple(stops)))
    return TourSet(tuple(tours), tours_cost((chain,), tours, depth), ())


def _solution(instance: Instance, run: Run) -> Solution:
    return Solution.checked(instance, routes_of(run.tour_sets), method="printed", guarantee="none")


def solve_with_printed_far_case(instance: Instance) -> Solution:
    """The paper schedule with erratum 1 unrepaired. The verdict is not enforced."""
    swap = {"three_leaves_far": far_case}
    run = Run(instance.capacity, len(instance.ids), contracts=False, replace=swap)
    paper(run, instance, no_progress)
    return _solution(instance, run)


def solve_with_printed_slide(instance: Instance, goes_on: bool = True) -> Solution:
    """The paper schedule with erratum 2 unrepaired. The verdict is not enforced."""
    swap = {"cascade": lambda chain, depth, capacity: cascade(chain, depth, capacity, goes_on)}
    run = Run(instance.capacity, len(instance.ids), contracts=False, replace=swap)
    paper(run, instance, no_progress, operate_with_slide, is_settled)
    return _solution(instance, run)
