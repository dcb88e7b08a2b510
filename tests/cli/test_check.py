import json
from decimal import Decimal

import pytest

from treecvrp import InputError, Instance, check

ROWS = [("depot", None, 0, 0), ("a", "depot", 9, 6), ("b", "a", 1, 4), ("c", "depot", 2, 20)]
INSTANCE = Instance.from_rows(ROWS, 10)


def tour(count=1, **amounts):
    return {"count": count, "deliveries": [{"node": v, "amount": a} for v, a in amounts.items()]}


AB, C = tour(a=6, b=4), tour(2, c=10)
HALF = Decimal("0.5")


def found(report):
    return [(problem.kind, problem.tour, problem.node) for problem in report.problems]


def test_only_tours_are_required():
    report = check(INSTANCE, {"tours": [{"deliveries": AB["deliveries"]}, C]})
    assert report and (report.status, report.cost, report.lower_bound) == ("accepted", 28, 28)


@pytest.mark.parametrize(
    ("tours", "problems", "words"),
    [
        ([AB, tour(c=20)], [("overload", 2, None)], "carries 20, over the capacity of 10"),
        ([tour(a=6, b=3), C], [("demand-unmet", 1, "b")], "receives 3 of its demand of 4"),
        ([AB], [("demand-unmet", None, "c")], "receives 0 of"),
        ([AB, C, tour(c=HALF)], [("demand-exceeded", 3, "c")], "receives 20.5, more than"),
        ([AB, C, tour(z=1)], [("unknown-vertex", 3, "z")], "'z', which is not in"),
        ([AB, C, tour(0, c=1)], [("bad-count", 3, None)], "count 0"),
        ([AB, tour(3, c=10), tour(-1, c=10)], [("bad-count", 3, None)], "count -1"),
        ([AB, tour(2 + HALF, c=8)], [("bad-count", 2, None)], "count 2.5"),
        ([AB, C, tour(c=1), tour(c=-1)], [("negative-amount", 4, "c")], "negative amount, -1"),
        (
            [AB, tour(c=10), tour(c=11, depot=-1)],
            [
                ("negative-amount", 3, "depot"),
                ("overload", 3, None),
                ("demand-unmet", 3, "depot"),
                ("demand-exceeded", 3, "c"),
            ],
            "tour 3",
        ),
    ],
)
def test_each_infeasibility_is_reported_with_its_tour_and_vertex(tours, problems, words):
    report = check(INSTANCE, {"tours": tours})
    assert not report and not report.feasible and report.status == "infeasible"
    assert found(report) == problems
    assert words in report.problems[0].message


@pytest.mark.parametrize(("key", "truth"), [("cost", 28), ("lower_bound", 28), ("capacity", 10)])
def test_a_wrong_claim(key, truth):
    assert check(INSTANCE, {"tours": [AB, C], key: Decimal(f"{truth}.0")})
    for claim in (0, truth + Decimal("1e-20")):
        report = check(INSTANCE, {"tours": [AB, C], key: claim})
        assert found(report) == [("wrong-" + key.replace("_", "-"), None, None)]
        assert not report and report.status == "feasible but misreported"
        assert report.problems[0].message.endswith(f"it is {truth}")


def test_over_the_bound_is_not_infeasible_and_claims_nothing_about_the_optimum():
    report = check(INSTANCE, {"tours": [tour(a=6), tour(b=4), C]})
    assert (report.feasible, report.within_bound, report.cost) == (True, False, 46)
    assert report.status == "feasible but over the bound"
    assert found(report) == [("over-bound", None, None)]
    assert "says nothing about its ratio to the optimum" in report.problems[0].message


def test_the_bound_is_exact_where_floats_are_not():
    tours = {"tours": [tour(a=1), tour(a=1), tour(b=1)]}
    for stem, within in ((10**30, True), (10**30 + 1, False)):
        rows = [("d", None, 0, 0), ("a", "d", stem, 2), ("b", "d", 2 * 10**30, 1)]
        assert check(Instance.from_rows(rows, 2), tours).within_bound is within


def test_stops_are_driven_in_the_order_listed():
    zigzag = {"deliveries": [{"node": v, "amount": 1} for v in "aca"]}
    assert check(INSTANCE, {"tours": [zigzag]}).cost == 18 + 4 + 18


def test_demand_at_the_depot_must_be_served():
    instance = Instance.from_rows([("depot", None, 0, "0.25")], 1)
    assert "receives 0 of its demand of 0.25" in check(instance, {"tours": []}).problems[0].message
    assert check(instance, {"tours": [tour(depot=0.25)]})


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ([], 'list of "tours"'),
        ({"tours": [], "format": "other/1"}, "the format is 'other/1'"),
        ({"tours": [], "cost": "low"}, "cost 'low' is not a number"),
        ({"tours": [AB, 3]}, "tour 2: "),
        ({"tours": [tour(True)]}, "tour 1: count"),
        ({"tours": [tour(a=1, b=None)]}, "tour 1, delivery 2: amount is missing"),
        ({"tours": [tour(a=float("nan"))]}, "tour 1, delivery 1: amount"),
        ({"tours": [{"deliveries": [{"amount": 1}]}]}, "tour 1, delivery 1: "),
    ],
)
def test_a_malformed_document_is_bad_input(document, words):
    with pytest.raises(InputError, match=words):
        check(INSTANCE, document)


@pytest.mark.parametrize(
    ("tours", "status", "feasible", "within_bound"),
    [([AB, C], 0, True, True), ([AB], 1, False, True), ([tour(a=6), tour(b=4), C], 1, True, False)],
)
def test_the_command(cli, tmp_path, tours, status, feasible, within_bound):
    instance, solution = tmp_path / "instance.json", tmp_path / "solution.json"
    instance.write_text(json.dumps(INSTANCE.to_dict()))
    solution.write_text(json.dumps({"tours": tours}))
    outcome = cli("check", instance, solution, "--json")
    report = json.loads(outcome.out)
    assert outcome.status == status == len(report["problems"])
    assert (report["feasible"], report["within_bound"]) == (feasible, within_bound)
    assert report["status"] in cli("check", instance, solution).out
