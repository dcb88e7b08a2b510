"""Mutation testing: `python proofs_checks/mutate.py [PART OF A PATH ...]`. See docs/mutation.md.

pytest collects once. Each mutant is then a fork of that process, in which one function's code is
replaced, so no source file changes and decorators stay in place. That is why this is not mutmut,
which skips decorated functions, and so every step.
"""

import argparse
import ast
import builtins
import gc
import importlib
import json
import os
import pickle
import resource
import signal
import sys
import tempfile
import time
import tomllib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import takewhile
from pathlib import Path
from types import CodeType, FrameType, FunctionType
from typing import Any, NamedTuple

import hypothesis
import pytest

ROOT = Path(__file__).resolve().parent.parent
EXPLAINED = ROOT / "proofs_checks" / "survivors.toml"
MEMORY = 2 << 30
ANY_LINE = ("", 0)

SPEC, IMPL = "spec/treecvrp_spec/", "impl/treecvrp/"
GROUPS = [
    (
        [IMPL + "instance", IMPL + "decimals", SPEC + "instance", SPEC + "gate"],
        ["verdicts/test_building", "spec/test_gate"],
    ),
    (
        [SPEC + "checker", SPEC + "scaling", IMPL + "checking", IMPL + "solution"],
        ["verdicts/test_judging", "spec/test_checker", "spec/test_scaling"],
    ),
    (
        [SPEC + name for name in ("bound_certificate", "bound_work", "configuration", "heavy")]
        + [IMPL + "bounds/result"],
        ["verdicts/test_bounding"],
    ),
    (
        [f"{SPEC}replay/{name}" for name in ("__init__", "text", "operations", "tours")],
        ["verdicts/test_replaying", "released/test_released_replay"],
    ),
    (
        [SPEC + "replay/state", SPEC + "replay/sums"],
        ["verdicts/test_replaying", "released/test_released_replay", "spec/test_replay_tree"],
    ),
    (
        [f"{IMPL}oracle/{name}" for name in ("certificate", "confirmation", "pools", "deliveries")],
        ["verdicts/test_replaying", "oracle/test_confirmation", "oracle/test_deliveries"],
    ),
    (
        [f"{IMPL}cli/commands/{name}" for name in ("solve", "check", "replay", "bound")]
        + [IMPL + "reports/summary"],
        ["verdicts/test_printing"],
    ),
    (
        [f"{IMPL}steps/{n}" for n in ("working", "normalise", "operations", "lemmas", "chains")],
        ["verdicts/test_definitions", "steps/test_steps"],
    ),
    (
        [SPEC + name for name in ("tree", "safety", "structure", "toursets")],
        ["verdicts/test_definitions", "spec/test_spec", "steps/test_steps"],
    ),
]
"""Modules, and the test files that must kill their mutants. Few files keep a survivor cheap."""

OPERATORS: dict[type, str] = {
    ast.Add: "Sub", ast.Sub: "Add", ast.Mult: "Add", ast.FloorDiv: "Mult", ast.Mod: "FloorDiv",
    ast.Pow: "Mult", ast.Lt: "LtE", ast.LtE: "Lt", ast.Gt: "GtE", ast.GtE: "Gt", ast.Eq: "NotEq",
    ast.NotEq: "Eq", ast.Is: "IsNot", ast.IsNot: "Is", ast.In: "NotIn", ast.NotIn: "In",
}  # fmt: skip
PAIRS = [
    ("min", "max"),
    ("any", "all"),
    ("cost", "lower_bound"),
    ("cost", "bound"),
    ("length", "demand"),
    ("first", "second"),
    ("left", "right"),
    ("host", "guest"),
    ("one", "other"),
    ("v1", "v3"),
    ("user_length", "user_amount"),
    ("length_places", "demand_places"),
]
"""Names that are easily taken for each other."""
TWINS = [*PAIRS, *((b, a) for a, b in PAIRS)]
WRAPPERS = {"abs", "int", "plain", "reversed", "sorted", "user_amount", "user_length"}


class Mutant(NamedTuple):
    name: str
    """Has no line number, so that it outlives edits elsewhere."""
    path: Path
    top: ast.stmt
    """The function, or its class."""
    holder: ast.AST
    old: ast.AST
    new: ast.AST
    lines: range
    is_wording: bool


def edited(node: ast.AST, **fields: Any) -> ast.AST:
    return type(node)(**(dict(ast.iter_fields(node)) | fields))


def twin_of(operator: ast.AST) -> Any:
    return getattr(ast, OPERATORS[type(operator)])()


def called(node: ast.Call) -> str:
    return ast.unparse(node.func).rpartition(".")[2]


def comparisons(node: ast.Compare) -> Iterator[ast.AST]:
    sides = [node.left, *node.comparators]
    for i, operator in enumerate(node.ops):
        others = [twin_of(operator)]
        # Next to a literal, the literal's own mutants move the boundary.
        if not any(isinstance(side, ast.Constant) for side in sides[i : i + 2]):
            if isinstance(operator, ast.Eq):
                others += [ast.LtE(), ast.GtE()]
            elif isinstance(operator, ast.NotEq):
                others += [ast.Lt(), ast.Gt()]
            elif isinstance(operator, ast.Lt | ast.LtE | ast.Gt | ast.GtE):
                sign = ast.Add() if isinstance(operator, ast.LtE | ast.Gt) else ast.Sub()
                moved = [*node.comparators]
                moved[i] = ast.BinOp(moved[i], sign, ast.Constant(1))
                yield edited(node, comparators=moved)
        for other in others:
            yield edited(node, ops=[*node.ops[:i], other, *node.ops[i + 1 :]])


def changes(node: ast.AST, holder: ast.AST, known: set[str]) -> Iterator[ast.AST]:
    """What may stand in the place of this node. `known` are the names that it could use."""
    if isinstance(holder, ast.If | ast.IfExp) and node is holder.test:
        yield from (ast.Constant(True), ast.Constant(False))
    if isinstance(holder, ast.comprehension) and node in holder.ifs:
        yield ast.Constant(True)
    match node:
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Constant(value=str(value)):
            yield ast.Constant(f"X{value}X")
        case ast.Compare():
            yield from comparisons(node)
        case ast.BoolOp(values=values):
            for i in range(len(values)):
                rest = values[:i] + values[i + 1 :]
                yield edited(node, values=rest) if rest[1:] else rest[0]
        case ast.UnaryOp(op=ast.Not() | ast.USub()):
            yield node.operand
        case ast.BinOp() | ast.AugAssign() if type(node.op) in OPERATORS:
            yield edited(node, op=twin_of(node.op))
            if isinstance(node, ast.AugAssign):
                yield ast.Assign([node.target], node.value, lineno=node.lineno)
            elif isinstance(node.op, ast.Add | ast.Sub):
                if not isinstance(node.right, ast.Constant):
                    yield node.left
                if isinstance(node.op, ast.Add):
                    yield node.right
        case ast.Name(id=name, ctx=ast.Load()):
            yield from (edited(node, id=b) for a, b in TWINS if a == name and b in known)
        case ast.Attribute(attr=name, ctx=ast.Load()):
            yield from (edited(node, attr=b) for a, b in TWINS if a == name and b != "bound")
        case ast.Call():
            if called(node) in WRAPPERS and node.args:
                yield node.args[0]
            for keyword in node.keywords if called(node) != "zip" else ():
                yield edited(node, keywords=[k for k in node.keywords if k is not keyword])
        case ast.Expr() | ast.Delete() | ast.Break() | ast.Continue() | ast.Return(value=None):
            yield ast.Pass()
        case ast.Assign(targets=[ast.Attribute() | ast.Subscript() | ast.Tuple()]):
            yield ast.Pass()


def parts_of(node: ast.AST) -> list[ast.AST]:
    """Not signatures, decorators, annotations, docstrings, assertions or `zip`'s strictness."""
    match node:
        case ast.FunctionDef():
            return [*node.body[ast.get_docstring(node) is not None :]]
        case ast.AnnAssign():
            return [node.value] if node.value else []
        case ast.Assert() | ast.keyword(arg="strict"):
            return []
    return list(ast.iter_child_nodes(node))


def is_message(node: ast.AST, holder: ast.AST) -> bool:
    """Whether this is the whole text of an error, a warning or a rejection."""
    return (
        isinstance(holder, ast.Call)
        and called(holder) in ("need", "warn", "InputError", "Rejected", "ValueError")
        and holder.args[-1:] == [node]
    )


def swap(holder: ast.AST, old: ast.AST, new: ast.AST) -> None:
    for field, value in ast.iter_fields(holder):
        if value is old:
            setattr(holder, field, new)
        elif isinstance(value, list):
            value[:] = [new if item is old else item for item in value]


def shared_start(one: list[str], other: list[str]) -> int:
    return len(list(takewhile(bool, map(str.__eq__, one, other))))


def difference(context: ast.AST, holder: ast.AST, old: ast.AST, new: ast.AST) -> str:
    """The words that change, as {old => new}, between a few that do not."""
    before = ast.unparse(context).split()
    swap(holder, old, new)
    after = ast.unparse(new if context is old else context).split()
    swap(holder, new, old)
    start = shared_start(before, after)
    end = shared_start(before[start:][::-1], after[start:][::-1])
    was, now = (" ".join(words[start : len(words) - end])[:70] for words in (before, after))
    change = f"{{{was} => {now}}}"
    return " ".join([*before[:start][-3:], change, *before[len(before) - end :][:2]])


def mutants_of(path: Path) -> Iterator[Mutant]:
    seen: Counter[str] = Counter()

    def below(top: ast.stmt, title: str, known: set[str], trail: list[ast.AST]) -> Iterator[Mutant]:
        holder = trail[-1]
        for node in parts_of(holder):
            statement = next(n for n in [node, *trail[::-1]] if isinstance(n, ast.stmt))
            for new in changes(node, holder, known):
                name = f"{title}: {difference(statement, holder, node, new)}"
                seen[name] += 1
                name += f" #{seen[name]}" if seen[name] > 1 else ""
                lines = range(statement.lineno, getattr(node, "end_lineno", 0) + 1)
                text = (holder, trail[-2]) if isinstance(holder, ast.JoinedStr) else (node, holder)
                is_wording = isinstance(node, ast.Constant) and is_message(*text)
                yield Mutant(name, path, top, holder, node, new, lines, is_wording)
            yield from below(top, title, known, [*trail, node])

    for top in ast.parse(path.read_text()).body:
        for function in top.body if isinstance(top, ast.ClassDef) else [top]:
            if isinstance(function, ast.FunctionDef):
                used = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
                title = f"{module_of(path)} {function.name}"
                yield from below(top, title, used | set(dir(builtins)), [function])


def module_of(path: Path) -> str:
    return ".".join(path.relative_to(ROOT).with_suffix("").parts[1:]).removesuffix(".__init__")


def plant(mutant: Mutant, functions: list[FunctionType]) -> None:
    # Dead code mentions the names that the change may drop, so that each closure still fits.
    names = [node.id for node in ast.walk(mutant.old) if isinstance(node, ast.Name)]
    names += [f"({n.target.id} := 0)" for n in ast.walk(mutant.old) if isinstance(n, ast.NamedExpr)]
    for node in ast.walk(mutant.top):
        if isinstance(node, ast.FunctionDef) and mutant.old in ast.walk(node):
            node.body += ast.parse(f"if False: [{', '.join(names)}]").body
    swap(mutant.holder, mutant.old, ast.copy_location(mutant.new, mutant.old))
    module = ast.fix_missing_locations(ast.Module([mutant.top], []))
    codes = [compile(module, mutant.path, "exec")]
    for code in codes:
        codes += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
    by_place = {(code.co_qualname, code.co_firstlineno): code for code in codes}
    for function in functions:
        old = function.__code__
        new = by_place.get((old.co_qualname, old.co_firstlineno))
        if new and old.co_name != "<lambda>":
            function.__code__ = new


def forked(work: Callable[..., Any], *arguments: Any) -> Any:
    """The result of the work, done in a child; None if that runs out of time."""
    source, sink = os.pipe()
    if (child := os.fork()) == 0:
        try:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            with open(sink, "wb") as pipe:
                pickle.dump(work(*arguments), pipe)
            os._exit(0)
        except BaseException as error:
            print(repr(error), file=sys.__stderr__)
        finally:
            os._exit(1)
    os.close(sink)
    with open(source, "rb") as pipe:
        answer = pipe.read()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status == -signal.SIGPROF:
        return None
    if status != 0:  # a fault of this tool must not count as a kill
        raise RuntimeError(f"a child process ended with status {status}")
    return pickle.loads(answer)


def passes(test: pytest.Item) -> bool:
    """pytest's own protocol would spend longer on a report of the failure than on the test."""
    hooks = test.ihook
    phases: dict[Any, Callable[[], None]] = {
        "setup": lambda: hooks.pytest_runtest_setup(item=test),
        "call": lambda: hooks.pytest_runtest_call(item=test),
        "teardown": lambda: hooks.pytest_runtest_teardown(item=test, nextitem=None),
    }
    for phase, action in phases.items():
        if (call := pytest.CallInfo.from_call(action, phase)).excinfo:
            return False
        hooks.pytest_runtest_makereport(item=test, call=call)
    return True


def traced(test: pytest.Item, paths: set[str]) -> tuple[float, set[tuple[str, int]]]:
    """The test's CPU time and the lines that it reaches, with no mutant."""
    lines = set()

    def trace(frame: FrameType, *_: Any) -> Any:
        if frame.f_code.co_filename not in paths:
            return None
        lines.add((frame.f_code.co_filename, frame.f_lineno))
        return trace

    def notice(event: str, _: Any) -> None:
        if event == "sys.settrace":  # the test's own tracer hides lines, so it may reach any
            lines.add(ANY_LINE)

    sys.settrace(trace)
    sys.addaudithook(notice)
    if not passes(test):
        raise RuntimeError(f"{test.nodeid} fails with no mutant")
    return time.process_time(), lines


def first_to_fail(
    mutant: Mutant, functions: list[FunctionType], tests: list[tuple[pytest.Item, float]]
) -> str:
    plant(mutant, functions)
    for test, seconds in tests:
        signal.setitimer(signal.ITIMER_PROF, 0.3 + 2 * seconds)
        if not passes(test):
            return test.nodeid
    return ""


class Run:
    """A pytest plugin, which runs the mutants instead of the tests."""

    def __init__(self, groups: list[tuple[list[Path], list[Path]]], known: dict[str, str]) -> None:
        self.groups, self.known = groups, known
        self.outcomes: dict[str, str] = {}

    def pytest_sessionstart(self) -> None:
        phases = [hypothesis.Phase.explicit, hypothesis.Phase.generate]  # no time for shrinking
        hypothesis.settings.register_profile("mutants", hypothesis.settings(), phases=phases)
        hypothesis.settings.load_profile("mutants")

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            raise RuntimeError("the tests could not be collected")
        for paths, _ in self.groups:
            for path in paths:
                if importlib.import_module(module_of(path)).__file__ != str(path):
                    raise RuntimeError(f"{module_of(path)} is installed from another folder")
        functions = defaultdict(list)
        for thing in gc.get_objects():
            if type(thing) is FunctionType:
                functions[thing.__code__.co_filename].append(thing)
        gc.freeze()
        for paths, files in self.groups:
            tests = [test for test in session.items if test.path in files]
            traces = {test: forked(traced, test, set(map(str, paths))) for test in tests}
            if not forked(lambda tests: all(map(passes, tests[::-1])), tests):
                raise RuntimeError("with no mutant, the tests fail in another order")
            for path in paths:
                self.try_module(path, functions[str(path)], traces)
        return True

    def try_module(self, path: Path, functions: list[FunctionType], traces: dict[Any, Any]) -> None:
        last_kill: dict[str, int] = defaultdict(int)
        for turn, mutant in enumerate(mutants_of(path), 1):
            if mutant.is_wording or mutant.name in self.known:
                outcome = "wording" if mutant.is_wording else self.known[mutant.name]
            else:
                lines = {ANY_LINE, *((str(path), line) for line in mutant.lines)}
                tests = [(test, cpu) for test, (cpu, reached) in traces.items() if lines & reached]
                # Neighbours tend to fail the same test. After the last killers, the quickest.
                tests.sort(key=lambda pair: (-last_kill[pair[0].nodeid], pair[1]))
                killer = forked(first_to_fail, mutant, functions, tests)
                last_kill[killer] = turn
                outcome = "timed out" if killer is None else "killed" if killer else "survived"
            self.outcomes[mutant.name] = outcome
        print(f"{module_of(path)}: done", file=sys.__stderr__)


def report(outcomes: dict[str, str]) -> bool:
    """Print the figures, and say whether the survivors are exactly the explained ones."""
    entries = tomllib.loads(EXPLAINED.read_text()).get("survivors", [])
    kinds = {name: entry["kind"] for entry in entries for name in entry["mutants"]}
    rows: dict[str, Counter[str]] = defaultdict(Counter)
    for name, outcome in outcomes.items():
        column = kinds.get(name, "unexplained") if outcome == "survived" else outcome
        rows[name.split()[0]][column] += 1
    columns = ["killed", "timed out", "wording", *sorted(set(kinds.values())), "unexplained"]
    print("| Module | Mutants", *columns, sep=" | ", end=" |\n")
    for module, row in [*rows.items(), ("All", sum(rows.values(), Counter[str]()))]:
        print(f"| {module}", row.total(), *(row[c] for c in columns), sep=" | ", end=" |\n")
    survivors = [name for name, outcome in outcomes.items() if outcome == "survived"]
    faults = [f"unexplained: {name}" for name in survivors if name not in kinds]
    faults += [f"stale: {n}" for n in kinds if n.split()[0] in rows and n not in survivors]
    print(*faults, sep="\n")
    return not faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="mutate the modules whose path has one of these")
    parser.add_argument("--resume", type=Path, help="keep outcomes here; retry only survivors")
    options = parser.parse_args()
    saved = options.resume.resolve() if options.resume else None
    earlier = json.loads(saved.read_text()) if saved and saved.exists() else {}
    groups = []
    for modules, tests in GROUPS:
        if chosen := [m for m in modules if any(part in m for part in options.only or [""])]:
            groups.append(
                ([ROOT / f"{m}.py" for m in chosen], [ROOT / f"tests/{t}.py" for t in tests])
            )
    if not groups:
        parser.error("no module has such a path")
    run = Run(groups, {name: was for name, was in earlier.items() if was != "survived"})
    files = sorted({str(file) for _, tests in groups for file in tests})
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)  # a mutant may write anywhere that a relative path leads
        quiet = ["-qq", "--assert=plain", "--capture=sys", f"--basetemp={folder}/tests"]
        status = pytest.main([*quiet, *files], plugins=[run])
        os.chdir(ROOT)
    if saved:
        saved.write_text(json.dumps(earlier | run.outcomes, indent=0))
    return 2 if status != pytest.ExitCode.OK else 0 if report(run.outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
