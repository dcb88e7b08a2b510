"""The glue that is not translated. Each function's text is pinned, so no edit goes unseen.

Before you change a digest, read the function against "What is pinned" in docs/translator.md.
"""

import ast
import hashlib
from collections.abc import Iterator

from treecvrp_proofs.kernel.translator.definitions import check_code, check_function
from treecvrp_proofs.kernel.translator.program import Program
from treecvrp_proofs.kernel.translator.sources import Global, Module, is_docstring
from treecvrp_proofs.kernel.translator.variables import number_locals

PINS = {
    "treecvrp.contracts:_contract": "316accc717123ed6",
    "treecvrp.contracts:require": "a7d0781b5eac1cc1",
    "treecvrp.contracts:ensure": "22e704cbd4480767",
    "treecvrp.contracts:assert_contracts_live": "24dd9e8dc47f2282",
    "treecvrp.schedules.run:Run.__init__": "8eb464f7d3b6fe4f",
    "treecvrp.schedules.run:Run._step": "82eb0c840e37fd1f",
    "treecvrp.schedules.becker:no_progress": "d3d75df77b89b723",
    "treecvrp.schedules.becker:approximate": "b82adb6dd5e716b5",
    "treecvrp.solution:Solution.checked": "4876761b8e04cbef",
}
SOLVER = "treecvrp.schedules.becker.find_routes"
_UNSEEN = ("annotation", "returns", "type_comment", "kind", "simple")


def check_glue(program: Program) -> None:
    for place, pinned in PINS.items():
        home, _, path = place.partition(":")
        name, _, method = path.partition(".")
        found = program.find(f"{home}.{name}")
        module, node = found.module, _method(found, method) if method else _function(found)
        if (digest := _digest(module, node, program.read_as_wiring)) != pinned:
            module.refuse(node, f"pinned glue has changed: review it, then pin {digest} in pins.py")

    table, module, line = program.find("treecvrp.schedules.becker.SCHEDULES")
    if type(table) is not dict or (table.get("sweep"),) != program.find(SOLVER).live.__defaults__:
        module.refuse(line or module.tree, '"sweep" is not the schedule that is translated')


def _function(found: Global) -> ast.FunctionDef:
    live, module, node = found
    if not isinstance(node, ast.FunctionDef):
        module.refuse(node or module.tree, "pinned glue must be a function")
    check_function(module, node, live)
    return node


def _method(found: Global, name: str) -> ast.FunctionDef:
    live, module, node = found
    if not isinstance(node, ast.ClassDef) or live.__bases__ != (object,):
        module.refuse(node or module.tree, "pinned glue must be in a class without a base")
    methods = {line.name: line for line in node.body if isinstance(line, ast.FunctionDef)}
    for special in methods:
        if special.startswith("__") and special not in (name, "__init__", "__repr__"):
            module.refuse(methods[special], "a special method could change what the glue builds")
    if name not in methods:
        module.refuse(node, f"the pinned method `{name}` is gone")
    method = vars(live).get(name)
    check_code(module, methods[name], method.__func__ if type(method) is classmethod else method)
    return methods[name]


def _digest(module: Module, function: ast.FunctionDef, translated: list[ast.AST]) -> str:
    """Blind to comments, docstrings, annotations, locals' names and the `translated` parts."""
    numbers = number_locals(function)
    arguments = function.args
    optional = arguments.args[len(arguments.args) - len(arguments.defaults) :]
    watched = [part for line in function.decorator_list for part in ast.walk(line)]
    named = (*optional, *arguments.kwonlyargs, *watched)  # these are passed by keyword
    by_keyword = [part.arg for part in named if isinstance(part, ast.arg)]

    def words(part: object) -> Iterator[object]:
        if isinstance(part, list):
            kept = [item for item in part if not is_docstring(item) and item not in translated]
            yield from ([*words(item)] for item in kept)
        elif not isinstance(part, ast.AST):
            yield part
        elif isinstance(part, ast.Name) and part not in numbers:
            yield _identity(module.resolve(part.id, part))
        elif part not in translated:
            yield type(part).__name__
            for field, value in sorted(ast.iter_fields(part)):
                if part in numbers and field in ("id", "arg", "name"):
                    yield numbers[part]
                elif field not in _UNSEEN and value not in (None, []):  # the same in any Python 3
                    yield field, [*words(value)]

    text = [by_keyword, [*words(function)]]
    return hashlib.sha256(repr(text).encode()).hexdigest()[:16]


def _identity(found: Global) -> object:
    """Where a global comes from and, as it is built by position, a class's first fields."""
    live, module, node = found
    if node is None:
        return live.__name__
    fields = getattr(live, "_fields", None) or list(getattr(live, "__dataclass_fields__", ()))[:3]
    name = getattr(node, "name", None) or next(
        part.id for part in ast.walk(node) if isinstance(part, ast.Name)
    )
    return module.name, name, fields
