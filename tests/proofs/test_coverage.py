from treecvrp.steps import STEPS
from treecvrp_proofs.audit import report, worker
from treecvrp_proofs.audit.document import document
from treecvrp_proofs.engines.concrete import exhaust
from treecvrp_proofs.engines.coverage import Coverage
from treecvrp_proofs.obligation import Obligation


def judged(harness, **wanted):
    coverage = Coverage(harness, **wanted)
    return coverage.judge(exhaust(coverage))


def test_every_named_size_must_be_on_a_finished_path():
    assert judged(lambda w: w.case("p =", (2, 3))).reached == {"p = 2": 1, "p = 3": 1}
    narrowed = judged(lambda w: w.assume(w.case("p =", (2, 3)) == 2))
    assert (narrowed.status, narrowed.detail) == ("unknown", "never reached: p = 3")
    assert judged(lambda w: None, cases=["unite"]).detail == "never reached: unite"


def test_the_function_must_run_on_a_finished_path():
    hang = STEPS["hang"]

    def only_when_excluded(w):
        if w.pick([True, False]):
            hang(1, 2, 3, 4)
            w.assume(False)

    assert judged(lambda w: hang(1, 2, 3, 4), calls=[hang]).status == "confirmed"
    assert judged(only_when_excluded, calls=[hang]).detail == "never ran: hang"


def test_an_obligation_runs_its_claims_function_or_says_that_it_does_not(monkeypatch):
    def checked(**options):
        idle = Obligation("unzip.idle", "witness", "any child", lambda w: None, **options)
        monkeypatch.setitem(worker.OBLIGATIONS, idle.id, idle)
        return worker.check(idle.id, "quick")["status"], idle.full_scope

    assert checked() == ("unknown", "any child")
    assert checked(calls=()) == ("confirmed", "arithmetic only: any child")


def test_a_second_try_is_reported(monkeypatch):
    first = {"status": "unknown", "detail": "not exhausted", "paths": 0, "seconds": 2}
    second = {"status": "confirmed", "detail": "", "paths": 1, "seconds": 1}
    monkeypatch.setattr(worker, "check", lambda *_: first)
    monkeypatch.setattr(worker, "check_apart", lambda *_: second)
    result = worker.check_or_retry("unite.contracts", "quick")
    assert (result["status"], result["seconds"]) == ("confirmed", 3)
    result |= {"id": "unite.contracts", "claim": "unite", "method": "crosshair", "scope": ""}
    found = document("quick", [result | {"expected": "confirmed", "as_expected": True}], 0, {})
    page = report.page(found)
    assert "First try: unknown (not exhausted)" in page
    assert "1 unknown at the first try" in page
    table, *_ = report.terminal(found).renderables
    assert "first try: unknown (not exhausted)" in str(list(table.columns[-1].cells))
