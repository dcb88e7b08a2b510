"""A search for code that would replace a translated object later, after it has been compared."""

import ast
import sys
from collections.abc import Collection, Iterator
from pathlib import Path

from treecvrp_proofs.kernel.translator.definitions import CONTRACTS
from treecvrp_proofs.kernel.translator.sources import Module, bindings, refuse_at

_REFLECTION = ("globals", "exec", "eval")
_CHANGES = ("update", "pop", "popitem", "clear", "append", "extend", "insert")
_WRAPPERS = ("wraps", "update_wrapper")


def check_not_patched(modules: Collection[Module]) -> None:
    """Read every file of the modules' packages, whether it has been imported or not."""
    used = {name for module in modules for name in module.used}
    for package in sorted({module.name.partition(".")[0] for module in modules}):
        for folder in map(Path, getattr(sys.modules[package], "__path__", [])):
            for file in sorted(folder.rglob("*.py")):
                tree = ast.parse(file.read_bytes(), file)
                name = ".".join([package, *file.relative_to(folder).with_suffix("").parts])
                for node in ast.walk(tree) if name != CONTRACTS else ():
                    is_import = isinstance(node, ast.Import | ast.ImportFrom)
                    if is_import and "icontract" in ast.unparse(node):
                        refuse_at(str(file), name, tree, node, f"contracts come from {CONTRACTS}")
                for node in _patches(tree, used):
                    cause = f"may replace what is translated: `{ast.unparse(node)}`"
                    refuse_at(str(file), name, tree, node, cause)


def _patches(tree: ast.Module, used: set[str]) -> Iterator[ast.AST]:
    """Changes that start from an import or a global, and go through a name that is used."""
    imports = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.alias):
            imports[node.asname or node.name.partition(".")[0]] = node.name

    def is_used(path: list[str]) -> bool:
        root, *rest = path
        is_named = used & {imports.get(root, root), *rest}
        return bool(is_named and (root in imports or bindings(tree, root)))

    for node in ast.walk(tree):
        match node:
            case ast.Call(func=ast.Name(id=name)) if name in _REFLECTION:
                yield node
                continue
            case ast.Call(func=ast.Name(id="setattr" | "delattr"), args=[owner, *_]):
                path = [*_path(owner), *used]  # the name may be computed
            case ast.Call(func=ast.Attribute(value=owner, attr=name)) if name in _CHANGES:
                path = _path(owner)
            case ast.Call(ast.Call(kind), [owner]) if _path(kind)[-1] in ("require", "ensure"):
                path = [*_path(owner), *used]  # it adds a condition in place
            case ast.Call(kind, given, named) if imports.get(n := _path(kind)[-1], n) in _WRAPPERS:
                # A contract on the wrapper would be added to the original.
                if any(is_used(_path(part)) for part in (*given, *(k.value for k in named))):
                    yield node
                continue
            case ast.AugAssign(target=owner, op=ast.BitOr()):
                path = _path(owner)
            case ast.Attribute() | ast.Subscript() if not isinstance(node.ctx, ast.Load):
                path = _path(node)
            case _:
                continue
        if is_used(path):
            yield node


def _path(node: ast.expr) -> list[str]:
    """`a.b["c"]` is a, b, c."""
    match node:
        case ast.Name(id=name):
            return [name]
        case ast.Attribute(value=owner, attr=name):
            return [*_path(owner), name]
        case ast.Subscript(value=owner, slice=key):
            return [*_path(owner), str(getattr(key, "value", ""))]
        case ast.Call(func=ast.Name(id="vars"), args=[owner]):
            return _path(owner)
    return [""]
