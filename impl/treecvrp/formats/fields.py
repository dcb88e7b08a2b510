"""What columns, attributes and keys may be called, and the warning for those that are not used."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from treecvrp.errors import InputError, quoted, warn

Vocabulary = Mapping[str, Sequence[str]]
"""Names for each field, in tiers. A later tier counts only if nothing has an earlier name."""

COLUMNS: Vocabulary = {
    "node": ("node", "id nodeid vertex vertexid child childid", "name nodename label bus customer"),
    "parent": ("parent", "parentid parentnode parentname predecessor pred upstream"),
    "length": ("length", "len distance dist edgelength branchlength", "weight cost"),
    "demand": ("demand", "demands load quantity qty", "amount"),
    "from": ("from", "source src fromnode frombus node1 bus1", "u start tail"),
    "to": ("to", "target dst destination tonode tobus node2 bus2", "v end head"),
    "tour": ("tour", "route"),
    "count": ("count", "vehicles"),
    "amount": ("amount", "quantity qty load"),
}

_UNIT = re.compile(r"[(\[].*|[ _](?:m|km|ft|mi|kg|t|w|kw)$", re.DOTALL)
_SHOWN = 200


class Unclear(NamedTuple):
    """Stands for a value that cannot be read, and is refused if it is needed."""

    cause: str


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def key_of(name: str) -> str:
    """Without case, spaces, punctuation and unit."""
    return _letters(_UNIT.sub("", name.strip().casefold()))


def places_of(tiers: Sequence[str], keys: Sequence[str]) -> list[int]:
    """Where the keys of the first tier that occurs are."""
    for tier in map(str.split, tiers):
        if places := [i for i, key in enumerate(keys) if key in tier]:
            return places
    return []


def spelled(*fields: str) -> Vocabulary:
    """Fields that have no other names."""
    return {field: (key_of(field),) for field in fields}


def is_called(field: str, name: str) -> bool:
    return bool(places_of(COLUMNS[field], [key_of(name)]))


def warn_unused(what: str, names: Collection[object]) -> None:
    if names:
        more = f" and {len(names) - _SHOWN:,} more" * (len(names) > _SHOWN)
        warn(f"{what} not used: {', '.join(map(quoted, list(names)[:_SHOWN]))}{more}")


def pick(
    owners: Sequence[Mapping[Any, Any]],
    wanted: Vocabulary,
    what: str,
    quiet: Iterable[str] = (),
    units: bool = True,
    replaced: Collection[str] = (),
) -> dict[str, list[Any]]:
    """Each field's value in each owner, or None. Other names are warned of, except `quiet` ones.

    Without `units`, a name that carries one is another name. A field that an option has
    `replaced` has no values, and only its plainest name is passed over in silence.
    """
    present = dict.fromkeys(chain.from_iterable(owners))
    names = [name for name in present if isinstance(name, str)]
    keys, used, columns = list(map(key_of if units else _letters, names)), set(quiet), {}
    for field, tiers in wanted.items():
        if field in replaced:
            used.update(names[i] for i in places_of([field], keys))
            columns[field] = [None] * len(owners)
            continue
        rivals = [names[i] for i in places_of(tiers, keys)]
        chosen = _one_field(field, rivals, owners) if len(rivals) > 1 else rivals
        used.update(chosen)
        columns[field] = column = _column(chosen or [field], owners)
        if Unclear in map(type, column):
            raise InputError(next(value.cause for value in column if type(value) is Unclear))
        synonyms = " ".join(tiers).split()
        passed = [
            n for n, key in zip(names, keys, strict=True) if key in synonyms and n not in used
        ]
        if passed:
            warn(f"the {field} is taken from {quoted(chosen[0])}, not from {quoted(passed[0])}")
    warn_unused(what, [name for name in present if name not in used])
    return columns


def values_of(field: str, rivals: list[str], owners: Sequence[Mapping[Any, Any]]) -> list[Any]:
    """What `pick` would take from these names, with no warning."""
    return _column(_one_field(field, rivals, owners), owners)


def _column(names: list[str], owners: Sequence[Mapping[Any, Any]]) -> list[Any]:
    column = [owner.get(names[0]) for owner in owners]
    for name in names[1:]:
        column = [owner.get(name, value) for owner, value in zip(owners, column, strict=True)]
    return column


def _one_field(field: str, rivals: list[str], owners: Sequence[Mapping[Any, Any]]) -> list[str]:
    """`Demand` here and `demand` there are one field; `length_m` and `length_km` are two."""
    plain = [name for name in rivals if name == key_of(name)]
    first = field if field in rivals else plain[0] if len(plain) == 1 else None
    alike = [name for name in rivals if _letters(name) == _letters(first or rivals[0])]
    clash = any(sum(name in owner for name in alike) > 1 for owner in owners)
    if first is None and (clash or alike != rivals):
        both = " and ".join(map(quoted, rivals[:2]))
        raise InputError(f"{both} could each be the {field}; rename one")
    return [first] if first and clash else alike
