"""Numbers for the local variables, so that nothing depends on their names."""

import ast
import itertools
from collections.abc import Iterator

_COMPREHENSIONS = (ast.GeneratorExp, ast.ListComp, ast.SetComp, ast.DictComp)
_FUNCTIONS = (ast.FunctionDef, ast.Lambda)


def number_locals(function: ast.stmt) -> dict[ast.AST, int]:
    """The number of each mention of a local, by first binding. Globals are left out."""
    numbers: dict[ast.AST, int] = {}
    fresh = itertools.count(1)

    def visit(node: ast.AST, scope: dict[str, int]) -> None:
        if (name := _name(node)) in scope:
            numbers[node] = scope[name]
        outside, inside = _parts(node)
        for child in outside:
            visit(child, scope)
        bound = dict.fromkeys(name for child in inside for name in _bound(child))
        inner = scope | {name: next(fresh) for name in bound}
        for child in inside:
            visit(child, inner)
        for child in getattr(node, "decorator_list", []):
            visit(child, scope)

    visit(function, {})
    return numbers


def _name(node: ast.AST) -> str:
    match node:
        case ast.Name(id=name) | ast.arg(arg=name) | ast.FunctionDef(name=name):
            return name
    return ""


def _parts(node: ast.AST) -> tuple[list[ast.AST], list[ast.AST]]:
    """The children that belong to the surrounding scope, and those in a scope of their own."""
    if isinstance(node, _FUNCTIONS):
        arguments = node.args
        parameters = [part for part in ast.iter_child_nodes(arguments) if type(part) is ast.arg]
        body = node.body if isinstance(node.body, list) else [node.body]
        return [*arguments.defaults, *filter(None, arguments.kw_defaults)], [*parameters, *body]
    if isinstance(node, _COMPREHENSIONS):
        first, *_ = node.generators
        others = [child for child in ast.iter_child_nodes(node) if child is not first]
        return [first.iter], [first.target, *first.ifs, *others]
    annotation = getattr(node, "annotation", None)
    return [child for child in ast.iter_child_nodes(node) if child is not annotation], []


def _bound(node: ast.AST) -> Iterator[str]:
    if _name(node) and not isinstance(getattr(node, "ctx", None), ast.Load):
        yield _name(node)
    for child in _parts(node)[0]:
        yield from _bound(child)
