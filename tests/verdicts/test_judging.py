"""`check` and `Solution`, against the naive reading."""

import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from random import Random

import naive
import pytest

import treecvrp
from treecvrp import InputError, Instance
from treecvrp.solution import Solution
from treecvrp_spec.checker import Verdict, confirms, is_within_bound


def checked(tree, tours, claims=None, **options):
    document = naive.with_decimals({"tours": naive.written(tours), **(claims or {})})
    return treecvrp.check(Instance.from_rows(tree.rows(), tree.capacity), document, **options)


def figures_in(message):
    return re.findall(r"-?\d+(?:\.\d+)?", re.sub(r"'.*'|tour \d+|from 1 up|4/3", "", message))


def compare(tree, tours, claims):
    report, wanted = checked(tree, tours, claims), naive.report_on(tree, tours, claims)
    found = report.to_dict()
    assert found | {"problems": [problem["kind"] for problem in found["problems"]]} == wanted
    assert bool(report) == (wanted["status"] == "accepted")
    truth = wanted | {"capacity": tree.capacity}
    details = [fault[1:] for fault in naive.faults_of(tree, tours)]
    details += [(None, None, [x, truth[key]]) for key, x in claims.items() if x != truth[key]]
    details += [(None, None, [truth["cost"], truth["lower_bound"]])] * (not truth["within_bound"])
    assert [(p.tour, p.node, figures_in(p.message)) for p in report.problems] == [
        (tour, node, [naive.text(x) for x in figures]) for tour, node, figures in details
    ]
    return tuple(wanted["problems"])


@pytest.mark.parametrize("seed", range(3))
def test_check_agrees_on_right_and_subtly_wrong_solutions(seed):
    rng, seen = Random(seed), set()
    for _ in range(6):
        tree = naive.random_tree(rng, most=6)
        tours = naive.random_tours(tree, rng)
        seen |= {compare(tree, tours, claims) for claims in naive.claims_about(tree, tours)}
        seen |= {compare(tree, other, {}) for other in naive.spoiled(tree, tours, rng)}
    # Each fault must arise alone, or another could hide that it is missed.
    alone = {kinds[0] for kinds in seen if len(set(kinds)) == 1}
    assert () in seen
    assert alone >= {"overload", "demand-unmet", "demand-exceeded", "bad-count", "wrong-cost"}


@pytest.mark.parametrize("unit", [1, Fraction(1, 10**9), 10**25])
def test_exactly_four_thirds_is_accepted_and_no_more(unit):
    for extra, problems in [(-1, ()), (0, ()), (1, ("over-bound",))]:
        detour = (10**20 + extra) * unit
        rows = [("d", None, 0, 0), ("a", "d", 3 * 10**20 * unit, 1), ("b", "d", detour, 0)]
        assert compare(naive.tree_of(rows, 1), [(1, [("a", 1), ("b", 0)])], {}) == problems


def test_tiny_figures_are_written_out():
    tree = naive.tree_of([("d", None, 0, 0), ("a", "d", "1e-9", "1e-8")], "1e-8")
    twice = [(2, [("a", tree.capacity)])]
    kinds = compare(tree, twice, {"cost": naive.HAIR})
    assert kinds == ("demand-exceeded", "wrong-cost", "over-bound")
    solution = treecvrp.solve(Instance.from_rows(tree.rows(), tree.capacity))
    assert "cost 0.000000002, LB 0.000000002," in repr(solution)
    with pytest.raises(InputError, match=r"'a', 0\.00000001, is over"):
        checked(replace(tree, capacity=tree.capacity / 2), [], unsplittable=True)


def test_part_of_a_vehicle_is_named_even_if_judge_misses_it(monkeypatch):
    monkeypatch.setattr("treecvrp_spec.scaling.judge", lambda *_: Verdict(0, 0, ()))
    report = checked(SMALL, [(1, []), (Fraction(3, 2), [])])
    assert [(problem.kind, problem.tour) for problem in report.problems] == [("bad-count", 2)]


def test_what_the_checker_confirms():
    for cost in range(6):
        assert is_within_bound(Verdict(cost, 3, ())) == (cost <= 4)
        for stated in range(6):
            for bound in (2, 3, 4):
                right = cost <= stated <= 4 and bound == 3
                assert confirms(Verdict(cost, 3, ()), stated, bound) == right


SMALL = naive.tree_of([("d", None, 0, 0), ("7", "d", "1.5", "0.25"), ("b", "7", 0, "0.5")], "0.5")


def test_another_ratio_and_unsplittable_demand():
    split = [(1, [("7", Fraction(1, 4)), ("b", Fraction(1, 4))]), (2, [("b", Fraction(1, 8))])]
    for ratio, within in [("3/2", True), ("1.4999", False), ("2-1/Q", True), ("sqrt2", False)]:
        assert checked(SMALL, split, ratio=ratio).within_bound == within
    report = checked(SMALL, split, unsplittable=True)
    assert (report.status, report.held_to, report.unsplittable) == ("infeasible", "2", True)
    assert [(p.kind, p.tour, p.node, figures_in(p.message)) for p in report.problems] == [
        ("split", 2, "b", ["3"])
    ]
    assert checked(SMALL, [(1, [(v, SMALL.demand[v])]) for v in "7b"], unsplittable=True)
    for ratio, whose in [(None, "of the 4/3 algorithm;"), (1, "of an algorithm with that bound;")]:
        assert whose in checked(SMALL, split, ratio=ratio).problems[0].message
    for capacity, said in [
        ("0.49", "the demand of 'b', 0.5, is over the capacity of 0.49, so"),
        ("1e-8", "the demand of '7', 0.25, is over the capacity of 0.00000001 (and 1 more), so"),
    ]:
        with pytest.raises(InputError, match="^" + re.escape(said)):
            checked(replace(SMALL, capacity=Fraction(capacity)), [], unsplittable=True)


def test_a_document_is_read_as_written_or_refused_at_its_place():
    instance = Instance.from_rows(SMALL.rows(), SMALL.capacity)
    good = {"deliveries": [{"node": "b", "amount": "0.5"}]}
    for node in (7, 7.0, "7"):
        tours = [good, {"deliveries": ({"node": node, "amount": 0.25},)}]
        assert treecvrp.check(instance, {"tours": tours, "cost": None, "lower_bound": "6.0"})
    stop = good["deliveries"][0]
    for document, said in [
        ([], 'expected an object with a list of "tours"'),
        ({"tours": "x"}, 'expected an object with a list of "tours"'),
        ({"tours": [], "format": "x"}, "the format is 'x'"),
        ({"tours": [], "format": 1}, "the format is not text"),
        ({"tours": [], "cost": "x"}, "cost 'x' is not a number"),
        ({"tours": [good, 1]}, "tour 2: expected"),
        ({"tours": [good | {"count": True}]}, "tour 1: count 'True' is not"),
        ({"tours": [{"deliveries": [stop, 1]}]}, "tour 1, delivery 2: expected"),
        ({"tours": [{"deliveries": [stop | {"node": 7.5}]}]}, "tour 1, delivery 1: expected"),
        ({"tours": [{"deliveries": [{"node": "b"}]}]}, "tour 1, delivery 1: amount is missing"),
    ]:
        with pytest.raises(InputError, match="^" + re.escape(said)):
            treecvrp.check(instance, document)


def test_a_solution_tells_its_routes_in_the_users_units():
    rng = Random(0)
    for _ in range(25):
        tree = naive.random_tree(rng)
        instance = Instance.from_rows(tree.rows(), tree.capacity)
        tours = naive.random_tours(tree, rng)
        routes = [
            (count, [(instance.ids.index(v), int(a / tree.demand_unit)) for v, a in stops])
            for count, stops in tours
        ]
        solution = Solution.checked(instance, routes, method="m", guarantee="g")
        cost, bound = naive.cost_of(tree, tours), tree.lower_bound()
        vehicles = sum(count for count, _ in tours)
        assert (solution.cost, solution.lower_bound, solution.vehicles) == (cost, bound, vehicles)
        assert solution.ratio == (cost / bound if bound else 1)
        assert [(tour.count, list(tour.deliveries)) for tour in solution.tours] == tours
        document = {
            "format": "treecvrp-solution/1",
            "capacity": tree.capacity,
            "cost": cost,
            "lower_bound": bound,
            "vehicles": vehicles,
            "method": "m",
            "guarantee": "g",
            "tours": naive.written(tours),
        }
        assert solution.to_dict() == document
        noted = replace(instance, notes=("n",))
        fuller = replace(solution, instance=noted, details={"k": 1}, step_counts={"peel": 2})
        assert fuller.to_dict() == document | {"k": 1, "steps": {"peel": 2}, "notes": ["n"]}
        shown = f"cost {naive.text(cost)}, LB {naive.text(bound)}, {vehicles} vehicles, by m"
        assert repr(solution) == f"<Solution: {shown}>"


def test_a_solution_that_costs_nothing_has_ratio_zero():
    instance = Instance.from_rows(SMALL.rows(), SMALL.capacity)
    assert Solution.checked(instance, [], method="m", guarantee="g").ratio == 0


def test_check_believes_nothing_that_a_solution_says_of_itself():
    instance = Instance.from_rows(SMALL.rows(), SMALL.capacity)
    solution = treecvrp.solve(instance)
    assert treecvrp.check(instance, solution).status == "accepted"
    for forged, status in [
        (replace(solution, routes=solution.routes[1:]), "infeasible"),
        (replace(solution, verdict=solution.verdict._replace(cost=1)), "feasible but misreported"),
    ]:
        assert treecvrp.check(instance, forged).status == status
    smaller = Instance.from_rows(SMALL.rows(), Decimal("0.49"))
    assert treecvrp.check(smaller, solution).status == "infeasible"
