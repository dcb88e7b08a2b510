"""From rows to printed figures, on a tree whose answers are worked out by hand."""

import json
from dataclasses import replace
from decimal import Decimal

import treecvrp
from treecvrp import Instance

# Out of order, with decimals. Each leaf wants over half a load: LB = 2 (2 * 0.5 + 1 + 2 + 4) = 16.
ROWS = [
    ("depot", None, "0", "0"),
    ("c", "hub", "4", "0.7"),
    ("hub", "depot", "0.5", "0"),
    ("a", "hub", "1", "0.7"),
    ("b", "hub", "2", "0.7"),
]
TREE = Instance.from_rows(ROWS, "1.2")
LOAD = Decimal("0.7")


def test_each_row_keeps_its_own_numbers():
    given = {(name, parent, Decimal(w), Decimal(d)) for name, parent, w, d in ROWS}
    assert set(TREE.rows()) == given


def test_tours_are_in_the_users_units():
    tours = treecvrp.solve(TREE, unsplittable=True).tours
    assert {tour.deliveries for tour in tours} == {((v, LOAD),) for v in "abc"}


def test_solve_prints_the_cost_and_lb_under_their_own_names(cli, tmp_path):
    treecvrp.write(TREE, tmp_path / "tree.json")
    printed = " ".join(cli("solve", tmp_path / "tree.json", "--unsplittable").out.split())
    assert "cost 17 LB 16 ratio 1.0625 vehicles 3" in printed


def test_check_keeps_the_digits_that_the_instance_lacks(cli, tmp_path):
    treecvrp.write(TREE, tmp_path / "tree.json")
    amounts = {"a": 0.7, "b": 0.7, "c": 0.75}
    tours = [{"deliveries": [{"node": v, "amount": a}]} for v, a in amounts.items()]
    (tmp_path / "tours.json").write_text(json.dumps({"tours": tours}))
    outcome = cli("check", tmp_path / "tree.json", tmp_path / "tours.json", "--json")
    (problem,) = json.loads(outcome.out)["problems"]
    assert outcome.status == 1
    assert problem["message"] == "'c' receives 0.75, more than its demand of 0.7"


def test_check_takes_no_verdict_from_a_solution():
    solution = treecvrp.solve(TREE, unsplittable=True)
    assert treecvrp.check(TREE, solution)
    assert not treecvrp.check(TREE, replace(solution, routes=solution.routes[1:])).feasible
    assert not treecvrp.check(Instance.from_rows(ROWS, "0.6"), solution).feasible
