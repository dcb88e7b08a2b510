"""What is read from `Run`: which attribute is which step, and which results are collected."""

import ast
import functools
import inspect
from types import ModuleType
from typing import NamedTuple

from treecvrp_proofs.kernel.translator.definitions import Class
from treecvrp_proofs.kernel.translator.sources import Global, Module
from treecvrp_proofs.kernel.translator.variables import number_locals

RUN = "treecvrp.schedules.run.Run"
RUN_FIELDS = ["capacity", "", "tour_sets"]
"""As in Runtime.v's VRun. Only `next(run.names)` reaches the gap, and nothing reads the calls."""


class Wiring(NamedTuple):
    module: Module
    steps: dict[str, Global]
    collects: ast.FunctionDef
    """The condition in `_step` under which a result is collected, as a function of it."""
    read: list[ast.AST]
    """The parts of the text that the above account for. The rest is pinned."""


def read_wiring(run: Class) -> Wiring:
    _, module, initialiser = run.methods["__init__"]
    step = run.methods.get("_step", run.methods["__init__"]).node
    assert isinstance(initialiser, ast.FunctionDef) and isinstance(step, ast.FunctionDef)
    reader = _Reader(module, initialiser)
    # The wiring is the end of `__init__`, so all that `_step` uses is set before it.
    lines = initialiser.body
    first = next((i for i, line in enumerate(lines) if reader.calls_step(line)), len(lines))
    for line in lines[first:]:
        reader.read(line)
    collects, test = _collects(module, step)
    return Wiring(module, reader.steps, collects, [*lines[first:], test])


class _Reader:
    def __init__(self, module: Module, initialiser: ast.FunctionDef) -> None:
        self.module, self.variable = module, number_locals(initialiser)
        self.parameters = sum(isinstance(node, ast.arg) for node in self.variable)
        self.steps: dict[str, Global] = {}
        self.parts: dict[str, Global] = {}
        """Steps wrapped as part of another: their results are not collected."""

    def calls_step(self, line: ast.stmt) -> bool:
        return any(getattr(node, "attr", None) == "_step" for node in ast.walk(line))

    def read(self, line: ast.stmt) -> None:
        match line:
            case ast.Assign(targets=[ast.Name() as name], value=value) if (
                self.variable[name] > self.parameters
            ):
                self.parts[name.id] = self._plain(value, ["part_of_another=True"])
            case ast.Assign(targets=[ast.Attribute(value=this, attr=name)], value=value) if (
                self.variable.get(this) == 1 and name not in ("names", *RUN_FIELDS)
            ):
                self.steps[name] = self._step(value)
            case _:
                self.module.refuse(line, "expected only `self.name = self._step(...)` from here")

    def _step(self, node: ast.expr) -> Global:
        """`self._step(f)`, or `partial(self._step(f), name=part)` if that is f's default too."""
        match node:
            case ast.Call(
                func=ast.Name() as function,
                args=[wrapped],
                keywords=[ast.keyword(arg=keyword, value=ast.Name(id=part))],
            ) if self._global(function).live is functools.partial:
                step = self._wrapped(wrapped, [])
                match step.node:
                    case ast.FunctionDef(
                        args=ast.arguments(args=[*_, last], defaults=[ast.Name() as default])
                    ) if last.arg == keyword and part in self.parts:
                        if step.module.resolve(default.id, default) == self.parts[part]:
                            return step
                self.module.refuse(node, "a step may be given only its own default")
        return self._plain(node, [])

    def _plain(self, node: ast.expr, keywords: list[str]) -> Global:
        step = self._wrapped(node, keywords)
        if getattr(inspect.unwrap(step.live), "__defaults__", None):
            self.module.refuse(
                node, "a step's default must be given too, to take its contracts off"
            )
        return step

    def _wrapped(self, node: ast.expr, keywords: list[str]) -> Global:
        match node:
            case ast.Call(
                func=ast.Attribute(value=this, attr="_step"),
                args=[ast.Attribute(value=ast.Name() as home, attr=name)],
            ) if self.variable.get(this) == 1 and [*map(ast.unparse, node.keywords)] == keywords:
                if isinstance(live := self._global(home).live, ModuleType):
                    step = self.module.other(live.__name__).resolve(name, node)
                    if getattr(step.node, "name", "") in self.module.resolve("STEPS", node).live:
                        return step
                    self.module.refuse(node, f"`{name}` is not in STEPS, so it cannot be counted")
        self.module.refuse(node, "expected `self._step(module.function)`")

    def _global(self, name: ast.Name) -> Global:
        if name in self.variable:
            self.module.refuse(name, f"`{name.id}` must be a global")
        return self.module.resolve(name.id, name)


def _collects(module: Module, step: ast.FunctionDef) -> tuple[ast.FunctionDef, ast.expr]:
    """The first `if test: some_list.append(result)`. The pin fixes which list and which result."""
    variable = number_locals(step)
    for node in ast.walk(step):
        match node:
            case ast.If(
                test=test,
                body=[ast.Expr(ast.Call(ast.Attribute(attr="append"), [ast.Name() as result]))],
            ):
                mentioned = {variable[part] for part in ast.walk(test) if part in variable}
                if mentioned - {variable.get(result)}:
                    module.refuse(test, "what is collected may depend only on the result")
                (function,) = ast.parse(f"def collects({result.id}): pass").body
                assert isinstance(function, ast.FunctionDef)
                function.body = [ast.copy_location(ast.Return(test), test)]
                return ast.copy_location(function, test), test
    module.refuse(step, "expected `if ...: tour_sets.append(result)`")
