"""What a global name means: read from the text, and held against the imported object."""

import ast
import builtins
import importlib
import sys
from collections.abc import Iterator
from pathlib import Path
from types import BuiltinFunctionType, CodeType
from typing import Any, NamedTuple, NoReturn

_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_NOT_NOTES = (ast.NamedExpr, ast.Yield, ast.YieldFrom)
"""Even in an annotation that is never evaluated, these make a local or a generator."""


class Refusal(Exception):
    """The sources do something that the translation does not model."""

    def __init__(self, file: str, line: int, function: str, cause: str) -> None:
        super().__init__(f"{file}:{line}: in {function}: {cause}")
        self.file, self.line, self.function, self.cause = file, line, function, cause


def refuse_at(file: str, module: str, tree: ast.Module, node: ast.AST, cause: str) -> NoReturn:
    line = getattr(node, "lineno", 1)
    around = [
        scope.name
        for scope in ast.walk(tree)
        if isinstance(scope, _SCOPES) and _first_line(scope) <= line <= (scope.end_lineno or 0)
    ]
    raise Refusal(file, line, ".".join([module, *around]), cause)


class Global(NamedTuple):
    """The object that a name is bound to, and the statement that made it, if that is ours."""

    live: Any
    module: "Module"
    node: ast.stmt | None


class Module:
    """One imported module and its text. `loaded` is shared by all modules of a translation."""

    def __init__(self, name: str, loaded: dict[str, "Module"]) -> None:
        self.name, self.live, self._loaded = name, importlib.import_module(name), loaded
        self.file = str(self.live.__file__)
        text = Path(self.file).read_bytes()
        self.tree = _without_notes(ast.parse(text, self.file))
        self._code = compile(text, self.file, "exec", dont_inherit=True)
        self.used: set[str] = set()
        self._declared_global: dict[str, ast.AST] = {}
        loaded[name] = self
        for node in ast.walk(self.tree):
            if isinstance(node, ast.Global):
                self._declared_global |= dict.fromkeys(node.names, node)
            if isinstance(node, ast.alias) and node.name == "*":
                self.refuse(node, "a star import hides which names are bound")

    def other(self, name: str) -> "Module":
        return self._loaded.get(name) or Module(name, self._loaded)

    def refuse(self, node: ast.AST, cause: str) -> NoReturn:
        refuse_at(self.file, self.name, self.tree, node, cause)

    def resolve(self, name: str, use: ast.AST) -> Global:
        """Follow `name` to its one definition, which no statement may replace or make optional."""
        self.used.add(name)
        if name in self._declared_global:
            self.refuse(self._declared_global[name], f"`{name}` can be rebound as the program runs")
        if not (places := bindings(self.tree, name)):
            return self._builtin(name, use)
        top, node = places[-1]
        if len(places) > 1:
            self.refuse(node, f"`{name}` is bound more than once")
        if name not in vars(self.live) or name.startswith("__"):
            self.refuse(node, f"`{name}` is private, or missing from the imported module")
        live = vars(self.live)[name]
        match top, node:
            case ast.FunctionDef() | ast.ClassDef(), _ if top is node:
                return Global(live, self, top)
            case ast.Assign(targets=[target]), _ if target is node:
                return Global(live, self, top)
            case ast.Import(), ast.alias(name=origin):
                found = Global(sys.modules.get(origin), self, None)
            case ast.ImportFrom(module=str(origin), level=0), ast.alias(name=original):
                found = self._imported(origin, original, node)
            case _:
                self.refuse(node, f"`{name}` is not bound by a plain statement of the module")
        if found.live is not live:
            self.refuse(node, f"`{name}` is no longer what this line imports")
        return found

    def _imported(self, origin: str, name: str, use: ast.AST) -> Global:
        has_text = str(getattr(sys.modules[origin], "__file__", "")).endswith(".py")
        if origin.partition(".")[0] in sys.stdlib_module_names or not has_text:
            return Global(getattr(sys.modules[origin], name), self, None)
        home, submodule = self.other(origin), sys.modules.get(f"{origin}.{name}")
        if submodule and (home is self or not bindings(home.tree, name)):
            return Global(submodule, self, None)
        return home.resolve(name, use)

    def _builtin(self, name: str, use: ast.AST) -> Global:
        live = getattr(builtins, name, None)
        is_genuine = getattr(live, "__name__", None) == name and (
            (type(live) is BuiltinFunctionType and live.__self__ is builtins)
            or (type(live) is type and live.__module__ == "builtins")
        )
        if name in vars(self.live) or not is_genuine:
            self.refuse(use, f"`{name}` is neither defined in the text nor Python's own builtin")
        return Global(live, self, None)

    def code_of(self, node: ast.FunctionDef | ast.Lambda) -> CodeType:
        """What the text of a function compiles to. A lambda must be the first on its line."""
        place = getattr(node, "name", "<lambda>"), _first_line(node)
        return next(c for c in _codes(self._code) if (c.co_name, c.co_firstlineno) == place)

    def literal(self, node: ast.expr | None, live: object, place: ast.AST) -> object:
        """The value of a literal, which the imported object must still have."""
        try:
            value = ast.literal_eval(node or "")
        except (ValueError, SyntaxError):
            self.refuse(place, "a constant or default must be a literal")
        if not _same(value, live):
            self.refuse(place, "the imported value differs from the text")
        return value


def _same(value: object, live: object) -> bool:
    """Equal, with the same types: True is not 1."""
    if type(value) is tuple and type(live) is tuple:
        return len(value) == len(live) and all(map(_same, value, live))
    return type(value) is type(live) and value == live


def bindings(scope: ast.Module | ast.ClassDef, name: str) -> list[tuple[ast.stmt, ast.AST]]:
    """Each statement that binds or deletes `name`, with the place in it that does."""
    return [(top, node) for top in scope.body for node in _bindings(top, name)]


def _bindings(node: ast.AST, name: str) -> Iterator[ast.AST]:
    if isinstance(node, ast.Name):
        bound = None if isinstance(node.ctx, ast.Load) else node.id
    elif isinstance(node, ast.alias):
        bound = node.asname or node.name.partition(".")[0]
    else:
        bound = getattr(node, "name", None)  # def, class, except, and patterns
    if bound == name:
        yield node
    if not isinstance(node, (*_SCOPES, ast.comprehension)):
        for child in ast.iter_child_nodes(node):
            yield from _bindings(child, name)


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _first_line(node: ast.stmt | ast.Lambda) -> int:
    return min([node.lineno, *(int(line.lineno) for line in getattr(node, "decorator_list", []))])


def _without_notes(tree: ast.Module) -> ast.Module:
    """Drop docstrings, `pass`, and the annotations of assignments other than a class's fields."""
    for node in ast.walk(tree):
        for field in ("body", "orelse", "finalbody"):
            if isinstance(lines := getattr(node, field, None), list):
                lines[:] = [bare for line in lines if (bare := _bare(line, node))]
    return tree


def _bare(line: ast.stmt, parent: ast.AST) -> ast.stmt | None:
    match line:
        case ast.Pass() | ast.Expr(value=ast.Constant()):
            return None
        case ast.AnnAssign(value=ast.expr() as value) if not isinstance(parent, ast.ClassDef):
            if not any(isinstance(part, _NOT_NOTES) for part in ast.walk(line.annotation)):
                return ast.copy_location(ast.Assign([line.target], value), line)
    return line
