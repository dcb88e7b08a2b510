"""The glue that is not translated. Its text is pinned, so no edit goes unseen.

Before you change a digest, read the edit against "What is pinned" in docs/translator.md.
"""

import ast
import dataclasses
import hashlib
from collections.abc import Iterator

from treecvrp_proofs.kernel.translator.definitions import check_code, check_function
from treecvrp_proofs.kernel.translator.program import Program
from treecvrp_proofs.kernel.translator.sources import Global, Module, bindings
from treecvrp_proofs.kernel.translator.variables import number_locals

PINS = {
    "treecvrp.contracts:_contract": "b95180c19c7f1e1f",
    "treecvrp.contracts:require": "a7d0781b5eac1cc1",
    "treecvrp.contracts:ensure": "22e704cbd4480767",
    "treecvrp.contracts:preconditions": "5d3216e482e076af",
    "treecvrp.contracts:postconditions": "eaa2ef74156dbfda",
    "treecvrp.contracts:positional": "9f249ad79613657e",
    "treecvrp.contracts:assert_contracts_live": "38771438c87e2f86",
    "treecvrp.schedules.run:Run.__init__": "1f9c823e3f403248",
    "treecvrp.schedules.run:Run._step": "c2d2fd78e084abad",
    "treecvrp.schedules.becker:no_progress": "9f04525315edde93",
    "treecvrp.schedules.becker:SCHEDULES": "f8d3ca9294e259b5",
    "treecvrp.schedules.becker:approximate": "b82adb6dd5e716b5",
    "treecvrp.solution:Solution.checked": "4876761b8e04cbef",
    "treecvrp.methods:METHODS": "5ac90ffff1fab775",
    "treecvrp.methods:method_named": "b31cfc7832530630",
    "treecvrp:solve": "83d9cbf45251892f",
    "treecvrp:bound": "307fc5cffbb575e7",
    "treecvrp.bounds.result:Bound.checked": "2717892a39416e97",
    "treecvrp.bounds.result:Bound.from_certificate": "d6c23fec11657529",
    "treecvrp_spec.configuration:outside": "073e9409d1c1866d",
    "treecvrp_spec.configuration:combined_bound": "4fd2fb14e897f16f",
    "treecvrp_spec.bound_certificate:_field": "87be436d5fb2a0e7",
    "treecvrp_spec.bound_certificate:read_certificate": "9b51ba47f4dd8ae7",
}
SOLVER = "treecvrp.schedules.becker.find_routes"
_UNSEEN = ("annotation", "returns", "type_comment", "kind")
_HOOKS = ("__new__", "__init__", "__post_init__", "__setattr__", "__getattribute__")


def check_glue(program: Program) -> None:
    _check_keeps_fields(program.find("treecvrp.solution.Solution"))
    _check_keeps_fields(program.find("treecvrp.bounds.result.Bound"))
    table, module, line = program.find("treecvrp.schedules.becker.SCHEDULES")
    if type(table) is not dict or (table.get("sweep"),) != program.find(SOLVER).live.__defaults__:
        module.refuse(line or module.tree, '"sweep" is not the schedule that is translated')
    named, module, line = program.find("treecvrp.methods.method_named")
    if named(None).function is not program.find("treecvrp.schedules.becker.approximate").live:
        module.refuse(line or module.tree, "the default is not the method that is translated")

    for place, pinned in PINS.items():
        home, _, path = place.partition(":")
        name, _, method = path.partition(".")
        found = program.find(f"{home}.{name}")
        module, node = found.module, _method(found, method) if method else _statement(found)
        if (digest := _digest(module, node, program.read_as_wiring)) != pinned:
            module.refuse(node, f"pinned glue has changed: review it, then pin {digest} in pins.py")


def _check_keeps_fields(found: Global) -> None:
    """A plain dataclass, so its first three fields read as they were given."""
    live, module, node = found
    match node:
        case ast.ClassDef(bases=[], keywords=[], decorator_list=[ast.Call(ast.Name(id=name))]) if (
            module.resolve(name, node).live is dataclasses.dataclass
        ):
            fields = [field.name for field in dataclasses.fields(live)[:3]]
            changed = [name for name in _HOOKS if bindings(node, name)]
            changed += [f for f in fields if f in vars(live) or len(bindings(node, f)) > 1]
            if changed:
                module.refuse(node, f"`{changed[0]}` could change what the glue builds")
        case _:
            module.refuse(node or module.tree, "expected a dataclass with no base or decorator")


def _statement(found: Global) -> ast.stmt:
    live, module, node = found
    if isinstance(node, ast.FunctionDef):
        check_function(module, node, live)
    return node or module.refuse(module.tree, "pinned glue must be our own")


def _method(found: Global, name: str) -> ast.FunctionDef:
    live, module, node = found
    assert isinstance(node, ast.ClassDef)
    match bindings(node, name):
        case [(ast.FunctionDef() as text, _)]:
            method = vars(live).get(name)
            check_code(module, text, method.__func__ if type(method) is classmethod else method)
            return text
    module.refuse(node, f"the pinned method `{name}` must be defined once")


def _passed_by_keyword(function: ast.FunctionDef) -> list[str]:
    arguments = function.args
    optional = arguments.args[len(arguments.args) - len(arguments.defaults) :]
    watched = [part for line in function.decorator_list for part in ast.walk(line)]
    named = (*optional, *arguments.kwonlyargs, *watched)
    return [part.arg for part in named if isinstance(part, ast.arg)]


def _digest(module: Module, node: ast.stmt, translated: list[ast.AST]) -> str:
    """Blind to comments, docstrings, annotations, locals' names and the `translated` parts."""
    numbers = number_locals(node)
    imported = [part.asname or part.name for part in ast.walk(node) if type(part) is ast.alias]

    def words(part: object) -> Iterator[object]:
        if isinstance(part, list):
            yield from ([*words(item)] for item in part if item not in translated)
        elif not isinstance(part, ast.AST):
            yield part
        elif isinstance(part, ast.Name) and part not in numbers and part.id not in imported:
            yield _identity(module.resolve(part.id, part))
        elif part not in translated:
            yield type(part).__name__
            for field, value in sorted(ast.iter_fields(part)):
                if part in numbers and field in ("id", "arg", "name"):
                    yield numbers[part]
                elif field not in _UNSEEN and value not in (None, []):  # the same in any Python 3
                    yield field, [*words(value)]

    text = [_passed_by_keyword(node) if isinstance(node, ast.FunctionDef) else [], [*words(node)]]
    return hashlib.sha256(repr(text).encode()).hexdigest()[:16]


def _identity(found: Global) -> object:
    """Where a global comes from and, as it is built by position, a class's first fields."""
    live, module, node = found
    if node is None:
        return live.__name__
    fields = getattr(live, "_fields", None) or list(getattr(live, "__dataclass_fields__", ()))[:3]
    name = ast.unparse(node.targets[0]) if isinstance(node, ast.Assign) else vars(node)["name"]
    return module.name, name, fields
