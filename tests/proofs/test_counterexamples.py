import json

import pytest

import treecvrp
from treecvrp_proofs.audit import report, worker
from treecvrp_proofs.counterexamples import illustrated
from treecvrp_proofs.counterexamples.view import View
from treecvrp_proofs.engines.concrete import replay
from treecvrp_proofs.engines.shrinking import shrunk
from treecvrp_proofs.registry import OBLIGATIONS
from treecvrp_proofs.rules import Leaf, serve
from treecvrp_proofs.scene import Scene
from treecvrp_proofs.world import holds
from treecvrp_spec.toursets import guaranteed_drop


def test_shrinking_keeps_the_failure_and_lowers_values_together():
    def harness(w):
        x, y = w.integer(), w.integer()
        holds(x > 0, "another fact")
        holds(x != y or x < 5, "the fact")

    assert shrunk(harness, [10**12, 10**12]) == [5, 5]


def test_without_a_scene_the_values_are_shown():
    def harness(w):
        holds(w.integer() < 3, "it is small")

    assert illustrated(harness, replay(harness, [9], 0)).detail == "not true: it is small, on [9]"


def test_the_audit_shows_a_tree(cli, tmp_path):
    status, out, _ = cli("audit", "--only", "erratum-1.search", "--json", "--html", tmp_path / "a")
    document = json.loads(out)
    (result,) = document["obligations"]
    assert (status, result["detail"]) == (0, "not true: cost <= 4/3 * drop in LB")
    text = result["counterexample"]["text"]
    assert "\ntour 1: " in text
    assert "cost > 4/3 * drop, with cost = " in text
    table, *_ = report.terminal(document).renderables
    assert text in str(next(table.columns[-1].cells))
    page = (tmp_path / "a").read_text()
    assert "<svg" in page
    assert "://" not in page


@pytest.mark.parametrize("rule", ["unite", "slide", "hang", "three-leaves-near"])
def test_a_result_that_a_postcondition_refuses_is_shown(rule):
    found = worker.check(OBLIGATIONS[f"canaries.wrong-{rule}-sampled"].id, "quick")
    assert "postcondition failed" in found["detail"]
    assert {"after:", "left:", "left: nothing"} & set(found["counterexample"]["text"].split("\n"))


@pytest.mark.parametrize("served", range(1, 6))
def test_the_saved_instance_attains_the_drop(served):
    def bound(instance, less):
        rows = [(v, u, w, d - less * (v == "v1")) for v, u, w, d in instance]
        return treecvrp.solve(treecvrp.Instance.from_rows(rows, 5)).lower_bound

    before = (Leaf(1, 2, 6, 1), Leaf(2, 1, 1, 2))
    tours = serve(before, 3, [(before[0], served)])
    nodes = View(Scene(before, 3, 5, tours), "").document()["instance"]["nodes"]
    rows = [tuple(node.values()) for node in nodes]
    assert bound(rows, 0) - bound(rows, served) == guaranteed_drop(before, tours.left, 3, 5)
