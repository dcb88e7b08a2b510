"""Re-checking a certificate of a lower bound, with no solver. docs/bounds.md defines the format."""

from typing import Any

from treecvrp_spec.bound_work import need_modest_work
from treecvrp_spec.configuration import Cut, Piece, combined_bound
from treecvrp_spec.instance import Instance
from treecvrp_spec.replay.text import (
    decimal_text,
    fingerprint,
    need,
    number_in,
    record_in,
    shown,
)

FORMAT = "treecvrp-bound/1"


def _field(record: object, key: str, kind: type) -> Any:
    value = record.get(key) if isinstance(record, dict) else None
    names = {int: "a whole number", str: "a string", list: "a list", dict: "an object"}
    need(type(value) is kind, f"{shown(key)} must be {names.get(kind, 'true or false')}")
    return value


def read_certificate(instance: Instance, text: str | bytes) -> tuple[int, list[int], list[Piece]]:
    """The bound, prices and pieces. Raises `Rejected` unless they give just the claimed bound."""
    document = record_in(text)
    need(document.get("format") == FORMAT, f'the format is not "{FORMAT}"')
    need(
        document.get("instance_sha256") == (ours := fingerprint(instance)),
        f"the certificate is for another instance or capacity; this one is {ours}",
    )
    index = {name: v for v, name in enumerate(instance.ids)}

    def vertex(name: object) -> int:
        need(isinstance(name, str), "a vertex must be named by a string")
        need(name in index, f"the vertex {shown(str(name))} is unknown")
        return index[str(name)]

    def by_vertex(record: object, key: str) -> dict[int, int]:
        numbers = _field(record, key, dict)
        return {vertex(name): _field(numbers, name, int) for name in numbers}

    def cut(record: object) -> Cut:
        at, own = vertex(_field(record, "node", str)), _field(record, "own", bool)
        return Cut(at, own, _field(record, "divisor", int), _field(record, "multiplier", int))

    pieces = [
        Piece(
            edges=[vertex(name) for name in _field(record, "edges", list)],
            units=_field(record, "units", int),
            scale=_field(record, "scale", int),
            traffic=by_vertex(record, "traffic"),
            cuts=[cut(item) for item in _field(record, "cuts", list)],
        )
        for record in _field(document, "pieces", list)
    ]
    given = by_vertex(document, "prices")
    prices = [given.get(v, 0) for v in range(len(index))]
    if pieces:
        need_modest_work(instance, pieces)
    bound, places = combined_bound(instance, prices, pieces), instance.length_places
    claimed = number_in(document, "optimum_at_least", places)
    need(bound >= 0, "the multipliers give no bound: their value is negative")
    need(claimed == bound, f'"optimum_at_least" is wrong: it is {decimal_text(bound, places)}')
    return bound, prices, pieces
