"""The whole solver: symbolic on small shapes, against brute force, and with steps in any order."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, permutations
from typing import Any
from unittest import mock

from treecvrp.errors import ContractViolation
from treecvrp.families import tight
from treecvrp.instance import Instance
from treecvrp.schedules.becker import SCHEDULES, approximate
from treecvrp.schedules.paper import working_tree
from treecvrp.schedules.run import Run
from treecvrp.schedules.simplify import Children, rebuilt, replaced
from treecvrp.solution import Solution
from treecvrp.steps import STEPS, Step
from treecvrp.testing.strategies import instances
from treecvrp_proofs.contracted import failed_precondition
from treecvrp_proofs.engines.sampled import SampledWorld
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.shapes import any_capacity
from treecvrp_proofs.world import World, holds
from treecvrp_spec.checker import judge
from treecvrp_spec.instance import lower_bound, within_four_thirds
from treecvrp_spec.optimum import optimum
from treecvrp_spec.safety import clients_of, visit_cost
from treecvrp_spec.structure import label
from treecvrp_spec.tree import Branch, Forest, Leaf, all_caches_hold, bound, walk

Shape = tuple["Shape", ...]
"""A vertex's children; a leaf is the empty tuple."""


def shapes(leaves: int) -> list[Shape]:
    """Every ordered tree with this many leaves in which only the depot may have one child."""
    branches: dict[int, list[Shape]] = {1: [()]}
    forests: dict[int, list[Shape]] = {1: [((),)]}
    for n in range(2, leaves + 1):
        branches[n] = [
            (first, *rest) for k in range(1, n) for first in branches[k] for rest in forests[n - k]
        ]
        forests[n] = branches[n] + [(branch,) for branch in branches[n]]
    return forests[leaves]


def _instance(
    shape: Shape, q: int, length: Callable[[], int], demand: Callable[[], int]
) -> Instance:
    parent, lengths, demands = [-1], [0], [0]
    stack = [(0, child) for child in reversed(shape)]
    while stack:
        above, children = stack.pop()
        stack.extend((len(parent), child) for child in reversed(children))
        parent.append(above)
        lengths.append(length())
        demands.append(0 if children else demand())
    ids = tuple(map(str, range(len(parent))))
    return Instance(ids, tuple(parent), tuple(lengths), tuple(demands), q)


def theorem_1(instance: Instance, solution: Solution) -> None:
    """Judged afresh from the routes, whatever contracts `approximate` carries."""
    cost, least, faults = judge(instance, solution.routes)
    holds(not faults, "the tours meet every demand within capacity")
    holds(within_four_thirds(cost, least), "3 * cost <= 4 * LB")
    holds(solution.verdict == (cost, least, faults), "the solution states its cost and LB")


def _symbolic(w: World, schedule: str, among: list[Shape]) -> None:
    shape, q = w.case("shape", among), any_capacity(w)
    w.expect_traffic(range(6))
    instance = _instance(shape, q, w.integer, lambda: w.integer(1, q))
    theorem_1(instance, approximate(instance, schedule, contracts=False))


def _demand_anywhere(w: World, schedule: str) -> None:
    parent, q = w.case("parents", [(-1,), (-1, 0), (-1, 0, 0), (-1, 0, 1)]), any_capacity(w)
    w.expect_traffic(range(5))
    lengths = (0, *(w.integer() for _ in parent[1:]))
    demands = tuple(w.integer(0, q) for _ in parent)
    ids = tuple(map(str, range(len(parent))))
    instance = Instance(ids, parent, lengths, demands, q)
    solution = approximate(instance, schedule, contracts=False, record=True)
    theorem_1(instance, solution)
    new = [step.result.name for step in solution.steps or () if step.rule == "hang"]
    holds(len({*new, *range(len(ids))}) == len(new) + len(ids), "new names are fresh")


def guards(w: World, solver: Callable[..., Solution] = approximate) -> None:
    """One edge with two units of demand and Q = 2, served by a schedule that goes wrong."""
    trips, contracts = w.case("trips with one unit:", [1, 2]), w.case("contracts", [True, False])

    def schedule(run: Run, *_: object) -> None:
        holds(run.contracts == contracts, "the steps keep their contracts if asked to")
        for _trip in range(trips):
            run.root_branch(Leaf(1, 1, 1, 1), 2)

    instance = Instance(("0", "1"), (-1, 0), (0, 1), (0, 2), 2)
    with mock.patch.dict(SCHEDULES, sweep=schedule):
        try:
            solver(instance, "sweep", contracts)
        except ContractViolation:
            return
    holds(False, "`approximate` refuses a solution that breaks Theorem 1")


def _as_instance(forest: Forest, depth: int, q: int) -> Instance:
    rows: list[tuple[Any, ...]] = [("depot", None, 0, 0), ("top", "depot", depth, 0)]
    above: dict[int, object] = {node.name: "top" for node in forest}
    for node in walk(forest):
        demand = node.demand if isinstance(node, Leaf) else 0
        rows.append((node.name, above[node.name], node.length, demand))
        if isinstance(node, Branch):
            above |= {child.name: node.name for child in node.children}
    return Instance.from_rows(rows, q)


def _against_optimum(w: World, leaves: int, q: int, longest: int) -> None:
    shape = w.case("shape", shapes(leaves))
    instance = _instance(shape, q, lambda: w.integer(0, longest), lambda: w.integer(1, q - 1))
    best = optimum(instance, guided=False)
    for schedule in SCHEDULES:
        solution = approximate(instance, schedule, contracts=False, record=True)
        theorem_1(instance, solution)
        cost, least, _ = solution.verdict
        holds(least <= best <= cost, "LB <= OPT <= cost")
        for step in solution.steps or ():
            if step.tour_set is None and step.before:
                old, new = (optimum(_as_instance(f, 1, q)) for f in (step.before, step.after))
                holds(old <= new, f"{step.rule} does not lower OPT")


def _sampled_instance(w: World) -> Instance:
    assert isinstance(w, SampledWorld)
    return w.data.draw(instances())


def _sampled(w: World, schedule: str) -> None:
    instance = _sampled_instance(w)
    solution = approximate(instance, schedule)
    theorem_1(instance, solution)
    w.reached.update(solution.step_counts)
    w.ratio = solution.ratio


Move = tuple[str, tuple[Any, ...]]


def _moves(children: Children, depth: int, at_depot: bool, name: int, q: int) -> Iterator[Move]:
    """Every call that is well typed at this vertex, enabled or not."""
    leaves = [node for node in children if isinstance(node, Leaf)]
    inner = [node for node in children if isinstance(node, Branch)]
    for leaf in leaves:
        yield from [("prune", (leaf, q)), ("peel", (leaf, depth, q))]
    for branch in inner:
        yield from ((rule, (branch, q)) for rule in ("splice", "condense", "unzip"))
        yield from (("slide", (branch, guest, q)) for guest in children)
    yield from (("unite", (x, y, q)) for x, y in permutations(leaves, 2))
    for three in combinations(leaves, 3):
        yield "group", (name, three, q)
        yield from ((f"three_leaves_{case}", (three, depth, q)) for case in ("near", "far"))
    yield from (("sibling_chains", (pair, depth, q)) for pair in combinations(inner, 2))
    if (level := label(children)) is not None:
        yield "short_chain", (level, depth, q)
    if at_depot:
        yield from (("root_branch", (leaf, q)) for leaf in leaves)
        yield from (("root_chain", (branch, q)) for branch in inner)


def _any_order(w: World) -> None:
    """A state machine: any step whose preconditions hold, anywhere in the tree, may come next."""
    instance = _sampled_instance(w)
    q, run = instance.capacity, Run(instance.capacity, len(instance.ids))
    forest, start, spent = working_tree(run, instance), lower_bound(instance), 0
    for _ in range(25):
        if not forest:
            break
        enabled: dict[str, list[tuple[list[Branch], tuple[Any, ...]]]] = {}
        paths: list[list[Branch]] = [[]]
        name = next(run.names)
        for path in paths:
            children = path[-1].children if path else forest
            paths.extend([*path, node] for node in children if isinstance(node, Branch))
            for rule, arguments in _moves(children, sum(b.length for b in path), not path, name, q):
                if failed_precondition(STEPS[rule], *arguments) is None:
                    enabled.setdefault(rule, []).append((path, arguments))
        holds(bool(enabled), "some step is enabled while demand remains")
        rule = w.pick(sorted(enabled, reverse=True))
        path, arguments = w.pick(enabled[rule])
        step = Step(rule, arguments, STEPS[rule](*arguments))
        w.reached[rule] += 1
        old, gone, new = forest, step.before, step.after
        for branch in reversed(path):
            gone, new = (branch,), (rebuilt(branch, replaced(branch.children, gone, new), q),)
        forest = replaced(forest, gone, new)
        holds(all_caches_hold(forest, q), "every cache is right")
        fall = bound(old, q) - bound(forest, q)
        if step.tour_set is None:
            mask = w.integer(0, 2**8 - 1)
            owed = [
                c
                for leaf in walk(old)
                if isinstance(leaf, Leaf) and leaf.demand
                for c in clients_of((leaf,))
            ]
            visited = {c for c in owed if mask >> c % 8 & 1}
            holds(fall == 0, "an operation keeps the whole tree's LB")
            holds(visit_cost(old, visited) <= visit_cost(forest, visited), "and feasibility")
        else:
            spent += step.tour_set.cost
            holds(within_four_thirds(step.tour_set.cost, fall), "3 * cost <= 4 * the true fall")
    holds(within_four_thirds(spent, start - bound(forest, q)), "and so for all tours together")


def _tight_small(w: World, largest: int) -> None:
    n = w.case("n =", range(1, largest + 1))
    holds((lower_bound(tight(n)), optimum(tight(n))) == (6 * n + 4, 8 * n + 4), "LB and OPT")


def _tight_component(w: World) -> None:
    """m leaves joined by k shared vehicles need m + k - 1 visits, and so cost at least 4m."""
    half, m, k = w.integer(1), w.integer(1), w.integer(1)
    w.assume(m * (half + 1) <= k * 2 * half)
    holds(2 * k + 2 * (m + k - 1) >= 4 * m, "sharing vehicles saves nothing")


def obligations() -> Iterator[Obligation]:
    scope = "leaves, with any lengths, any Q, 0 < d <= Q on leaves only, and no vertex to splice"
    for schedule, most, full_only in [("sweep", 3, False), ("paper", 2, False), ("paper", 3, True)]:
        small = [shape for n in range(1, most + 1) for shape in shapes(n)]
        yield Obligation(
            f"solver.{schedule}-{most}-leaves",
            "crosshair",
            f"every shape to {most} {scope}",
            partial(_symbolic, schedule=schedule, among=small),
            full_only=full_only,
        )
    for schedule in SCHEDULES:
        yield Obligation(
            f"solver.{schedule}-demand-anywhere",
            "crosshair",
            "every tree to 3 vertices, with any lengths, any Q, and 0 <= d <= Q at each vertex",
            partial(_demand_anywhere, schedule=schedule),
        )
        yield Obligation(
            f"solver.{schedule}-sampled",
            "hypothesis",
            "random, hub and chain trees, steered towards a high ratio",
            partial(_sampled, schedule=schedule),
        )
    yield Obligation(
        "solver.decorators",
        "exhaustive",
        "one infeasible and one dear solution are refused, with the steps' contracts on or off",
        guards,
    )
    for part in range(4):
        yield Obligation(
            f"solver.sweep-4-leaves-{part + 1}",
            "crosshair",
            f"quarter {part + 1} of the shapes with 4 {scope}",
            partial(_symbolic, schedule="sweep", among=shapes(4)[part::4]),
            full_only=True,
        )
    for leaves, q, longest, full_only in [(3, 4, 1, False), (3, 5, 2, True), (4, 4, 1, True)]:
        yield Obligation(
            f"optimum.{leaves}-leaves-capacity-{q}",
            "exhaustive",
            f"every shape with {leaves} leaves and no vertex to splice, Q = {q}, 0 < d < Q on "
            f"leaves only, and lengths 0 to {longest}",
            partial(_against_optimum, leaves=leaves, q=q, longest=longest),
            full_only=full_only,
        )
    yield Obligation(
        "any-order.machine",
        "hypothesis",
        "up to 25 steps per tree",
        _any_order,
        calls=(working_tree,),
    )
    yield Obligation("tight.small", "exhaustive", "n = 1 to 3", partial(_tight_small, largest=3))
    yield Obligation(
        "tight.one-component",
        "crosshair",
        "the general argument, for any m, k and even Q; the counting is by hand",
        _tight_component,
        calls=(),
    )
