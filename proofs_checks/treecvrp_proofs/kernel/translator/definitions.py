"""Checks that an imported function or class is the one that its text describes."""

import ast
import builtins
import collections
import dataclasses
import inspect
import typing
from itertools import chain, zip_longest
from types import FunctionType
from typing import Any, Literal, NamedTuple

from treecvrp_proofs.kernel.translator.sources import Global, Module

CONTRACTS = "treecvrp.contracts"
_SPEC = "treecvrp_spec."
_HOOKS = ("__getattribute__", "__getattr__")
_GATE = ("__post_init__", "__setstate__", "__init_subclass__")
"""These end before an input reaches translated code. Those of `Instance` are pinned."""
_INERT = {
    *("__module__", "__doc__", "__dict__", "__weakref__", "__annotations__", "__orig_bases__"),
    *("__firstlineno__", "__static_attributes__", "__annotate_func__", "__annotations_cache__"),
    "__classdictcell__",
}
"""What Python itself files in a class, to no effect on its instances."""


class Class(NamedTuple):
    name: str
    kind: Literal["named tuple", "dataclass", "plain"]
    fields: list[str]
    defaults: list[object]
    """Of a named tuple's last fields."""
    methods: dict[str, Global]


def check_function(module: Module, node: ast.FunctionDef, live: Any) -> None:
    """`live` runs this text, in this module, with these defaults, under just these contracts."""
    written = [*lambdas(module, node, "require"), None, *lambdas(module, node, "ensure")]
    if node.decorator_list:
        checker = module.other(CONTRACTS).resolve("icontract", node).live._checkers
        wraps = type(live) is FunctionType and live.__globals__ is vars(checker)
        inner = inspect.getclosurevars(live).nonlocals.get("func") if wraps else None
        if inner is None or inner is not getattr(live, "__wrapped__", None):
            module.refuse(node, "the imported function is not this text under its contracts")
        attached = [*chain(*live.__preconditions__), None, *live.__postconditions__]
        for text, contract in zip_longest(written, attached + live.__postcondition_snapshots__):
            if (
                text
                and contract
                and contract.condition_args == [part.arg for part in text.args.args]
            ):
                check_code(module, text, contract.condition)
            elif text or contract:
                module.refuse(text or node, "the imported contracts differ from the text")
        live = inner
    check_code(module, node, live)


def check_code(module: Module, node: ast.FunctionDef | ast.Lambda, live: Any) -> None:
    """The same for a bare function."""
    is_function = type(live) is FunctionType
    if (
        not is_function
        or live.__code__ != module.code_of(node)
        or live.__globals__ is not vars(module.live)
        or live.__builtins__ is not vars(builtins)
        or live.__name__ != live.__code__.co_name
        # A type parameter could pass for a global. The one cell allowed is that of `super()`.
        or live.__code__.co_freevars not in ((), ("__class__",))
        or vars(live)  # `__wrapped__` would send an unchecked run elsewhere
    ):
        module.refuse(node, "the imported function differs from the text")
    written = [*node.args.defaults, *filter(None, node.args.kw_defaults)]
    defaults = [*(live.__defaults__ or ()), *(live.__kwdefaults__ or {}).values()]
    if len(written) != len(defaults):
        module.refuse(node, "the imported defaults differ from the text")
    for text, default in zip(written, defaults, strict=True):
        if not isinstance(text, ast.Name):
            module.literal(text, default, text)
        elif module.resolve(text.id, text).live is not default:
            module.refuse(text, "the imported defaults differ from the text")


def lambdas(module: Module, function: ast.FunctionDef, kind: str) -> list[ast.Lambda]:
    """The condition of each `require`, or of each `ensure`, in the order in which they run."""
    contracts = [_read(module, function, line) for line in reversed(function.decorator_list)]
    return [condition for own, condition in contracts if own == kind]


def _read(module: Module, function: ast.FunctionDef, decorator: ast.expr) -> tuple[str, ast.Lambda]:
    """A contract may be off, so it must only watch: it may call predicates of the spec alone."""
    match decorator:
        case ast.Call(func=ast.Name(id=name), args=[ast.Lambda() as condition, _], keywords=[]):
            found = module.resolve(name, decorator)
        case _:
            module.refuse(decorator, "unknown decorator")
    kind: str = getattr(found.node, "name", "")
    if found.module.name != CONTRACTS or kind not in ("require", "ensure"):
        module.refuse(decorator, f"unknown decorator: `{name}` is not from {CONTRACTS}")
    operands, parameters = ({part.arg for part in f.args.args} for f in (condition, function))
    if not operands <= {*parameters, *(["result"] if kind == "ensure" else [])}:
        module.refuse(condition, "the contract names a parameter that the function lacks")
    if "result" in parameters or [*ast.iter_child_nodes(condition.args)] != condition.args.args:
        module.refuse(condition, "a contract takes plain parameters, and `result` is reserved")
    for node in ast.walk(condition):
        match node:
            case ast.Name(id=name) if name in parameters and name not in operands:
                module.refuse(node, f"`{name}` is a global here, not the function's parameter")
            case ast.Call(func=ast.Name(id=name)) if name not in operands:
                callee = module.resolve(name, node)
                if callee.live is len or (callee.node and callee.module.name.startswith(_SPEC)):
                    continue
                module.refuse(node, f"a contract calls `{name}`, which may have side effects")
            case ast.Call() | ast.NamedExpr() | ast.comprehension():
                module.refuse(condition, "a contract may have side effects")
    return kind, condition


def read_class(module: Module, node: ast.ClassDef, live: Any) -> Class:
    if type(live) is not type or node.keywords or live.__module__ != module.name:
        module.refuse(node, "the imported class differs from the text, or has a metaclass")
    match node.bases, node.decorator_list:
        case [ast.Name(id=base)], [] if module.resolve(base, node).live is typing.NamedTuple:
            return _named_tuple(module, node, live)
        case [], [ast.Call(func=ast.Name(id=name))] if (
            module.resolve(name, node).live is dataclasses.dataclass
        ):
            return _dataclass(module, node, live)
        case [], []:
            return _plain(module, node, live)
    module.refuse(node, "a class with an unknown base or decorator")


def _fields(
    module: Module, node: ast.ClassDef, methods: tuple[str, ...] = ()
) -> dict[str, ast.expr | None]:
    fields = {}
    for line in node.body:
        if isinstance(line, ast.FunctionDef) and line.name in methods:
            continue
        if not (isinstance(line, ast.AnnAssign) and isinstance(line.target, ast.Name)):
            module.refuse(line, "a named tuple or dataclass may have only fields, and no methods")
        fields[line.target.id] = line.value
    return fields


def _named_tuple(module: Module, node: ast.ClassDef, live: Any) -> Class:
    fields = _fields(module, node)
    fresh: Any = collections.namedtuple(node.name, fields)  # type: ignore[misc]
    written = [default for default in fields.values() if default]
    probe = tuple(range(len(fields)))
    if (
        live.__bases__ != (tuple,)
        or set(vars(live)) - _INERT != set(vars(fresh)) - _INERT
        or getattr(live.__new__, "__code__", None) != fresh.__new__.__code__
        or len(live.__new__.__defaults__ or ()) != len(written)
        or any(type(vars(live)[field]) is not type(vars(fresh)[field]) for field in fields)
        or tuple(getattr(live(*probe), field) for field in fields) != probe
    ):
        module.refuse(node, "the imported class differs from the text")
    pairs = zip(written, live.__new__.__defaults__ or (), strict=True)
    defaults = [module.literal(text, default, text) for text, default in pairs]
    return Class(node.name, "named tuple", list(fields), defaults, {})


def _dataclass(module: Module, node: ast.ClassDef, live: Any) -> Class:
    """It is only ever an input, so all that matters is that its fields read as stored."""
    fields = list(_fields(module, node, _GATE))
    family = [live]
    for member in family:
        family += member.__subclasses__()
        for name in (*fields, *_HOOKS):
            stored = [vars(base).get(name) for base in member.__mro__[:-1]]
            if any(hasattr(value, "__get__") for value in stored):
                module.refuse(node, f"{member.__module__}.{member.__name__} overrides `{name}`")
    if not live.__dataclass_params__.frozen:
        module.refuse(node, "a dataclass must be frozen")
    return Class(node.name, "dataclass", fields, [], {})


def _plain(module: Module, node: ast.ClassDef, live: Any) -> Class:
    """Methods only. The fields are those that `__init__` sets."""
    methods: dict[str, Global] = {}
    for line in node.body:
        if not isinstance(line, ast.FunctionDef) or line.decorator_list or line.name in methods:
            module.refuse(line, "a class may have only undecorated methods, each defined once")
        if line.name.startswith("__") and line.name != "__init__":
            module.refuse(line, "special methods are not modelled")
        check_code(module, line, vars(live).get(line.name))
        methods[line.name] = Global(vars(live)[line.name], module, line)
    if live.__bases__ != (object,) or set(vars(live)) - _INERT != set(methods):
        module.refuse(node, "the imported class differs from the text")
    fields = [
        target.attr
        for line in node.body
        if isinstance(line, ast.FunctionDef) and line.name == "__init__"
        for assignment in line.body
        if isinstance(assignment, ast.Assign)
        and isinstance(target := assignment.targets[0], ast.Attribute)
    ]
    if len({*fields, *methods}) != len(fields) + len(methods):
        module.refuse(node, "a field is set twice, or hides a method")
    if any(field.startswith("__") for field in fields):
        module.refuse(node, "special and private fields are not modelled")
    return Class(node.name, "plain", fields, [], methods)
