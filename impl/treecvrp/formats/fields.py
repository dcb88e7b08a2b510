"""What columns, attributes and keys may be called, and the warning for those that are not used."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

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


def demand_names(replaced: bool) -> Vocabulary:
    """If an option replaces the demands, only their plainest name is passed over in silence."""
    return spelled("demand") if replaced else {"demand": COLUMNS["demand"]}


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
) -> dict[str, list[Any]]:
    """Each field's value in each owner, or None. Other names are warned of, except `quiet` ones.

    Without `units`, a name that carries one is another name.
    """
    present = dict.fromkeys(chain.from_iterable(owners))
    names = [name for name in present if isinstance(name, str)]
    keys, used, columns = list(map(key_of if units else _letters, names)), set(quiet), {}
    for field, tiers in wanted.items():
        rivals = [names[i] for i in places_of(tiers, keys)]
        chosen = _one_field(field, rivals, owners) if len(rivals) > 1 else rivals
        used.update(chosen)
        first, *others = chosen or [field]
        column = [owner.get(first) for owner in owners]
        for name in others:
            column = [owner.get(name, value) for owner, value in zip(owners, column, strict=True)]
        columns[field] = column
        synonyms = " ".join(tiers).split()
        passed = [
            n for n, key in zip(names, keys, strict=True) if key in synonyms and n not in used
        ]
        if passed:
            warn(f"the {field} is taken from {quoted(first)}, not from {quoted(passed[0])}")
    warn_unused(what, [name for name in present if name not in used])
    return columns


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
