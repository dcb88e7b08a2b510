"""Whatever the amounts are, a verdict of "feasible" comes from `judge` on integers."""

from fractions import Fraction
from random import Random

import pytest

from treecvrp import check
from treecvrp.notation import parse
from treecvrp_spec import scaling
from treecvrp_spec.checker import judge
from treecvrp_spec.scaling import judge_scaled

TREE = parse("(4:[(1:3),(2:7)]),(5:2)", 6)


@pytest.fixture
def judged(monkeypatch):
    """The capacity and the routes of each call of `judge`."""
    calls = []

    def spy(instance, routes):
        calls.append((instance.capacity, list(routes)))
        return judge(instance, calls[-1][1])

    monkeypatch.setattr(scaling, "judge", spy)
    return calls


def tours(*amounts):
    return {"tours": [{"deliveries": [{"node": v, "amount": a} for v, a in t]} for t in amounts]}


def test_check_hands_judge_integers_in_the_least_common_unit(judged):
    solution = tours([("v2", 3), ("v3", "2.75")], [("v3", "4.25"), ("v4", "0.2")], [("v4", "1.8")])
    report = check(TREE, solution)
    assert (report.feasible, report.cost, report.lower_bound) == (True, 46, 36)
    ((capacity, routes),) = judged
    assert capacity == 120
    assert repr(routes) == "[(1, [(2, 60), (3, 55)]), (1, [(3, 85), (4, 4)]), (1, [(4, 36)])]"


def test_the_least_excess_is_seen_and_told_in_the_users_units():
    over, under = "3." + "0" * 399 + "1", "3." + "9" * 400
    report = check(TREE, tours([("v2", 3), ("v3", over)], [("v3", under)], [("v4", 2)]))
    assert [problem.message for problem in report.problems] == [
        f"tour 1 carries 6{over[1:]}, over the capacity of 6"
    ]


def test_scaling_changes_no_verdict():
    draw, kinds = Random(0), set()
    for _ in range(300):
        routes = [
            (
                draw.choice([1, 1, 1, 2, 0, -1, Fraction(2), Fraction(3, 2)]),
                [
                    (draw.choice([0, 1, 2, 3, 4, "z"]), Fraction(draw.randint(-2, 30), parts))
                    for parts in draw.choices([1, 2, 3, 10], k=draw.randint(0, 3))
                ],
            )
            for _ in range(draw.randint(0, 3))
        ]
        verdict = judge_scaled(TREE, routes)
        assert verdict == judge(TREE, routes)
        kinds |= {fault.kind for fault in verdict.faults}
    assert len(kinds) == 6


def test_part_of_a_vehicle_is_infeasible_whatever_judge_says(monkeypatch):
    monkeypatch.setattr(scaling, "judge", lambda *given: judge(*given)._replace(faults=()))
    report = check(TREE, {"tours": [{"count": "1.5", "deliveries": []}]})
    assert (report.status, report.problems[0].kind) == ("infeasible", "bad-count")
