import json

import pytest

from treecvrp import InputError, Instance, check, solve

ROWS = [("r", None, 0, 0), ("a", "r", 1, 4), ("b", "a", 0, 4)]
PAIR = Instance.from_rows(ROWS, 10)


def tours(*routes):
    return {
        "tours": [
            {"count": count, "deliveries": [{"node": v, "amount": a} for v, a in stops]}
            for count, stops in routes
        ]
    }


@pytest.fixture
def tree(tmp_path):
    (tmp_path / "t.csv").write_text("node,parent,length,demand\nr,,0,0\na,r,1,0.4\nb,a,0,0.7\n")
    return tmp_path / "t.csv"


@pytest.mark.parametrize(
    ("routes", "split"),
    [
        ([(1, [("a", 4)]), (1, [("b", 4)])], []),
        ([(1, [("a", 1), ("b", 4), ("a", 3)])], []),
        ([(1, [("a", 4), ("b", 0)]), (1, [("b", 4)])], []),
        ([(1, [("a", 4), ("b", 1)]), (1, [("b", 3)])], [("b", 2)]),
        ([(2, [("a", 2), ("b", 2)])], [("a", 1), ("b", 1)]),
    ],
)
def test_a_client_with_two_vehicles_is_split(routes, split):
    report = check(PAIR, tours(*routes), unsplittable=True)
    assert [(problem.node, problem.tour) for problem in report.problems] == split
    assert report.feasible == (not split) and report.held_to == "2"
    assert all("by 2 vehicles" in problem.message for problem in report.problems)
    assert check(PAIR, tours(*routes), ratio=2)


@pytest.mark.parametrize(("options", "method"), [("", "bundles"), ("--method itp", "itp")])
def test_solve_then_check(cli, tree, options, method):
    answer, given = tree.with_suffix(".json"), (tree, "--capacity", "1.0", "--unsplittable")
    assert cli("solve", *given, *options.split(), "-o", answer).status == 0
    document = json.loads(answer.read_text())
    assert (document["method"], document["unsplittable"]) == (method, True)
    outcome = cli("check", *given, answer)
    assert outcome.status == 0 and "2 of LB" in outcome.out


def test_check_holds_the_cost_to_the_given_ratio(cli, tree):
    answer = tree.with_suffix(".json")
    answer.write_text(json.dumps(tours((1, [("a", 0.4)]), (2, [("b", 0.35)]))))  # 3/2 of LB
    given = ("check", tree, answer, "--capacity", 1)
    statuses = [cli(*given, "--ratio", r).status for r in ("3/2", "1.49", "sqrt2", "3-2/Q", "x")]
    assert statuses == [0, 1, 1, 0, 2]
    assert "over sqrt(2) of LB" in " ".join(cli(*given, "--ratio", "sqrt2").out.split())
    document = json.loads(cli(*given, "--unsplittable", "--json").out)
    assert (document["status"], document["problems"][0]["kind"]) == ("infeasible", "split")


@pytest.mark.parametrize("command", ["solve", "solve --method itp", "check -"])
def test_a_demand_over_the_capacity_is_refused_by_name(cli, tree, command):
    name, *options = command.split()
    outcome = cli(name, tree, *options, "--capacity", 0.5, "--unsplittable")
    assert (outcome.status, outcome.out) == (2, "")
    assert "'b', 0.7, is over the capacity of 0.5" in outcome.err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        *(
            (f"--method {name}", "may split")
            for name in ("becker", "two-leaf", "three-chain", "exact")
        ),
        ("--improve 1", "may split"),
        ("--method itp --iterations 5", "may split"),
        ("--seed 1", "may split"),
        ("--schedule paper", "no schedule"),
        ("--certificate -", "own run"),
        ("--time-limit 1", "exact method"),
        ("--method best", "choose bundles or itp"),
    ],
)
def test_options_that_would_split_are_refused(cli, tree, options, words):
    outcome = cli("solve", tree, "--capacity", 1, "--unsplittable", *options.split())
    assert (outcome.status, outcome.out) == (2, "") and words in outcome.err


def test_bundles_asks_for_unsplittable():
    with pytest.raises(InputError, match="add --unsplittable"):
        solve(PAIR, method="bundles")
