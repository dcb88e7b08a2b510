"""Solutions as other solvers print them."""

import pytest

import treecvrp
from treecvrp import Instance

TREE = Instance.from_rows([("d", None, 0, 0), ("n-1", "d", 5, 2), ("Süd", "n-1", 8, 8)], 9)
WHOLE = "Route #1: 1\nRoute #2: 2\n"
SPLIT = "Route 1: 0 - 1 ( 2 ) - 0\nRoute 2: 0 - 2 ( 8 ) - 0\n"
LOG = "iteration 7: 0.3 s\n"
COST = 36


def judged(path, **options):
    return treecvrp.check(TREE, treecvrp.read_solution(path, TREE, **options))


@pytest.mark.parametrize(
    "text",
    [
        *(
            WHOLE + line
            for line in [
                *("Cost {}", "cost: {}.00", "COST={}", "Total cost: {}", "Objective value: {}"),
                *("Total distance = {}", "# Best cost {}", "Cost {}\nTime 0.4", "Cost {},0"),
                "Distance 5\nCost {}",
                "Total cost is {}",
            ]
        ),
        "2\n" + WHOLE + "Cost {}",
        "Cost {}\n" + WHOLE,
        "objective: {}\niterations: 90\n\nRoutes\n------\n" + WHOLE,
        "Route #1: 1\nCost 10\nRoute #2: 2\nCost 26\nTotal cost {}",
        "Cost 99\n" + LOG * 20_000 + WHOLE + "Cost {}",
        "Route #1: 1 2\nCost 26\n" + WHOLE + "Cost {}",
        SPLIT + "{}\nsome processor\n0.4",
    ],
    ids=lambda text: text[-40:],
)
def test_a_claimed_cost_is_compared(saved, text):
    assert judged(saved(text.format(COST))).status == "accepted"
    [problem] = judged(saved(text.format(COST - 1))).problems
    assert problem.message == "the claimed cost is 35, but it is 36"


@pytest.mark.parametrize(
    "text",
    [
        WHOLE + "0.4",
        WHOLE + "Cost 1,234",
        WHOLE + "Cost 35 km in 2 routes",
        WHOLE + "Solution value: 35",
        WHOLE + "Cost 35\nCost 34",
        "Cost 99\n" + LOG * 20 + WHOLE,
        "Cost 36\n" + SPLIT + "0.4",
    ],
    ids=lambda text: text[-40:],
)
def test_a_doubtful_cost_is_reported_and_not_compared(saved, caplog, text):
    assert judged(saved(text)) and "no cost is compared" in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "Route 1: d - n-1 ( 2 ) - d\nRoute 2: d - Süd ( 8 ) - d",
        "Route 1: d-n-1(2)-d\nRoute 2: d-Su\u0308d(8)-d",
        "Route 1: d -> n-1 -> d\nRoute 2: d -> Süd -> d",
        "\x1b[32mRoute #1: 1\x1b[0m\nRoute #2: 2",
        "Route #1: 1 | cost 10\nRoute #2: 2 (load: 8, cost: 26)",
        "Route #1: n-1\nRoute #2: Süd",
        "Route 1: [1]\nRoute 1 load: 2\nRoute 2: [2]",
        "Route 1: 0-1 -0- 0\nRoute 2: 0-2-0",
        "Lösung\n".encode("cp1252") + WHOLE.encode(),
    ],
)
def test_ways_to_write_routes(saved, text):
    report = judged(saved(text))
    assert report and report.cost == COST


def test_a_tour_numbered_in_wide_digits_is_the_same_tour(saved):
    [problem] = judged(saved("tour,node,amount\n1,n-1,2\n\uff11,Süd,8\n")).problems
    assert problem.kind == "overload"


def test_an_id_is_not_taken_for_a_figure(saved):
    tree = Instance.from_rows([("d", None, 0, 0), ("Load 1", "d", 1, 2)], 9)
    assert treecvrp.check(tree, treecvrp.read_solution(saved("Route 1: d - Load 1 (2) - d"), tree))


def test_the_options_reach_a_solution(saved, cli):
    tree = saved("node;parent;length;demand\nd;;0;0\nSüd;d;3;1.500\n".encode("cp1252"), "t.csv")
    options = "--capacity", 2000, "--encoding", "cp1252", "--decimal", "comma"
    for text in "tour;node;amount\n1;Süd;1.500\n", "Route 1: d - Süd ( 1500,0 ) - d":
        path = saved(text.encode("cp1252"))
        assert cli("check", tree, path, *options).status == 0
        assert '"amount": 1500' in cli("convert", tree, "--solution", path, *options).out


@pytest.mark.parametrize("name", ["s.json", "s.csv", "s.sol"])
@pytest.mark.parametrize(
    ("row", "options"),
    [
        ("Süd;d;3,125;1,125", ["--capacity", 2, "--decimal", "comma"]),
        ("a;d;1e399;1e399", ["--capacity", "5e398"]),
        ("a;d;1e-400;3e-400", ["--capacity", "2e-400"]),
    ],
)
def test_check_reads_what_solve_writes(saved, cli, name, row, options):
    text = f"node;parent;length;demand\nd;;0;0\n{row}\nb;{row.split(';')[0]};9e399;1e-400\n"
    given = saved(text.encode("cp1252"), "t.csv"), *options, "--encoding", "cp1252"
    assert cli("solve", *given, "-o", name).status == 0
    assert cli("check", *given, name)[::2] == (0, "")


@pytest.mark.parametrize("name", ["s.json", "s.csv"])
def test_check_reads_the_largest_count_and_cost(saved, cli, name):
    given = saved("node,parent,length,demand\nd,,0,0\na,d,9e399,9e399\n"), "--capacity", "1e-400"
    assert cli("solve", *given, "-o", name).status == 0
    assert cli("check", *given, name)[::2] == (0, "")


def test_keys_of_a_solution_are_matched_or_named(saved, caplog):
    tours = '[{"Deliveries": [{"node": "n-1", "amount": 2}], "Count": 1, "driver": 7}, '
    tours += '{"deliveries": [{"Node": "Süd", "amount": 8}]}]'
    assert judged(saved(f'{{"tours": {tours}, "cost (EUR)": 5}}'))
    assert "keys not used: 'cost (EUR)'" in caplog.text and "not used: 'driver'" in caplog.text
    assert judged(saved(f'{{"tours": {tours}, "Cost": 5}}')).problems[0].kind == "wrong-cost"


def test_an_id_that_became_a_float(saved):
    tree = Instance.from_rows([(0, None, 0, 0), (1, 0, 1, 2)], 9)
    for text in (
        '{"tours": [{"deliveries": [{"node": 1.0, "amount": 2}]}]}',
        "tour,node,amount\n1,1.0,2",
    ):
        assert treecvrp.check(tree, treecvrp.read_solution(saved(text), tree))
