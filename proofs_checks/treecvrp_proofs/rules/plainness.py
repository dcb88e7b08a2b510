"""Whether exhausting a function's paths says anything about its next call on plain integers.

It does not if the function keeps state, asks the outside world, catches the engine's exceptions,
or uses what the engine models loosely. So we read its bytecode and that of all it refers to, and
accept only what is known to be harmless. This is a guard against mistakes, not a sandbox.
"""

import builtins
import dis
import functools
import itertools
import operator
from collections.abc import Iterator
from fractions import Fraction
from types import CodeType, FunctionType, ModuleType
from typing import Any

from treecvrp.contracts import postconditions, preconditions

_OURS = ("treecvrp_spec", "treecvrp.steps")
_BUILTINS = """abs all any bool dict divmod enumerate filter int isinstance iter len list map
    max min next range reversed slice sorted sum tuple zip"""
_HARMLESS = (
    *(getattr(builtins, name) for name in _BUILTINS.split()),
    *(getattr(itertools, name) for name in ("accumulate", "chain", "combinations", "islice")),
    *(getattr(itertools, name) for name in ("pairwise", "permutations", "product")),
    *(operator.add, operator.sub, operator.mul, operator.itemgetter),
    *(functools.partial, functools.reduce),
)
_STATE = "changes something outside itself"
_SET = "builds a set, whose order the search does not model (use a list)"
_PATTERN = "has a pattern such as `int()`, which the search does not model: use `isinstance`"
_REFUSED = {
    "PUSH_EXC_INFO": "has a `try` or a `with`, which could hide a failure of the search",
    "IMPORT_NAME": "imports while it runs (import at the top of the file)",
    "LOAD_BUILD_CLASS": "defines a class",
    "BUILD_SET": _SET,
    **dict.fromkeys(("STORE_GLOBAL", "DELETE_GLOBAL", "STORE_ATTR", "DELETE_ATTR"), _STATE),
}
_ATTRIBUTES = ("LOAD_ATTR", "LOAD_METHOD")
_INSIDES = ("__", "gi_", "f_")
_Use = tuple[str, Any]
"""How a message would name the use of a value, and the value."""


def doubt(function: Any, name: str) -> str | None:
    """The first reason not to trust a search of this function, if there is one."""
    waiting: list[_Use] = [(f"`{name}` is", function)]
    seen: dict[int, Any] = {}
    for use, value in waiting:
        if id(value) in seen:
            continue
        seen[id(value)] = value
        if isinstance(value, _Refusal):
            return use
        parts = _parts(use, value)
        if parts is None:
            if isinstance(value, float):
                return f"{use} a float: compare integers by cross-multiplying"
            if isinstance(value, list | dict | set):
                return f"{use} a {type(value).__name__} that outlives the call (use a tuple)"
            return f"{use} something that is not known to be exact and free of state"
        waiting.extend(parts)
    return None


class _Refusal:
    """In place of a value: the use itself is the reason."""


def _parts(use: str, value: Any) -> list[_Use] | None:
    """What a value's harmlessness rests on. None if it is not known to be harmless."""
    kind = type(value)
    if value is None or kind in (int, bool, str, range, Fraction):
        return []
    if any(value is known for known in _HARMLESS):
        return []
    if kind in (tuple, frozenset) or (isinstance(value, tuple) and _is_ours(kind.__module__)):
        return [(use, item) for item in value]
    if kind is functools.partial:
        return [(use, part) for part in (value.func, *value.args, *value.keywords.values())]
    if isinstance(value, type):
        is_error = issubclass(value, Exception) and value.__module__ == "builtins"
        return [] if is_error or _is_ours(value.__module__) else None
    if kind is not FunctionType:
        return None
    module = value.__globals__.get("__name__", "")
    if module == "icontract._checkers" and hasattr(value, "__preconditions__"):
        contracts = [*preconditions(value), *postconditions(value)]
        contracts += getattr(value, "__postcondition_snapshots__", [])
        conditions = [getattr(c, "condition", None) or c.capture for c in contracts]
        return [(use, part) for part in (value.__wrapped__, *conditions)]
    return [] if _is_ours(module) else list(_uses(value))


def _is_ours(module: str) -> bool:
    return any(f"{module}.".startswith(f"{ours}.") for ours in _OURS)


def _uses(function: FunctionType) -> Iterator[_Use]:
    name, top = f"`{function.__name__.strip('<>')}`", function.__code__
    for value in (*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()):
        yield f"{name} has a default that is", value
    for key, value in vars(function).items():
        yield f"{name} has the attribute `{key}`, which is", value
    for key, cell in zip(top.co_freevars, function.__closure__ or (), strict=True):
        yield f"{name} uses `{key}`, which is", cell.cell_contents
    codes = [top]
    for code in codes:
        codes.extend(const for const in code.co_consts if isinstance(const, CodeType))
        steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
        line, value = code.co_firstlineno, None
        for i, step in enumerate(steps):
            line = (step.positions and step.positions.lineno) or line
            at = f"{name}, at line {line},"
            if reason := _refused(step, steps[i - 1], top.co_freevars):
                yield f"{at} {reason}", _Refusal()
            elif step.opname == "MATCH_CLASS":  # two steps back, its class was loaded
                is_global = steps[i - 2].opname in ("LOAD_GLOBAL", *_ATTRIBUTES)
                if not (is_global and isinstance(value, type) and issubclass(value, tuple | list)):
                    yield f"{at} {_PATTERN}", _Refusal()
            elif step.opname == "LOAD_CONST" and not isinstance(step.argval, CodeType):
                yield f"{at} uses", step.argval
            elif step.opname == "LOAD_GLOBAL":
                words, value = _resolved(function, steps[i:])
                yield f"{at} uses `{words}`, which is", value


def _refused(
    step: dis.Instruction, previous: dis.Instruction, outer: tuple[str, ...]
) -> str | None:
    if step.opname in ("STORE_DEREF", "DELETE_DEREF") and step.argval in outer:
        return _STATE
    if step.opname == "BINARY_OP" and step.argrepr in ("/", "/="):
        return "divides with `/`, which gives a float: use `//`, or cross-multiply"
    if step.opname == "IS_OP" and (previous.opname, previous.argval) != ("LOAD_CONST", None):
        return "uses `is`, which the search does not model on integers: compare names with `==`"
    if step.opname in _ATTRIBUTES and step.argval.startswith(_INSIDES):
        return f"reads `{step.argval}`, which the search does not model"
    return _REFUSED.get(step.opname)


def _resolved(function: FunctionType, steps: list[dis.Instruction]) -> _Use:
    """A global, followed through the attributes of modules. A missing one fails when it runs."""
    words = steps[0].argval
    value = function.__globals__.get(words, getattr(builtins, words, None))
    for step in steps[1:]:
        if not isinstance(value, ModuleType) or step.opname not in _ATTRIBUTES:
            break
        words, value = f"{words}.{step.argval}", getattr(value, step.argval, None)
    return words, value
