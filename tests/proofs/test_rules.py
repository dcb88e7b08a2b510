import json
import re
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from sample_rules import DOUBTFUL, NEEDLE

import treecvrp
from treecvrp.contracts import assert_contracts_live
from treecvrp.steps import STEPS
from treecvrp_proofs.rules import LEAF, approximate, prove, serve
from treecvrp_proofs.rules.claims import MADE
from treecvrp_proofs.rules.plainness import doubt
from treecvrp_proofs.rules.predicates import why_no_ratio

SAMPLES = Path(__file__).with_name("sample_rules.py")
HEAD = "from treecvrp_proofs.rules import *\n"


@pytest.fixture(scope="module")
def verdicts(tmp_path_factory):
    """In one process, which is quicker than `prove`'s one for each claim."""
    code = f"""
import json
from treecvrp_proofs.rules import harness, worker
harness.CALL_SECONDS, worker._EXAMPLES = 0.4, 30
print(json.dumps({{c.name: worker.check(c, 30) for c in worker.load({str(SAMPLES)!r}, [])}}))
"""
    folder = tmp_path_factory.mktemp("rules")
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


EXPECTED = {
    "direct": ("confirmed", "", ""),
    "unite": ("confirmed", "", ""),
    "splice": ("confirmed", "", ""),
    "irrational": ("confirmed", "", ""),
    "half_empty": ("refuted", "sqrt(2)-approximate", "cost = 2 and drop = 0"),
    "forgets_an_edge": ("refuted", "LB is unchanged", "LB 2 before != 0 after"),
    "swaps_edges": ("refuted", "no set of clients", "costs 2 before > 0 after"),
    "loses_a_client": ("refuted", "each client keeps", "result = (Leaf("),
    "lies_in_a_cache": ("refuted", "sound caches", "(1, 0) != (1, 2)"),
    "makes_up_a_name": ("refuted", "no name is made up", "name=7"),
    "lies_in_its_cost": ("refuted", "the stated cost", "stated cost 0 != length 2"),
    "overloads": ("refuted", "more than Q", "tour 1 carries 2 > Q = 1"),
    "float_cost": ("refuted", "integers", "Q = 1"),
    "one_shot_tours": ("refuted", "the result is a TourSet", "Q = 1"),
    "serves_nothing": ("refuted", "some demand is delivered", "Q = 1"),
    "wrong_on_a_needle": ("refuted", "the stated cost", f"length {NEEDLE}"),
    "crashes_on_a_needle": ("unknown", "raised IndexError", f"depth = {NEEDLE}"),
    "fails_its_own_contract": ("unknown", "raised ViolationError", "leaf = Leaf("),
    "mutates": ("unknown", "raised AttributeError", "leaf = Leaf("),
    "exits": ("unknown", "raised SystemExit", "leaf = Leaf("),
    "loops": ("unknown", "raised TimeoutError", "leaf = Leaf("),
    "peeks": ("unknown", "a SUBTREE was opened", "tree = Branch("),
    "precondition_crashes": ("unknown", "raised ZeroDivisionError", "demand=0"),
    "changes_nothing": ("unknown", "never reached: operands that the rule changes", ""),
    "unsatisfiable": ("unknown", "no input meets the precondition", ""),
    "shape_cut_off": ("unknown", "never reached: branch as over(SUBTREE, SUBTREE)", ""),
    "any_cost": ("unknown", "the predicate is no ratio", ""),
    "any_cost_for_most_q": ("unknown", "a cost of 1 for a drop of 0, with Q = 2", ""),
    "not_monotone": ("unknown", "a cost of 4 for a drop of 2, with Q = 1, but not a cost of 3", ""),
    "one_node_twice": ("refuted", "distinct names", "clients=()"),
    "negative_vehicles": ("refuted", "no vehicle", "tour 2 has -1 vehicles"),
    "right_but_loosely_written": ("confirmed", "", ""),
    "stops_short": ("refuted", "exactly the delivered demand", "length=0"),
    "leaves_demand_below": ("unknown", "must be served in full", "tour 1: "),
    "needs_dict_order": ("refuted", "the stated cost", f"length {NEEDLE}"),
    "needs_slices_to_copy": ("refuted", "the stated cost", f"length {NEEDLE}"),
    "needs_int_patterns": ("unknown", "a pattern such as `int()`", ""),
    "tires": ("unknown", "`CALLS`, which is a list", ""),
}


@pytest.mark.parametrize("rule", EXPECTED)
def test_the_verdict(verdicts, rule):
    (status, detail, shown), found = EXPECTED[rule], verdicts[rule]
    assert set(verdicts) == set(EXPECTED)
    assert found["status"] == status, found["detail"]
    assert detail in found["detail"]
    assert shown in found["counterexample"]["text"] if shown else not found["counterexample"]


def test_a_subtree_is_saved_as_one_with_its_caches(verdicts, tmp_path):
    path = tmp_path / "instance.json"
    path.write_text(json.dumps(verdicts["lies_in_a_cache"]["counterexample"]["instance"]))
    assert treecvrp.solve(treecvrp.read(path)).lower_bound == 2


@pytest.mark.parametrize(("function", "reason"), DOUBTFUL)
def test_what_a_search_cannot_vouch_for(function, reason):
    assert reason in doubt(function, "f")


def test_our_own_functions_raise_no_doubt():
    assert [doubt(function, "f") for function in (serve, *STEPS.values())] == [None] * 17


def test_reals_in_place_of_floats_confirm_nothing():
    code = """
from crosshair.statespace import context_statespace
from crosshair.tracers import NoTracing
from treecvrp_proofs.engines.symbolic import explore

def harness(w):
    if w.integer() < 5 and not capped:
        capped.append(w)
        with NoTracing():
            context_statespace().cap_result_at_unknown()
    w.pick(range(4))

capped = []
print(explore(harness, 20).status)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["unknown"]


def test_the_call_leaves_the_callers_contracts_on():
    verdicts = prove(SAMPLES, only="direct")
    assert verdicts
    assert repr(verdicts).startswith("direct is 1-approximate: confirmed\n  scope: leaf=LEAF; ")
    assert_contracts_live()


def test_every_rule_that_is_named_is_checked(cli, tmp_path):
    line = "prove", SAMPLES, "--failures", tmp_path, "--json", "--only"
    status, out, _ = cli(*line, "forgets_an_edge", "--only", "direct")
    assert status == 1
    assert [claim["rule"] for claim in json.loads(out)["claims"]] == ["direct", "forgets_an_edge"]
    assert "no rule is called" in cli(*line, "absent", "--only", "direct").err


def test_a_process_that_dies_settles_nothing(cli, tmp_path):
    path = tmp_path / "rules.py"
    path.write_text(f"{HEAD}import os\nsafe(leaf=LEAF)(lambda leaf: os._exit(0))")
    status, out, _ = cli("prove", path, "--json")
    (claim,) = json.loads(out)["claims"]
    assert (status, claim["status"]) == (1, "unknown")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, "No such file"),
        ("def f(:", "line 2: "),
        ("x = 1", "it makes no claim"),
        ("@approximate(4/3, leaf=LEAF)\ndef f(leaf): ...", "line 2: the ratio '1.3"),
        ("@safe(leaf=LEAF)\ndef f(leaves): ...", "line 2: `f` takes `leaves`, which has no shape"),
        ("prove(__file__)", "line 2: prove() would check itself"),
        ("\0", "source code string cannot contain null bytes"),
        ("@approximate\ndef f(leaf): ...", "line 2: give the shapes"),
        ("safe(leaf=LEAF)\ndef f(leaf): ...", "line 2: this claim is on no function"),
        ("@safe(leaf=LEAF)\ndef f(leaf): ...\ndef f(leaf): ...", "`f` is claimed at line 2, but"),
    ],
)
def test_a_bad_file(cli, tmp_path, source, message):
    path = tmp_path / "rules.py"
    if source is not None:
        path.write_text(HEAD + source)
    status, out, err = cli("prove", path)
    assert (status, out) == (2, "")
    assert err.startswith(f"error: {path}: {message}")


@pytest.mark.parametrize("ratio", ["sqrt2", "three-chain", "2-1/Q", "3-2/Q"])
def test_the_named_ratios_are_ratios(ratio):
    approximate(ratio, leaf=LEAF)(lambda leaf: None)
    assert why_no_ratio(MADE.pop()) is None


def test_a_file_imports_its_own_neighbour(tmp_path, monkeypatch):
    for folder, result in (("old", "leaf._replace()"), ("new", "()")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "mine.py").write_text(f"def rule(leaf): return {result}")
    monkeypatch.syspath_prepend(tmp_path / "old")
    path = tmp_path / "new" / "claims.py"
    path.write_text(f"{HEAD}import mine\nsafe(leaf=LEAF)(mine.rule)")
    assert prove(path).claims[0].status == "refuted"


def test_no_counterexample_lands_on_the_rules(tmp_path):
    path, text = tmp_path / "f.json", f"{HEAD}@safe(leaf=LEAF)\ndef f(leaf): return ()"
    path.write_text(text)
    with pytest.raises(treecvrp.InputError, match="would overwrite the rules"):
        prove(path, save=tmp_path)
    assert path.read_text() == text


def test_the_report_can_go_beside_the_counterexamples(tmp_path):
    (tmp_path / "rules.py").write_text(f"{HEAD}@safe(leaf=LEAF)\ndef f(leaf): return ()")
    command = [sys.executable, "-m", "treecvrp", "prove", "rules.py", "--json", "--failures", "."]
    for report, status in (("report.json", 1), ("f.json", 2)):
        with (tmp_path / report).open("w") as out:
            assert subprocess.run(command, cwd=tmp_path, stdout=out).returncode == status


def test_the_page_runs_from_a_wheel(root, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=root, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    zipfile.ZipFile(wheel).extractall(site)
    page = (root / "docs" / "prove.md").read_text()
    right, wrong, operation, test = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert len(f"{right}\n\n{wrong}".splitlines()) < 20
    here = f"import treecvrp_proofs as p; assert p.__file__.startswith({str(site)!r})\n"
    (site / "far.py").write_text(f"{right}\n{wrong}{here}")
    (site / "lift.py").write_text(operation)

    def run(*arguments):
        done = subprocess.run(
            [sys.executable, *arguments], cwd=site, capture_output=True, text=True
        )
        assert done.stderr == ""
        return done.returncode, done.stdout

    sessions = re.findall(r"```console\n\$ (.*?)\n(.*?)```", page, re.DOTALL)
    assert len(sessions) == 2
    for (command, printed), status in zip(sessions, (0, 1), strict=True):
        found = run("-m", *shlex.split(command))
        assert (found[0], re.sub(r"\d+\n", "", found[1])) == (status, re.sub(r"\d+\n", "", printed))
    saved = site / "counterexamples"
    picture = root / "docs" / "figures" / "shortest_first.svg"
    assert (saved / picture.name).read_text() == picture.read_text()
    assert run("-c", f"{test}\ntest_lift()") == (0, "")

    # In the saved instance, the page's tour lowers LB by exactly the drop.
    instance = treecvrp.read(saved / "shortest_first.json")
    served = {name: int(n) for n, name in re.findall(r"(\d+) to (v\d)", sessions[1][1])}
    rows = [(v, u, w, d - served.get(v, 0)) for v, u, w, d in instance.rows()]
    rest = treecvrp.Instance.from_rows(rows, instance.capacity)
    fall = treecvrp.solve(instance).lower_bound - treecvrp.solve(rest).lower_bound
    assert f"drop = {fall}\n" in sessions[1][1]
