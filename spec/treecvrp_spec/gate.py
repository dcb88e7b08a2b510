"""What `Instance` does besides `is_valid`: it fixes its fields, and says why it refuses them."""

from collections.abc import KeysView, ValuesView
from numbers import Integral
from typing import Any


class InputError(ValueError):
    """Bad input or usage. The message names the file, the place and the cause."""


def as_tuple(column: Any, name: str) -> tuple[Any, ...]:
    """A list or an array is copied, so that its owner cannot change the instance later."""
    kind = type(column)
    items = column.tolist() if hasattr(kind, "tolist") else column
    is_indexed = hasattr(type(items), "__len__") and hasattr(type(items), "__getitem__")
    if not is_indexed or hasattr(items, "keys"):  # a loop over a dict would give its keys
        raise InputError(f"{name} must be a list or a tuple, not {kind.__name__}")
    if hasattr(kind, "keys") and list(column.keys()) != list(range(len(items))):
        raise InputError(f"{name} is a {kind.__name__} whose index is not 0, 1, 2, ...")
    return tuple(items)


def as_int(number: Any) -> Any:
    """NumPy's integers can overflow, so they become Python's. `is_valid` refuses what is left."""
    return int(number) if type(number) is not bool and isinstance(number, Integral) else number


def as_ints(column: Any, name: str) -> tuple[Any, ...]:
    numbers = as_tuple(column, name)
    return numbers if set(map(type, numbers)) == {int} else tuple(map(as_int, numbers))


def as_ids(column: Any) -> tuple[str, ...]:
    """Distinct strings. Any other id stands for its text."""
    ids = as_tuple([*column] if isinstance(column, KeysView | ValuesView) else column, "ids")
    try:
        distinct = set(map(str.__str__, ids))  # one pass, which only strings get through
    except TypeError:
        ids = tuple([name if isinstance(name, str) else str(name) for name in ids])
        distinct = set(map(str.__str__, ids))
    if len(distinct) < len(ids):
        raise InputError(_repeat_in(ids))
    return ids


def need_places(places: object, name: str) -> None:
    if type(places) is not int or places < 0:
        raise InputError(f"{name} must be an int from 0 up")


def _repeat_in(ids: tuple[str, ...]) -> str:
    first: dict[str, int] = {}
    v = next(v for v, name in enumerate(ids) if first.setdefault(name, v) != v)
    return f"ids[{v}] repeats ids[{first[ids[v]]}], {ids[v][:60]!r}"


def why_invalid(instance: Any) -> str:
    """Words for what `is_valid` has refused. Nothing here decides."""
    parent, size = instance.parent, len(instance.ids)
    if size == 0:
        return "there are no vertices"
    for name in ("parent", "length", "demand"):
        column = getattr(instance, name)
        if len(column) != size:
            return f"{name} has {len(column)} entries, but there are {size} ids"
        for v, number in enumerate(column):
            if type(number) is not int:
                return f"{name}[{v}] must be an int, not {type(number).__name__}"
            if number < 0 and (name, v) != ("parent", 0):
                return f"{name}[{v}] is negative"
    if type(instance.capacity) is not int:
        return f"the capacity must be an int, not {type(instance.capacity).__name__}"
    if instance.capacity <= 0:
        return "the capacity is not positive"
    if parent[0] != -1 or instance.length[0] != 0:
        return "vertex 0 is the depot, so parent[0] must be -1 and length[0] must be 0"
    path, v = [0], 1
    while v < size:
        while path and path[-1] != parent[v]:
            path.pop()
        if not path:
            break
        path.append(v)
        v += 1
    return (
        f"the instance is not a tree numbered depth-first: parent[{v}] is neither vertex {v - 1} "
        "nor above it; Instance.from_rows takes rows in any order"
    )
