"""Each predicate must be able to say no: a contract that cannot fail proves nothing."""

import ast
import sys

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from treecvrp.notation import parse
from treecvrp.schedules.paper import working_tree
from treecvrp.schedules.run import Run
from treecvrp.steps import STEPS, chains
from treecvrp.steps.working import branch_over
from treecvrp.testing.strategies import random_trees
from treecvrp_proofs.contracted import failed_precondition
from treecvrp_spec import safety, structure, toursets, tree
from treecvrp_spec.instance import Metric, depths, lower_bound, within_four_thirds
from treecvrp_spec.toursets import Tour, TourSet
from treecvrp_spec.tree import Leaf

Q = 10
A, B, C, D = Leaf(1, 3, 6, 1), Leaf(2, 2, 6, 2), Leaf(3, 1, 6, 3), Leaf(4, 5, 1, 4)
CHAIN = branch_over(5, 4, (A, B, C), Q)
TWO = "(1:[(3:5),(2:6),(1:6)])"


def forest(text, capacity=Q):
    instance = parse(text, capacity)
    return working_tree(Run(capacity, len(instance.ids)), instance)


def test_spec_imports_only_the_standard_library(root):
    for path in (root / "spec").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            names = [node.module] if isinstance(node, ast.ImportFrom) else []
            names += [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            for name in names:
                assert name.split(".")[0] in {"treecvrp_spec", *sys.stdlib_module_names}


@settings(max_examples=50, phases=[Phase.generate])  # shrinking would stall mutation runs
@given(random_trees(), st.lists(st.integers(0, 100), max_size=6))
def test_tour_cost_and_lower_bound_agree_with_their_definitions(instance, picks):
    def edges(v):
        return {v} | edges(instance.parent[v]) if v else set()

    vertices = range(len(instance.ids))
    stops = [pick % len(vertices) for pick in picks]
    legs = zip([0, *stops], [*stops, 0], strict=True)
    walked = sum(instance.length[e] for u, v in legs for e in edges(u) ^ edges(v))
    assert Metric(instance).tour_cost(stops) == walked
    below = [sum(instance.demand[v] for v in vertices if e in edges(v)) for e in vertices]
    loads = [len(range(0, demand, instance.capacity)) for demand in below]
    assert lower_bound(instance) == sum(2 * instance.length[e] * loads[e] for e in vertices)


def test_four_thirds_is_sharp():
    assert within_four_thirds(400, 300)
    assert not within_four_thirds(401, 300)


def test_the_working_tree():
    assert (CHAIN.demand, CHAIN.below, tree.bound([CHAIN], Q)) == (18, 12, 28)
    assert (tree.slack(CHAIN, Q), tree.total_length([CHAIN, D])) == (2, 15)
    assert tree.is_well_formed([Leaf(1, 0, 0, 1)], 1)
    for bad in ([A, A], [A._replace(length=-1)], [A._replace(demand=-1)]):
        assert not tree.is_well_formed(bad, Q)
    assert not tree.is_well_formed([A], 0)
    assert not tree.is_well_formed([A], Q, -1)
    stale = [CHAIN._replace(demand=19), CHAIN._replace(below=13), branch_over(5, 0, (), Q)]
    for branch in [*stale, branch_over(5, 0, (A, A), Q)]:
        assert not tree.all_caches_hold([branch_over(9, 0, (branch,), Q)], Q)


def test_safety_can_fail():
    merged = Leaf(1, 8, 7, (A, D))
    assert safety.merges((A, D), merged)
    for wrong in (merged._replace(demand=8), Leaf(1, 8, 7, (B, D)), Leaf(1, 8, 7, (A,)), D):
        assert not safety.merges((A, D), wrong)
    assert not safety.pays_for_every_edge((A, D), merged._replace(length=7))
    assert not safety.same_lower_bound((A, B), (A, C), Q)
    assert not safety.same_demand((A,), (D,))
    assert not safety.holds_client(A, 2, 6)
    assert not safety.holds_client(A, 1, 5)
    for old, change in [
        *((A, {field: 9}) for field in ("name", "demand", "clients")),
        (CHAIN, {"children": (A, B)}),
        (CHAIN, {"below": 0}),
    ]:
        assert not safety.same_subtrees([old], [old._replace(**change)])
    assert not safety.same_subtrees([A, B], [A])
    assert not safety.adopts(CHAIN, (A, C, B))
    assert not safety.adopts(CHAIN._replace(demand=1), (A, B, C))
    lifted = [leaf._replace(length=leaf.length + 4) for leaf in (A, B, C)]
    assert safety.each_pays_for_stem(CHAIN, lifted)
    assert not safety.each_pays_for_stem(CHAIN, lifted[:2])
    assert not safety.each_pays_for_stem(CHAIN, [*lifted[:2], C._replace(length=4)])
    assert not safety.only_moves_down(5, (A, B, C), CHAIN)
    assert not safety.only_moves_down(4, (A, B), CHAIN)
    assert safety.visit_cost([CHAIN, D], {2, 3}) == 14
    assert safety.visit_cost([merged], {4}) == 16


@pytest.mark.parametrize(
    ("rule", "arguments", "enabled"),
    [
        ("hang", (9, 1, 0, Q), False),
        ("hang", (9, 1, 1, Q), True),
        ("prune", (D, Q), False),
        ("splice", (CHAIN, Q), False),
        ("peel", (A, 0, 6), True),
        ("peel", (A, 0, 7), False),
        ("condense", (CHAIN, Q), False),
        ("condense", (branch_over(5, 1, (A, D), Q), Q), True),
        ("condense", (branch_over(5, 1, (A, D._replace(demand=0)), Q), Q), False),
        ("unzip", (CHAIN, Q), False),
        ("group", (9, (A, B, C), 9), True),
        ("group", (9, (A, B, C._replace(demand=7)), 9), False),
        ("group", (9, (A, B, C), 12), False),
        ("group", (9, (A, B, C._replace(demand=7)), 12), True),
        ("group", (9, (A, B), 7), False),
        ("unite", (A, B, 12), True),
        ("unite", (A, B, 11), False),
        ("unite", (D, Leaf(7, 1, 1, 7), Q), True),
        ("unite", (A, D._replace(demand=0), Q), False),
        ("unite", (D._replace(demand=0), A, Q), False),
        ("slide", (CHAIN, D._replace(demand=2), Q), True),
        ("slide", (CHAIN, D._replace(demand=3), Q), False),
        ("three_leaves_near", ((A, B, C), 6, 8), True),
        ("three_leaves_near", ((A, B, C), 7, 8), False),
        ("three_leaves_near", ((A, B, C), 6, 9), False),
        ("three_leaves_near", ((A, B, C), 6, 6), False),
        ("three_leaves_far", ((A, B, C), 7, 8), True),
        ("three_leaves_far", ((A, B, C), 6, 8), False),
        ("short_chain", (structure.Level(CHAIN, Leaf(7, 2, 8, 7), Leaf(8, 2, 3, 8)), 2, Q), True),
        ("short_chain", (structure.Level(CHAIN, Leaf(7, 2, 8, 7), Leaf(8, 2, 3, 8)), 3, Q), False),
        ("short_chain", (structure.Level(CHAIN, Leaf(7, 1, 8, 7), Leaf(8, 2, 3, 8)), 1, Q), False),
        ("root_chain", (CHAIN, Q), True),
        ("root_branch", (A, 5), False),
        ("sibling_chains", ((CHAIN, branch_over(9, 0, (D,), Q)), 0, Q), False),
    ],
)
def test_preconditions_at_their_boundaries(rule, arguments, enabled):
    assert (failed_precondition(STEPS[rule], *arguments) is None) == enabled


@pytest.mark.parametrize(
    ("text", "simplified", "chain", "long"),
    [
        (TWO, True, True, True),
        ("(1:[(1:6),(1:7),(1:7)])", True, True, True),
        ("(1:[(1:7),(1:7),(1:7)])", False, False, False),
        ("(1:[(1:5),(1:5),(1:7)])", False, False, False),
        (f"(3:[(2:5),{TWO},(9:6)])", True, True, True),
        (f"(3:[(3:5),(9:6),{TWO}])", True, True, False),
        (f"(3:[{TWO},(2:8),(2:3)])", False, False, False),
        (f"(3:[{TWO},(2:3),(2:8)])", False, False, False),
        (f"(3:[{TWO},(2:5),(2:5)])", False, False, False),
        (f"(3:[{TWO},(2:7),(2:7)])", False, False, False),
        ("(3:[(1:[(1:7),(1:7),(1:7),(1:7)]),(1:5),(1:6)])", True, False, False),
        ("(1:[(1:6),(1:7),(1:7),(1:8)])", False, False, False),
        ("(1:[(1:2),(1:2)])", False, False, False),
        ("(1:10)", False, False, False),
        ("(1:1)", True, False, False),
    ],
)
def test_structure(text, simplified, chain, long):
    (node,) = forest(text)
    assert structure.is_simplified([node], Q) == simplified
    assert structure.is_chain(node, Q) == chain
    assert structure.is_long_chain(node, 0, Q) == long
    assert structure.is_settled(node, 0, Q) == (long or node.demand <= Q)


def test_labels_and_levels_at_their_boundaries():
    twin = B._replace(name=7)
    assert structure.label((C, B, twin)) == (B, twin, C)
    assert structure.label((CHAIN, CHAIN._replace(name=7), A)) is None
    assert not structure.is_simplified_at((D, A), Q)
    assert not structure.is_simplified_at((D._replace(demand=0),), Q)
    assert not structure.is_chain_level(structure.Level(A._replace(demand=10), B, D), Q)
    heavy = structure.Level(A._replace(demand=12), B._replace(demand=9), C._replace(demand=9))
    assert not structure.is_chain_level(heavy, Q)
    roomy = CHAIN._replace(demand=14)
    for demand, is_level in ((8, True), (9, False)):
        level = structure.Level(roomy, A._replace(demand=7), B._replace(demand=demand))
        assert structure.is_chain_level(level, Q) == is_level
    assert depths(parse("(2:[(3:1)]),(4:1)", Q)) == [0, 2, 5, 4]


def test_minimally_unsettled():
    short = f"(3:[{TWO},(3:5),(9:6)])"
    assert structure.is_minimally_unsettled(*forest(short), 0, Q)
    assert not structure.is_minimally_unsettled(*forest(short), 1, Q)
    assert not structure.is_minimally_unsettled(*forest(f"(0:[{short},(1:9)])"), 0, Q)
    assert structure.is_minimally_unsettled(*forest(f"(1:[{short},(1:9)])"), 0, Q)


def test_tour_sets_can_fail():
    tour, rest = Tour(1, ((A, 6), (B, 4))), B._replace(demand=2)
    good = TourSet((tour,), 24, (rest,))
    assert toursets.respects_capacity([tour, Tour(1, ((A, 1),))], Q)
    for bad in (Tour(0, tour.stops), Tour(1, ((A, 6), (B, 5))), Tour(1, ((A, 0),))):
        assert not toursets.respects_capacity([tour, bad], Q)
    assert toursets.removes_what_it_delivers((A, B), good)
    for left in (
        (),
        (B,),
        (rest._replace(length=1),),
        (rest._replace(clients=9),),
        (rest, A._replace(demand=0)),
        (B._replace(demand=1),) * 2,
        (rest, C),
    ):
        assert not toursets.removes_what_it_delivers((A, B), good._replace(left=left))
    assert not toursets.removes_what_it_delivers((A._replace(length=9), B), good)
    assert [a for a in range(9) if toursets.cost_is_true((A, B), good, a)] == [7]
    assert toursets.guaranteed_drop((A, B), good.left, 7, Q) == 20
    costs = [good._replace(cost=cost) for cost in range(40)]
    assert max(s.cost for s in costs if toursets.is_approximate((A, B), s, 7, Q)) == 26
    assert [s.cost for s in costs if toursets.is_exact((A, B), s, 7, Q)] == [20]
    assert not toursets.makes_progress((B,), good)
    assert not toursets.resolves(good)


def test_what_a_step_builds_takes_its_name():
    # Certificates and the paper schedule follow branches by name.
    built = [
        STEPS["hang"](9, 1, 1, Q),
        STEPS["group"](9, (A, B, C), Q),
        STEPS["unite"](A, D, Q),
        STEPS["slide"](CHAIN, D, Q),
        STEPS["condense"](branch_over(7, 1, (A, D), Q), Q),
    ]
    assert [node.name for node in built] == [9, 9, A.name, CHAIN.name, 7]


def test_the_cascade_of_a_two_chain():
    result = chains.cascade(CHAIN, 1, Q)
    assert result == TourSet((Tour(1, ((A, 6), (C, 4))), Tour(1, ((B, 6), (C, 2)))), 34, ())
    within = toursets.within_cascade_budget
    assert max(c for c in range(60) if within(CHAIN, result._replace(cost=c), 1, Q)) == 41
    for stops in ([[(A, 6), (B, 4)], [(C, 6), (B, 2)]], [[(A, 6), (C, 4)], [(B, 6)], [(C, 2)]]):
        assert not toursets.follows_cascade_pattern(CHAIN, [Tour(1, tuple(s)) for s in stops])
