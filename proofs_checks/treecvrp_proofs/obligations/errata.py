"""The paper's printed statements, each refuted. docs/errata.md tells the story."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations, islice

from treecvrp.notation import parse
from treecvrp.schedules.becker import approximate
from treecvrp.schedules.paper import working_tree
from treecvrp.schedules.run import Run
from treecvrp.steps import facts
from treecvrp.steps.normalise import splice
from treecvrp.steps.operations import group, slide
from treecvrp.steps.working import branch_over
from treecvrp_proofs import printed
from treecvrp_proofs.obligation import Method, Obligation
from treecvrp_proofs.obligations.steps import exercise
from treecvrp_proofs.scene import Scene
from treecvrp_proofs.shapes import (
    any_capacity,
    leaf_with,
    light_leaf,
    long_chain,
)
from treecvrp_proofs.world import Harness, World, holds
from treecvrp_spec.instance import Metric, lower_bound, within_four_thirds
from treecvrp_spec.optimum import optimum
from treecvrp_spec.safety import can_unite
from treecvrp_spec.structure import exceed_two_loads, is_long_chain, levels
from treecvrp_spec.toursets import is_approximate
from treecvrp_spec.tree import Branch, Node, leaves_of, walk

FAR_STEP = "(4:[(0:3),(0:3),(3:3),(3:3)])", 4
FAR_RUN = "(9:[(0:9),(8:6),(0:8),(0:9),(0:8)])", 10
LIGHT_LEAF = "(4:[(0:[(0:[(0:[(0:7),(0:7),(0:7)]),(0:12),(0:2)]),(0:12),(0:2)]),(3:4),(3:10)])", 13
CYCLE = "(1:[(1:6),(1:6),(1:6),(1:1)])", 10
TWO_LOADS = "(9:[(1:6),(1:7),(1:7),(1:9)])", 10
ROOT_STEP = "(9:[" + "(0:[" * 4 + "(0:6),(0:6),(0:6)])" + ",(8:6),(8:6)])" * 4, 11
ORIGINAL_TREE = "(4:[(1:1),(0:3),(1:5),(1:5),(2:5),(1:5)])", 6


def _branch(text: str, q: int) -> Branch:
    instance = parse(text, q)
    (branch,) = working_tree(Run(q, len(instance.ids)), instance)
    assert isinstance(branch, Branch)
    return branch


def _far_step(w: World) -> None:
    hub, q = _branch(*FAR_STEP), FAR_STEP[1]
    leaves = leaves_of((hub,))[:3]
    w.scene = Scene(leaves, hub.length, q)
    result = w.scene.run(printed.far_case, leaves, hub.length, q)
    holds(is_approximate(leaves, result, hub.length, q), facts.RATIO)


def _far_run(w: World) -> None:
    instance = parse(*FAR_RUN)
    cost, best = printed.solve_with_printed_far_case(instance).verdict.cost, optimum(instance)
    holds(within_four_thirds(cost, best), f"cost {cost} is within 4/3 of OPT {best}")


def _light_leaf_search(w: World) -> None:
    """Any long 5-chain of the printed kind, at the root, with lengths on its top level only."""
    q = any_capacity(w)
    w.expect_traffic(range(1, 7))
    node: Node = leaf_with(w, w.integer(1, q - 1), 0)
    for p in range(2, 6):
        stem = w.integer(1) if p == 5 else 0
        length = w.integer(0, stem - 1) if p == 5 else 0
        first, second = (leaf_with(w, w.integer(1, q - 1), length) for _ in range(2))
        total = node.demand + first.demand + second.demand
        w.assume(((p - 1) * q < total) & (total <= p * q) & (first.demand + second.demand > q))
        node = branch_over(w.name(), stem, (node, first, second), q)
    assert isinstance(node, Branch)
    w.assume(printed.is_settled(node, 0, q))
    w.scene = Scene((node,), 0, q)
    tour_set = w.scene.run(printed.cascade, node, 0, q)
    holds(is_approximate((node,), tour_set, 0, q), f"the root lemma: {facts.RATIO}")


def _light_leaf_run(w: World, goes_on: bool) -> None:
    instance = parse(*LIGHT_LEAF)
    cost, least, faults = printed.solve_with_printed_slide(instance, goes_on).verdict
    holds(not faults, "five tours serve the 5-chain")
    holds(within_four_thirds(cost, least), f"cost {cost} is within 4/3 of LB {least}")


def _cycle(w: World) -> None:
    hub, q = _branch(*CYCLE), CYCLE[1]
    *sixes, one = leaves_of((hub,))
    w.assume(printed.can_group(tuple(sixes), q))
    slid = slide(group(w.name(), tuple(sixes), q), one, q)
    back = splice(branch_over(hub.name, hub.length, (slid,), q), q)
    same = [(n.length, n.demand) for n in walk((back,))] == [
        (n.length, n.demand) for n in walk((hub,))
    ]
    holds(not same, "group, slide and splice do not cancel")


def _two_loads(w: World, witness: bool) -> None:
    if witness:
        q, leaves = TWO_LOADS[1], leaves_of((_branch(*TWO_LOADS),))[:3]
    else:
        q = any_capacity(w)
        leaves = tuple(light_leaf(w, q) for _ in range(3))
    w.assume(not any(can_unite(x, y, q) for x, y in combinations(leaves, 2)))
    w.assume(not printed.can_group(leaves, q))
    w.scene = Scene(leaves, 0, q)
    holds(exceed_two_loads(leaves, q), "leaves that neither unite nor group hold over 2Q")


def _root_step(w: World, witness: bool) -> None:
    """The denominator before the proof's last step is at least the one after it."""
    q = ROOT_STEP[1] if witness else any_capacity(w)
    w.expect_traffic(range(1, 8))
    chain = _branch(*ROOT_STEP) if witness else long_chain(w, 6, 0, q)
    w.assume(is_long_chain(chain, 0, q))
    w.scene = Scene((chain,), 0, q)
    stem, before, after = chain.length, 0, 0
    for (inner, first, second), _ in levels(chain, 0):
        before += (3 * stem if isinstance(inner, Branch) else inner.length) + first.length
        before, after, stem = before + second.length, after + 3 * second.length, inner.length
    holds(before >= after, f"{before} >= {after}" if witness else "the denominator does not grow")


def _original_tree(w: World, cumulative: bool) -> None:
    """Measure each tour set, or each prefix of the run, in the user's own tree."""
    instance = parse(*ORIGINAL_TREE)
    solution = approximate(instance, "paper", record=True)
    routes, metric, unmet = iter(solution.routes), Metric(instance), list(instance.demand)
    before, cost = lower_bound(instance), 0
    for step in solution.steps or ():
        if step.tour_set is None:
            continue
        for count, deliveries in islice(routes, len(step.tour_set.tours)):
            cost += count * metric.tour_cost(v for v, _ in deliveries)
            for v, amount in deliveries:
                unmet[v] -= count * amount
        after = lower_bound(replace(instance, demand=tuple(unmet)))
        holds(within_four_thirds(cost, before - after), f"cost {cost}, drop {before - after}")
        if not cumulative:
            before, cost = after, 0


def obligations() -> Iterator[Obligation]:
    far_search = partial(exercise, rule="three_leaves_far", function=printed.far_case)
    table: list[tuple[str, Method, object, Harness]] = [
        ("1.search", "crosshair", "any three leaves in the far case", far_search),
        ("1.one-step", "witness", FAR_STEP, _far_step),
        ("1.whole-run", "witness", FAR_RUN, _far_run),
        ("2.search", "crosshair", "5-chains under the printed slide", _light_leaf_search),
        ("2.goes-home", "witness", LIGHT_LEAF, partial(_light_leaf_run, goes_on=False)),
        ("2.goes-on", "witness", LIGHT_LEAF, partial(_light_leaf_run, goes_on=True)),
        ("3.cycle", "witness", CYCLE, _cycle),
        ("4.search", "crosshair", "any three light leaves", partial(_two_loads, witness=False)),
        ("4.witness", "witness", TWO_LOADS, partial(_two_loads, witness=True)),
        ("5.search", "crosshair", "long 6-chains", partial(_root_step, witness=False)),
        ("5.witness", "witness", ROOT_STEP, partial(_root_step, witness=True)),
        ("7.witness", "witness", ORIGINAL_TREE, partial(_original_tree, cumulative=False)),
    ]
    for name, method, on, harness in table:
        scope = "{} with Q = {}".format(*on) if isinstance(on, tuple) else str(on)
        yield Obligation(f"erratum-{name}", method, scope, harness, "refuted")
    yield Obligation(
        "sum.in-the-original-tree",
        "witness",
        "every prefix of the run on the witness of erratum 7, and no other tree",
        partial(_original_tree, cumulative=True),
    )
