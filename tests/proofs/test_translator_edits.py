"""An edit of the real sources changes the Gallina, or is refused, unless it is only cosmetic."""

import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from in_coq import COQ, call, disagreements, needs_coq

import treecvrp
import treecvrp_spec
from treecvrp import families
from treecvrp.schedules.becker import find_routes, no_progress
from treecvrp_proofs.kernel.translator import Refusal, pins, translate

PROVED = (COQ / "Generated.v").read_text()
RUN, BECKER = "treecvrp/schedules/run.py", "treecvrp/schedules/becker.py"
METHODS, BOUND = "treecvrp/methods.py", "treecvrp/bounds/result.py"
SOLUTION, STEPS = "treecvrp/solution.py", "treecvrp/steps/__init__.py"
CHAINS, CONTRACTS = "treecvrp/steps/chains.py", "treecvrp/contracts.py"
GATED, GATE = "treecvrp_spec/instance.py", "treecvrp_spec/gate.py"
INSTANCE, TEXT = "treecvrp/instance.py", "treecvrp_spec/replay/text.py"


@pytest.fixture
def sources(tmp_path):
    for package in (treecvrp, treecvrp_spec):
        shutil.copytree(Path(package.__file__).parent, tmp_path / package.__name__)
    return tmp_path


def translated(sources):
    command = [sys.executable, "-m", "treecvrp_proofs.kernel.translator"]
    path = os.pathsep.join([str(sources), os.environ.get("PYTHONPATH", "")])
    environment = os.environ | {"PYTHONPATH": path}
    return subprocess.run(command, env=environment, capture_output=True, text=True, cwd=sources)


def edit(sources, file, old, new):
    text = (sources / file).read_text()
    assert old in text
    (sources / file).write_text(text.replace(old, new, 1))


def test_the_sources_translate_to_what_was_last_proved():
    is_current = translate().gallina == PROVED
    assert is_current, "the behaviour may have changed: see docs/translator.md, After an edit"


def test_every_generated_function_has_an_origin():
    gallina, origins = translate()
    assert set(re.findall(r"^Definition (py_\w+)", gallina, re.MULTILINE)) == set(origins)
    assert origins["py_sweep_loop1"] == "treecvrp.schedules.sweep.sweep"
    assert origins["py_Metric_fork"] == "treecvrp_spec.instance.Metric.fork"


class Cosmetics(ast.NodeTransformer):
    """Renames these locals and parameters, and rewrites docstrings and annotations."""

    NAMES = frozenset(
        {"run", "pile", "self", "leaf", "v", "u", "function", "room", "stock", "load"}
    )

    def __init__(self, defined):
        self.renamed = {name: f"z{name[::-1]}" for name in self.NAMES - defined}

    def visit_Name(self, node):
        return ast.Name(self.renamed.get(node.id, node.id), node.ctx)

    def visit_arg(self, node):
        return ast.arg(self.renamed.get(node.arg, node.arg))

    def visit_FunctionDef(self, node):
        node.returns = ast.Constant("anything")
        body = [ast.Pass()]
        for line in node.body:
            if isinstance(line, ast.Assign) and not isinstance(line.targets[0], ast.Tuple):
                line = ast.AnnAssign(line.targets[0], ast.Constant("anything"), line.value, 1)
            elif isinstance(line, ast.AnnAssign):
                line = ast.Assign([line.target], line.value, lineno=0)
            body += [line, ast.Expr(ast.Constant("Another docstring."))]
        node.body = body
        return self.generic_visit(node)


def test_cosmetic_edits_change_nothing(sources):
    folders = ("treecvrp/schedules", "treecvrp/steps", "treecvrp_spec")
    files = [file for folder in folders for file in (sources / folder).glob("*.py")]
    glue = [sources / f"treecvrp/{name}.py" for name in ("api", "contracts", "solution")]
    for file in (*files, *glue):
        tree = ast.parse(file.read_text())
        defined = {node.name for node in ast.walk(tree) if hasattr(node, "name")}
        imports = [line for line in tree.body if isinstance(line, ast.Import | ast.ImportFrom)]
        tree.body = imports[::-1] + [line for line in tree.body if line not in imports]
        file.write_text(ast.unparse(Cosmetics(defined).visit(tree)))
    assert "def admit(znur, zelip," in (sources / "treecvrp/schedules/sweep.py").read_text()
    done = translated(sources)
    assert (done.stderr, done.stdout == PROVED) == ("", True)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        (RUN, "result, TourSet):", "result, TourSet) and len(result.tours) <= 20:"),
        (RUN, "_step(lemmas.three_leaves_far)", "_step(lemmas.three_leaves_near)"),
        (BECKER, "len(instance.ids)", "len(instance.ids) - 1"),
        ("treecvrp/schedules/sweep.py", "((), None)", "((), ())"),
        ("treecvrp/steps/normalise.py", "can_peel(leaf, capacity)", "can_peel(leaf, capacity + 1)"),
        (CHAINS, "is_long_chain(chain, depth, capacity)", "is_long_chain(chain, 0, capacity)"),
        ("treecvrp_spec/tree.py", "depth >= 0", "depth > 0"),
        ("treecvrp_spec/heavy.py", "length[v] * vehicles", "length[v] * (vehicles + 1)"),
        ("treecvrp_spec/checker.py", "load > capacity", "load > capacity + 1"),
        ("treecvrp_spec/checker.py", "verdict.cost > cost", "verdict.cost > cost + 1"),
        ("treecvrp_spec/instance.py", "3 * cost <= 4 * bound", "100 * cost <= 134 * bound"),
    ],
)
def test_a_change_of_behaviour_changes_the_gallina(sources, file, old, new):
    edit(sources, file, old, new)
    done = translated(sources)
    assert (done.returncode, done.stdout == PROVED) == (0, False)


@needs_coq
def test_a_precondition_of_the_cascade_alone_stops_both_lemmas_that_call_it(sources):
    edit(sources, CHAINS, "def cascade(", "@require(lambda: False, 'never')\ndef cascade(")
    cases = []
    for instance, rule in (
        (families.long_chain(3), "root_chain"),
        (families.sibling_chains(3), "sibling_chains"),
    ):
        arguments = instance, True, False, no_progress
        counts = find_routes(*arguments)[1].counts
        assert counts[rule] == counts["root_chain"] + counts["sibling_chains"] == 1
        cases.append((call(find_routes, arguments), "@None val"))
    assert disagreements(sources, translated(sources).stdout, cases) == []


PINNED = "pinned glue has changed"
NEW = "pinned glue now reaches this"
ROW = 'Method("mine", "2", partition),'
PATCH = "may replace what is translated"
IF_ASKED = "import os\nif os.environ.get('TREECVRP_FAST'):\n    "
CHECKED = "    @classmethod\n"
A_RUN = "Run(1, 1, contracts=contracts)"
WRAPPED = "import functools\n@functools.wraps(operations.group)\ndef variant(): ...\n"
INIT_ONLY = "__import__('dataclasses').InitVar[int]"
WRAPPED_BY_NAME = "from functools import wraps as like\n@like(wrapped=operations.group)\n"
WRAPPED_BY_NAME += "def variant(): ...\n"
NEVER = "@ensure(lambda: False, 'never')\n"


@pytest.mark.parametrize(
    ("file", "old", "new", "where", "cause"),
    [
        (RUN, "count(first_name)", "count(first_name, 0)", "Run.__init__", PINNED),
        (RUN, "tour_sets.append(result)", "steps.append(result)", "Run._step", PINNED),
        (RUN, "result, TourSet):", "result, TourSet) and counts[rule] < 9:", "apply", "only on"),
        (RUN, "cascade, part_of_another=True", "cascade", "Run.__init__", "expected"),
        (RUN, "_step(chains.cascade,", "_step(lemmas.short_chain,", "Run.__init__", "own default"),
        (
            RUN,
            "partial(self._step(chains.root_chain), cascade=cascade)",
            "self._step(chains.root_chain)",
            "Run.__init__",
            "must be given too",
        ),
        (RUN, "counts[rule] += 1", "counts[rule] += 2", "Run._step", PINNED),
        (CONTRACTS, "enabled=True", "enabled=bool(fact)", "_contract", PINNED),
        (
            CONTRACTS,
            "for contract in group]",
            "for contract in group[1:]]",
            "preconditions",
            PINNED,
        ),
        (CHAINS, "def start_climb(", f"{NEVER}def start_climb(", "cascade", "could raise"),
        (BECKER, "def find_routes(", f"{NEVER}def find_routes(", "find_routes", "only a step"),
        (BECKER, "def approximate(", f"{NEVER}def approximate(", "approximate", PINNED),
        (RUN, "self.hang =", "self.steps =", "Run", "set twice"),
        (STEPS, "    normalise.peel,\n", "", "Run.__init__", "not in STEPS"),
        (STEPS, "    chains.cascade,\n", "", "Run.__init__", "not in STEPS"),
        (
            BECKER,
            "    run = Run(",
            f"    trial = {A_RUN}\n    run = Run(",
            "find_routes",
            "one run",
        ),
        (
            "treecvrp_spec/checker.py",
            "is_within_bound(verdict: Verdict",
            "is_within_bound(verdict: Verdict, thirds: int = 4",
            "is_within_bound",
            "would use this default",
        ),
        (
            "treecvrp_spec/toursets.py",
            "\nclass Tour(",
            "import icontract\nclass Tour(",
            "toursets",
            "contracts come from",
        ),
        (STEPS, "class Step(", f"{WRAPPED}class Step(", "variant", PATCH),
        (STEPS, "class Step(", f"{WRAPPED_BY_NAME}class Step(", "variant", PATCH),
        (BECKER, "        routes,\n", "        routes[:999],\n", "approximate", PINNED),
        (BECKER, "is_within_bound(result.verdict)", "True", "approximate", PINNED),
        (BECKER, "import is_feasible,", "import judge as is_feasible,", "approximate", PINNED),
        (GATED, "if not is_valid(instance):", "if not depths(instance):", "admit", PINNED),
        (GATED, "object) -> None:\n        admit(self)", "object):\n        0", "\\w+", PINNED),
        (GATED, "def __setstate__", "def __getattr__", "__getattr__", "no methods"),
        (
            "treecvrp/__init__.py",
            "bound, solve",
            "bound as solve, solve as bound",
            "bound",
            "another name",
        ),
        (GATE, "return tuple(items)", "return items", "as_tuple", PINNED),
        (GATED, "length_places: int", f"length_places: {INIT_ONLY}", "Instance", "plain field"),
        (BOUND, "pieces: Sequence[Piece]", f"pieces: {INIT_ONLY}", "Bound", "plain field"),
        (BOUND, CHECKED, f"    def pieces(self): ...\n{CHECKED}", "Bound", "defined once"),
        (GATE, "len(distinct) < len(ids)", "False", "as_ids", PINNED),
        (INSTANCE, "repr=False)", "init=False)", "Instance", PINNED),
        (INSTANCE, CHECKED, f"    def __setstate__(self, _): ...\n{CHECKED}", "__setstate__", NEW),
        (TEXT, "if not holds:", "if holds is None:", "need", PINNED),
        (TEXT, "if key in record:", "if False:", "_without_repeats", PINNED),
        (TEXT, "_MAX_DIGITS = 2000", "_MAX_DIGITS = 20", "text", PINNED),
        (TEXT, "Rejected(Exception)", "Rejected(SystemExit)", "Rejected", PINNED),
        (
            TEXT,
            "Name = str",
            f"import treecvrp_spec.gate as gate\n{IF_ASKED}gate.as_ids = id\nName = str",
            "text",
            PATCH,
        ),
        (
            "treecvrp/api.py",
            "        yield\n",
            "        yield\n    except Exception: ...\n",
            "_collector_paused",
            PINNED,
        ),
        (
            "treecvrp/contracts.py",
            "list(function.__postconditions__)",
            "[]",
            "postconditions",
            PINNED,
        ),
        ("treecvrp_spec/scaling.py", "parts * instance.capacity", "parts * 99", "finer", PINNED),
        (
            "treecvrp/oracle/confirmation.py",
            "or not confirms",
            "and not confirms",
            "confirmed",
            PINNED,
        ),
        (
            METHODS,
            "METHODS = (\n",
            f"METHODS = (\n    {ROW.replace('partition', 'approximate')}\n",
            "methods",
            PINNED,
        ),
        (BECKER, '"sweep": sweep', '"sweep": paper', "becker", "not the schedule"),
        (BECKER, '"sweep": sweep', '"sweep": paper if not Route else sweep', "becker", PINNED),
        (BECKER, "paper}\n", f"paper}}\n{IF_ASKED}SCHEDULES['sweep'] = paper\n", "becker", PATCH),
        (BECKER, "contracts=contracts,", "contracts=True,", "find_routes", "second parameter"),
        (STEPS, "_ALL: ", f"{IF_ASKED}lemmas = chains\n_ALL: ", "steps", "bound more than once"),
        (
            CHAINS,
            "def cascade(chain: Branch, depth: int, capacity: int",
            "def cascade(chain: Branch, depth: int, capacity: int, part=start_climb",
            "Run.__init__",
            "must be given too",
        ),
        ("treecvrp/api.py", '"schedule": schedule', '"schedule": "paper"', "solve", PINNED),
        (METHODS, '"progress", "record")', '"record")', "methods", PINNED),
        (METHODS, "(None, method.name)", "(None, 'becker')", "method_named", PINNED),
        ("treecvrp/api.py", "unsplittable: bool = False", "unsplittable=True", "solve", PINNED),
        (METHODS, "import approximate", "import find_routes as approximate", "\\w+", "default is"),
        (BOUND, "prices, pieces), prices", "prices, pieces) + 2, prices", "checked", PINNED),
        (
            "treecvrp_spec/configuration.py",
            "rest + sum",
            "rest + 2 + sum",
            "combined_bound",
            PINNED,
        ),
        (SOLUTION, "judge(instance, routes)", "judge(instance, [])", "checked", PINNED),
        (SOLUTION, CHECKED, f"    def __init__(self): ...\n{CHECKED}", "Solution", "`__init__`"),
        (SOLUTION, CHECKED, f"    __post_init__ = print\n{CHECKED}", "Solution", "`__post_init__`"),
        (
            SOLUTION,
            "verdict: Verdict\n",
            "verdict: Verdict\n    if False: routes = 0\n",
            "Solution",
            "`routes`",
        ),
        (
            SOLUTION,
            "class Solution",
            "@(lambda c: c)\nclass Solution",
            "Solution",
            "no base or decorator",
        ),
        (
            CONTRACTS,
            "return checked",
            "return checked or function",
            "_contract",
            PINNED,
        ),
        (
            "treecvrp/instance.py",
            "    @classmethod\n",
            "    def __getattribute__(self, name):\n        return 0\n\n    @classmethod\n",
            "Instance",
            "overrides `__getattribute__`",
        ),
    ],
)
def test_a_change_of_the_glue_is_refused(sources, file, old, new, where, cause):
    edit(sources, file, old, new)
    done = translated(sources)
    assert (done.returncode, done.stdout) == (1, "")
    assert re.fullmatch(
        rf"cannot translate .*\.py:\d+: in \S*\.{where}: .*{cause}.*\n", done.stderr
    )


def test_what_no_theorem_uses_asks_for_no_digest(sources):
    edit(sources, METHODS, "_SEARCH = (", "def mine(instance): ...\n_SEARCH = (")
    edit(sources, METHODS, '    Method("itp"', '    Method("mine", "9", mine),\n    Method("itp"')
    edit(sources, METHODS, '"bundles", "2"', '"bundles", "3"')
    edit(sources, METHODS, "unknown method", "no such method")
    edit(sources, GATE, "there are no vertices", "it is empty")
    edit(sources, SOLUTION, CHECKED, f"    def longest(self): ...\n{CHECKED}")
    edit(sources, "treecvrp/api.py", "_HINT_ITERATIONS = 2000", "_HINT_ITERATIONS = 3000")
    edit(sources, "treecvrp_spec/configuration.py", "MAX_UNITS = 1000", "MAX_UNITS = 999")
    done = translated(sources)
    assert (done.stderr, done.stdout == PROVED) == ("", True)


def test_a_callee_with_no_pin_is_refused(monkeypatch):
    monkeypatch.delitem(pins.PINS, "treecvrp_spec.replay.text:need")
    with pytest.raises(Refusal, match=f"need: {NEW}"):
        translate()


def test_a_pin_that_nothing_reaches_is_refused(monkeypatch):
    monkeypatch.setitem(pins.PINS, "treecvrp_spec.replay.text:list_in", "0")
    with pytest.raises(Refusal, match='list_in" is no longer reached'):
        translate()
