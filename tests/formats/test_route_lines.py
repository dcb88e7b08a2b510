"""No line that may hold stops is skipped."""

import textwrap

import pytest

import treecvrp
from treecvrp import InputError, Instance

ROWS = [("a", "d", 5, 2), ("b", "a", 8, 3), ("c", "d", 1, 4), ("load_e", "c", 1, 4)]
TREE = Instance.from_rows([("d", None, 0, 0), *ROWS], 9)
FIRST = "Route #1: 1 2\n"
BOTH = FIRST + "Route #2: 3 4\n"


@pytest.fixture
def judged(saved):
    return lambda text, tree=TREE: treecvrp.check(tree, treecvrp.read_solution(saved(text), tree))


@pytest.mark.parametrize(
    "text",
    [
        "Route #1: 1\n 2\nRoute #2: 3 4\nCost 30",
        FIRST + "Route #2:\n3 4\nCost 30",
        "Route #1: a\n\tb\nRoute #2:\nc\n load_e",
        "Route 1:\n 0 -> 1 -> 2 -> 0\nRoute 2:\n 0 -> 3 ->\n4 -> 0",
        "Route 1: [1,\n 2]\nRoute 2: [3 4]",
        "Route #1: 1.0 2.0\nRoute #2: 3.0 4.0",
        "Route #1: 1 2 | load 5\nRoute #2: 3 4 time 4",
        "\x1b[2K" + BOTH,
        BOTH + "2\nVehicles: 2\nVehicle 1: 2\n# Route #3: 1 2\nCost 30",
        "[debug] route 1: 2 1\n" + BOTH,
        "Small fleet\nRoute 1: 1 2\nRoute 2:\nLarge fleet\nRoute 1: 3 4",
        "Route 1:\n 1 3\nRoute 2:\n 2 4\nBetter\nRoute 1:\n 1 2\nRoute 2:\n 3 4",
        "Route: north\ntour,node,amount\n1,a,2\n1,b,3\n2,c,4\n2,load_e,4",
    ],
)
def test_the_same_solution(judged, text):
    report = judged(text)
    assert report and report.cost == 30


@pytest.mark.parametrize("width", range(8, 36, 3))
def test_routes_with_amounts_wrapped_anywhere(judged, width):
    lines = ["Route 1: 0 - 1 ( 2 ) - 2 ( 3 ) - 0", "Route 2: 0 - 3 ( 4 ) - 4 ( 4 ) - 0"]
    text = "\n".join(textwrap.fill(line, width + 2) for line in lines)
    assert judged(text + "\n30") and judged(text + "\n4").problems[0].kind == "wrong-cost"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FIRST + "Route #2: 3\n4\nCost 30", "line 3: '4' may be more of the route on line 2"),
        (FIRST + "  3 4\nRoute #2: 3 4", "line 2: '3 4' may be more"),
        (FIRST + "Route #2: 3" + " " * 60 + "4\n2", "line 3: '2' may be more"),
        ("Route 1: 0-1-2-0\n0-3-4-0", "line 2: '0-3-4-0' may be more"),
        (BOTH + "Route A: 1", "line 3: expected 'Route 1"),
        (BOTH + "Route 3 (load 5): 1 2", "line 3: expected 'Route 1"),
        (FIRST + "Vehicle 2: 3 4", "line 2: expected 'Route 1"),
        ("[info] Route #2: 3 4\n" + FIRST, "line 1: expected 'Route 1"),
        ("Route #1: 1 2 | 3 4", r"line 1: expected stops with spaces between them, not '\|'"),
        ("Objective: 30\nRoute for vehicle 0:\n 0 Load(0) -> 0 Load(0)", "OR-Tools"),
        ("TYPE : TOUR\nTOUR_SECTION\n1\n2\n-1\nEOF", "a tour from LKH"),
        ("[12:00] Route #1: 1 2\n[12:00] Route #2: 3 4", "text in front of each route"),
        ("1 2\n3 4\nCost 30", "no header was found"),
    ],
)
def test_a_doubtful_line_gives_no_verdict(judged, text, cause):
    with pytest.raises(InputError, match=cause):
        judged(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FIRST + "Unassigned: 3 4", "'c' receives 0 of its demand of 4"),
        ("Route #1: 1 2\n 3 4", "tour 1 carries 13, over the capacity of 9"),
        (BOTH + "Cost 29\nOptimal cost: 30", "the claimed cost is 29, but it is 30"),
        (BOTH + "Cost 29\x1b[0m\x1b[K", "the claimed cost is 29, but it is 30"),
        (
            "Route #1: a b\nRoute #2: c e",
            "tour 2 visits 'location e', which is not in the instance",
        ),
    ],
)
def test_the_true_fault(judged, text, message):
    assert judged(text).problems[0].message == message


def test_the_depot_at_both_ends_takes_no_delivery(judged):
    tree = Instance.from_rows([("d", None, 0, 1), *ROWS], 9)
    assert judged("Route #1: 0 1 2 0\nRoute #2: 0 3 4 0", tree)


def test_a_cost_among_other_lines_with_nothing_to_deliver(judged):
    assert judged("Cost 0\nTime 1", Instance.from_rows([("d", None, 0, 0)], 9))
