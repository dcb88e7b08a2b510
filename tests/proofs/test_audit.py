import json
import subprocess
import sys
from dataclasses import replace

import pytest

from treecvrp.contracts import postconditions
from treecvrp.steps import STEPS
from treecvrp_proofs.audit import report, runner, worker
from treecvrp_proofs.claims import CLAIMS
from treecvrp_proofs.engines.concrete import exhaust, replay
from treecvrp_proofs.engines.sampled import sample
from treecvrp_proofs.obligations.steps import claim_of
from treecvrp_proofs.obligations.whole import shapes
from treecvrp_proofs.registry import OBLIGATIONS
from treecvrp_proofs.world import holds


def run_audit(*options):
    command = [sys.executable, "-m", "treecvrp", "audit", "--json", *map(str, options)]
    done = subprocess.run(command, capture_output=True, text=True)
    return done.returncode, json.loads(done.stdout)


def test_the_quick_tier_passes_and_the_docs_show_it(root, tmp_path):
    page, table = tmp_path / "audit.html", tmp_path / "claims.md"
    status, document = run_audit("--html", page, "--table", table)
    assert [r for r in document["obligations"] if not r["as_expected"]] == []
    assert status == 0
    unknown = [r["id"] for r in document["obligations"] if r["status"] == "unknown"]
    assert unknown == []
    assert all(r["paths"] > 0 for r in document["obligations"] if r["status"] == "confirmed")
    assert table.read_text() in (root / "docs" / "claims.md").read_text()
    assert "def three_leaves_far" in page.read_text()
    assert "://" not in page.read_text()


def test_every_claim_but_the_kernels_own_has_an_obligation():
    kernel_only = {"valid", "checker", "heavy-vehicles", "preconditions", "time"}
    assert {o.claim for o in OBLIGATIONS.values()} == set(CLAIMS) - kernel_only


def test_every_contracted_step_is_listed():
    modules = {sys.modules[step.__module__] for step in STEPS.values()}
    contracted = {f for m in modules for f in vars(m).values() if hasattr(f, "__postconditions__")}
    assert contracted == set(STEPS.values())


@pytest.mark.parametrize("rule", STEPS)
def test_every_postcondition_is_checked_by_both_tools(rule, monkeypatch):
    name = claim_of(rule)
    symbolic, sampled = OBLIGATIONS[f"{name}.contracts"], OBLIGATIONS[f"{name}.contracts-sampled"]
    assert (symbolic.method, sampled.method) == ("crosshair", "hypothesis")
    assert symbolic.harness is sampled.harness
    for suffix in ("", "-sampled"):
        assert OBLIGATIONS[f"canaries.wrong-{name}{suffix}"].expected == "refuted"
    for contract in postconditions(STEPS[rule]):
        with monkeypatch.context() as patch:
            patch.setattr(contract, "condition", lambda **_: False)
            outcome = sample(sampled.harness, 50)
        assert f"{rule}: postcondition failed: {contract.description}" in outcome.detail


def test_the_symbolic_engine_does_not_confirm_lightly():
    code = """
from treecvrp_proofs.engines.symbolic import explore
from treecvrp_proofs.world import holds

def endless(w):
    n = w.integer()
    while n > 0:
        n -= 1

for harness in (
    endless,
    lambda w: w.assume(w.integer() < 0),
    lambda w: holds(w.integer() != 10**20 + 7, "a needle"),
    lambda w: holds(w.integer() >= 0, "a truth"),
):
    print(explore(harness, 1).status)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["unknown", "unknown", "refuted", "confirmed"]


def test_enumeration_is_complete_and_needs_bounds():
    assert exhaust(lambda w: w.integer(w.integer(1, 3), 3)).paths == 6
    assert exhaust(lambda w: holds(w.integer(0, 9) < 9, "not the last")).status == "refuted"
    assert exhaust(lambda w: w.integer()).status == "unknown"
    assert exhaust(lambda w: w.assume(False)).status == "unknown"
    assert exhaust(lambda w: [][0]).status == "unknown"
    assert replay(lambda w: w.integer(), [3], 0).status == "unknown"


def test_shapes_are_counted_by_the_schroeder_numbers():
    assert [len(set(shapes(n))) for n in (1, 2, 3, 4)] == [1, 2, 6, 22]


def test_an_unexpected_outcome_fails_the_audit(cli, monkeypatch):
    # The workers run the real harness; only the expectation is changed.
    name = "erratum-3.cycle"
    monkeypatch.setitem(OBLIGATIONS, name, replace(OBLIGATIONS[name], instead=None))
    status, out, _ = cli("audit", "--only", name, "--only", "canaries.list-model")
    assert status == 1
    assert "refuted, expected confirmed" in out and "2 obligations, 1 NOT AS EXPECTED" in out


def test_a_crash_is_unknown(monkeypatch):
    monkeypatch.setattr(worker, "exhaust", lambda _: 1 // 0)
    assert worker.check("tight.small", "quick")["status"] == "unknown"


def test_bad_usage(cli, monkeypatch):
    assert cli("audit", "--only", "nothing", "--only", "hang").status == 2
    assert cli("audit", "--tier", "slow").status == 2
    assert cli("audit", "--only", "checker").status == 2
    monkeypatch.setattr("treecvrp_proofs.audit.command.find_spec", lambda _: None)
    status, _, err = cli("audit")
    assert status == 2
    assert "[audit]" in err


def test_a_dask_cluster_does_the_same_work():
    distributed = pytest.importorskip("distributed")
    wanted = [OBLIGATIONS["unite.contracts"], OBLIGATIONS["canaries.wrong-unite"]]
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, processes=False, **options) as cluster:
        document = runner.audit(wanted, "quick", cluster.scheduler_address, lambda *_: None)
    assert [r["status"] for r in document["obligations"]] == ["confirmed", "refuted"]
    assert "| `unite` |" in report.claims_table(document)
