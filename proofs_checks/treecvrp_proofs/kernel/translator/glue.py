"""All the Python that some entries can reach and that is not translated, and a digest of each."""

import ast
import contextlib
import copy
import dataclasses
import hashlib
from collections.abc import Collection, Iterable, Iterator
from types import ModuleType
from typing import NamedTuple

from treecvrp_proofs.kernel.translator.definitions import check_code, check_function
from treecvrp_proofs.kernel.translator.program import Program
from treecvrp_proofs.kernel.translator.sources import Global, Module, bindings
from treecvrp_proofs.kernel.translator.variables import number_locals

_UNSEEN = ("annotation", "returns", "type_comment", "kind")


class Part(NamedTuple):
    """A function, a constant, a method, or a class without its methods."""

    module: Module
    node: ast.stmt


def reached(
    program: Program, entries: Iterable[str], left_out: Collection[str], unread: list[ast.AST]
) -> dict[str, Part]:
    """By `module:name`. The search enters nothing that is `left_out`, and no `unread` syntax.

    An entry is a dotted name, or `dotted.Class:method`. A class brings its special methods, and
    each method whose name is used as any attribute.
    """
    parts: dict[str, Part] = {}
    classes: dict[str, Global] = {}
    attributes: set[str] = set()
    waiting: list[Global] = []
    for entry in entries:
        dotted, _, method = entry.partition(":")
        _, module, node = found = program.find(dotted)
        if not node or _name(node) != dotted.rpartition(".")[2]:
            module.refuse(node or module.tree, f"{dotted} stands for something of another name")
        waiting.append(found)
        attributes.add(method)

    def add(place: str, module: Module, node: ast.stmt) -> None:
        parts[place], local = Part(module, node), _locals(node)
        for piece in _evaluated(node, unread):
            match piece:
                case ast.ImportFrom(module=str(origin), names=names, level=0) if _is_ours(origin):
                    wanted = [n.name for n in names if f"{origin}:{n.name}" not in left_out]
                    waiting.extend(program.find(f"{origin}.{name}") for name in wanted)
                case ast.Import() | ast.ImportFrom():
                    module.refuse(piece, "this import must stand at the top of the file")
                case ast.Attribute(attr=name):
                    attributes.add(name)
                case ast.Name(id=name, ctx=ast.Load()) if piece not in local:
                    found = module.resolve(name, piece)
                    if isinstance(found.live, ModuleType) and _is_ours(found.live.__name__):
                        module.refuse(piece, "pinned glue must import what it uses by name")
                    waiting.append(found)

    while waiting:
        live, module, node = found = waiting.pop()
        if node and (place := f"{module.name}:{_name(node)}") not in (*parts, *left_out):
            if isinstance(node, ast.ClassDef):
                classes[place] = found
                _check_fields(module, node, live)
                add(place, module, _without_methods(node))
            elif not program.is_translated(node):
                if isinstance(node, ast.FunctionDef):
                    _check_function(module, node, live)
                add(place, module, node)
        while not waiting and (methods := _methods(program, classes, attributes, parts)):
            for place, part in methods.items():
                add(place, *part)
    return parts


def _is_ours(module: str) -> bool:
    return module.startswith("treecvrp")


def _name(node: ast.stmt) -> str:
    return ast.unparse(node.targets[0]) if isinstance(node, ast.Assign) else vars(node)["name"]


def _locals(node: ast.stmt) -> set[ast.AST]:
    """The mentions of a local, or of a name that the function imports for itself."""
    imported = [part.asname or part.name for part in ast.walk(node) if type(part) is ast.alias]
    names = (part for part in ast.walk(node) if isinstance(part, ast.Name))
    return {*number_locals(node), *(name for name in names if name.id in imported)}


def _evaluated(node: ast.AST, unread: list[ast.AST]) -> Iterator[ast.AST]:
    """All but annotations and the words of an error, which is raised whatever they are."""
    yield node
    is_error = isinstance(node, ast.Raise) and isinstance(node.exc, ast.Call)
    notes = [getattr(node, field, None) for field in _UNSEEN]
    for child in [vars(node)["exc"].func] if is_error else ast.iter_child_nodes(node):
        if child not in notes and child not in unread:
            yield from _evaluated(child, unread)


def _without_methods(node: ast.ClassDef) -> ast.ClassDef:
    shell = copy.copy(node)
    shell.body = [line for line in node.body if not isinstance(line, ast.FunctionDef)]
    return shell


def _check_fields(module: Module, node: ast.ClassDef, live: type) -> None:
    """No digest sees an annotation, but `InitVar`, `ClassVar` and `KW_ONLY` change a dataclass."""
    if dataclasses.is_dataclass(live):
        stored = {field.name for field in dataclasses.fields(live) if not field.kw_only}
        for line in node.body:
            if isinstance(line, ast.AnnAssign):
                name = ast.unparse(line.target)
                if name not in stored or len(bindings(node, name)) > 1:
                    module.refuse(line, f"`{name}` must be a plain field, defined once")


def _check_function(module: Module, node: ast.FunctionDef, live: object) -> None:
    match node.decorator_list:
        case [ast.Name(id=name)] if module.resolve(name, node).live is contextlib.contextmanager:
            check_code(module, node, getattr(live, "__wrapped__", None))
        case _:
            check_function(module, node, live)


def _methods(
    program: Program, classes: dict[str, Global], attributes: set[str], known: Collection[str]
) -> dict[str, Part]:
    found = {}
    for owner, (live, module, node) in classes.items():
        assert isinstance(node, ast.ClassDef)
        for text in node.body:
            if not isinstance(text, ast.FunctionDef) or program.is_translated(text):
                continue
            is_special = text.name.startswith("__") and text.name != "__repr__"
            if (is_special or text.name in attributes) and f"{owner}.{text.name}" not in known:
                if len(bindings(node, text.name)) > 1:
                    module.refuse(text, f"the pinned method `{text.name}` must be defined once")
                method = vars(live).get(text.name)
                check_code(module, text, method.__func__ if type(method) is classmethod else method)
                found[f"{owner}.{text.name}"] = Part(module, text)
    return found


def _passed_by_keyword(function: ast.FunctionDef) -> list[str]:
    arguments = function.args
    optional = arguments.args[len(arguments.args) - len(arguments.defaults) :]
    watched = [part for line in function.decorator_list for part in ast.walk(line)]
    named = (*optional, *arguments.kwonlyargs, *watched)
    return [part.arg for part in named if isinstance(part, ast.arg)]


def digest(module: Module, node: ast.stmt, unread: list[ast.AST]) -> str:
    """Blind to comments, docstrings, annotations, locals' names and the `unread` syntax."""
    numbers, local = number_locals(node), _locals(node)

    def words(part: object) -> Iterator[object]:
        if isinstance(part, list):
            yield from ([*words(item)] for item in part if item not in unread)
        elif not isinstance(part, ast.AST):
            yield part
        elif isinstance(part, ast.Name) and part not in local and type(part.ctx) is ast.Load:
            yield _identity(module.resolve(part.id, part))
        elif isinstance(part, ast.JoinedStr):  # some versions of Python add empty strings
            yield "f", [*words([v for v in part.values if getattr(v, "value", None) != ""])]
        elif part not in unread:
            yield type(part).__name__
            for field, value in sorted(ast.iter_fields(part)):
                if part in numbers and field in ("id", "arg", "name"):
                    yield numbers[part]
                elif field not in _UNSEEN and value not in (None, []):  # the same in any Python 3
                    yield field, [*words(value)]

    text = [_passed_by_keyword(node) if isinstance(node, ast.FunctionDef) else [], [*words(node)]]
    return hashlib.sha256(repr(text).encode()).hexdigest()[:16]


def _identity(found: Global) -> object:
    """Where a global comes from."""
    return (found.module.name, _name(found.node)) if found.node else found.live.__name__
