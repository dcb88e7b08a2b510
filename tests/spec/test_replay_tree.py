"""The replay's working tree: right against plain tables, and near linear in any order of steps."""

import json
import random
import sys
from itertools import pairwise

import pytest

from treecvrp import Instance
from treecvrp_spec.replay import replay
from treecvrp_spec.replay.state import (
    Tree,
    demand,
    move,
    set_demand,
    subtree,
    traffic_of_children,
    walk_length,
)
from treecvrp_spec.replay.text import FORMAT, fingerprint


class Tables:
    """Everything by its definition."""

    def __init__(self, rows):
        self.parent, self.length, self.own = ({r[0]: r[i] for r in rows} for i in (1, 2, 3))

    def path(self, v):
        return set() if v is None else {v} | self.path(self.parent[v])

    def children(self, v):
        return {u for u, parent in self.parent.items() if parent == v}

    def demand(self, v):
        return self.own[v] + sum(map(self.demand, self.children(v)))

    def distance(self, u, v):
        return sum(self.length[w] for w in self.path(u) ^ self.path(v))


@pytest.mark.parametrize("seed", range(25))
def test_the_tree_agrees_with_plain_tables_under_any_changes(seed):
    draw = random.Random(seed)
    rows = [("0", None, 0, 1)]
    for v in range(1, 30):
        parent = draw.choice([v - 1, draw.randrange(v)])
        rows.append((str(v), str(parent), draw.randint(0, 9), draw.randint(0, 9)))
    tree, plain = Tree(Instance.from_rows(rows, 7)), Tables(rows)
    for fresh in range(100):
        u, v = draw.choices(list(plain.parent), k=2)
        number, change = draw.randint(0, 9), draw.randrange(4)
        if change == 0:
            tree.add(fresh, tree.find(v), number)
            plain.parent[fresh], plain.length[fresh], plain.own[fresh] = v, 0, number
        elif change == 1:
            set_demand(tree.find(v), number)
            plain.own[v] = number
        elif change == 2 and v not in plain.path(u):
            move(tree.find(v), tree.find(u), number)
            plain.parent[v], plain.length[v] = u, number
        elif change == 3 and v != "0":
            tree.dissolve(tree.find(v))
            for child in plain.children(v):
                plain.parent[child] = plain.parent[v]
                plain.length[child] += plain.length[v]
            del plain.parent[v]
        assert {w.name: (w.parent.name, w.length, w.own) for w in subtree(tree.depot)} == {
            w: ("0" if p is None else p, plain.length[w], plain.own[w])
            for w, p in plain.parent.items()
        }
        stops = draw.choices(list(plain.parent), k=3)
        walk = sum(plain.distance(*leg) for leg in pairwise(["0", *stops, "0"]))
        assert walk_length(list(map(tree.find, stops))) == walk
        for w in stops:
            assert (demand(tree.find(w)), tree.find(w).depth) == (
                plain.demand(w),
                plain.distance("0", w),
            )
            fleet = sum(-(-plain.demand(child) // 7) for child in plain.children(w))
            assert traffic_of_children(tree.find(w)) == fleet


Q = 10**6


def rule(name, *operands, stops=()):
    tours = [{"deliveries": [{"node": v, "amount": amount} for v, amount in stops]}]
    return {"rule": name, "operands": operands} | ({"tours": tours} if stops else {})


def spine(n, length=1):
    return [(f"s{i}", f"s{i - 1}" if i else "d", length, 0) for i in range(n)]


def unzip_a_caterpillar_upwards(n):
    rows = spine(n) + [(f"x{i}", f"s{i}", 1, Q - 1) for i in range(n)]
    return rows, [rule("unzip", f"s{i}") for i in reversed(range(n))]


def unzip_a_broom_upwards(n):
    rows = spine(n) + [(f"x{i}", f"s{n - 1}", 1, Q - 1) for i in range(n)]
    return rows, [rule("unzip", f"s{i}") for i in reversed(range(n))]


def slide_into_a_broom(n):
    rows = [("h", "d", 1, 0)] + [(f"{v}{i}", p, 1, 1) for v, p in ("xh", "gd") for i in range(n)]
    return rows, [rule("slide", "h", f"g{i}") for i in range(n)]


def slide_a_growing_guest(n):
    rows = [row for i in range(n) for row in ((f"h{i}", "d", 1, 0), (f"x{i}", f"h{i}", 1, 1))]
    return rows, [rule("slide", f"h{i + 1}", f"h{i}") for i in range(n - 1)]


def slide_a_large_guest_down_a_path(n):
    rows = [*spine(n), ("x", f"s{n - 1}", 1, 1), ("g", "d", 1, 0)]
    rows += [(f"x{i}", "g", 1, 1) for i in range(n)]
    return rows, [rule("slide", f"s{i}", "g") for i in range(n)]


def peel_at_the_bottom_and_slide_at_the_top_by_turns(n):
    rows = [*spine(n), ("x", f"s{n - 1}", 1, n * Q + 1), *((f"g{i}", "d", 1, 1) for i in range(n))]
    peel = rule("peel", "x", stops=[("x", Q)])
    return rows, [step for i in range(n) for step in (peel, rule("slide", "s0", f"g{i}"))]


def zigzag_in_one_tour(n):
    rows = [*spine(n, 0), ("x", f"s{n - 1}", 0, n), ("y", "s0", 0, n)]
    return rows, [rule("root_branch", "s0", stops=[("x", 1), ("y", 1)] * n)]


def work(order, n):
    """Lines of Python run, which unlike seconds are the same on every machine."""
    rows, steps = order(n)
    instance = Instance.from_rows([("d", None, 0, 0), *rows], Q)
    lines = list(
        map(json.dumps, [{"format": FORMAT, "instance_sha256": fingerprint(instance)}, *steps])
    )
    count, tracer = 0, sys.gettrace()

    def tally(*_):
        nonlocal count
        count += 1
        return tally

    sys.settrace(tally)
    try:
        outcome = replay(instance, lines, partial=True)
    finally:
        sys.settrace(tracer)
    assert (outcome.fault, outcome.steps) == (None, len(steps))
    return count


@pytest.mark.parametrize(
    "order",
    [
        unzip_a_caterpillar_upwards,
        unzip_a_broom_upwards,
        slide_into_a_broom,
        slide_a_growing_guest,
        slide_a_large_guest_down_a_path,
        peel_at_the_bottom_and_slide_at_the_top_by_turns,
        zigzag_in_one_tour,
    ],
)
def test_eight_times_the_run_is_about_eight_times_the_work(order):
    assert work(order, 400) < 12 * work(order, 50)
