"""Solutions as lines of routes: DIMACS's, with amounts, and VRPLIB's, with whole demands."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain, repeat
from typing import Any

from treecvrp.decimals import Number, exact, plain
from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.claimed_cost import claimed_cost
from treecvrp.formats.numbering import locations, numbered
from treecvrp.formats.numerals import with_points_leniently
from treecvrp.formats.rooting import DERIVED
from treecvrp.formats.route_lines import ROUTES as ROUTES  # released under this module's name
from treecvrp.formats.route_lines import route_lines
from treecvrp.ids import Spellings
from treecvrp.instance import Instance
from treecvrp.limits import MAX_ROUTE_LINES
from treecvrp_spec.instance import DEPOT, Metric

_PUNCTUATION = re.compile(r"[|;:=#,\[\]{}]")
_STOP = re.compile(r"([^()]+)(?:\(([^()]*)\))?")
_DASH = re.compile(r"(?<=\s)-(?=\s)(?![^()]{0,1000}\))|(?<=\))\s*-")

Stop = tuple[str, Number | None]
"""A location as written, and its amount; None stands for the whole demand."""


def read_routes(text: str, instance: Instance, decimal: str | None = None) -> dict[str, Any]:
    texts, others, start = route_lines(text, instance)
    routes: dict[int, list[Stop]] = {}
    by_id = False
    for number, stops in texts.items():
        try:
            depot, routes[number] = _stops(stops, instance, decimal)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
        by_id |= depot != "0"
    dimacs = any(amount is not None for route in routes.values() for _, amount in route)
    since = {number: line for number, line in others.items() if number >= start}
    at, cost = claimed_cost(since, list(routes), dimacs, decimal) or (None, None)
    if skipped := [number for number in others if number != at]:
        warn(f"skipped {len(skipped)} line(s) with no route or cost, from line {skipped[0]}")
    if cost is not None and any(DERIVED in note for note in instance.notes):
        warn(f"the stated cost, {plain(cost)}, is not compared: it may be for the original graph")
        cost = None
    return {"cost": cost, "tours": _tours(list(routes.values()), instance, by_id)}


def _stops(text: str, instance: Instance, decimal: str | None) -> tuple[str, list[Stop]]:
    """What the route calls the depot, and the stops in between."""

    def is_id(name: str) -> bool:
        return instance.id_of(name) in instance.index

    words = text.split()
    if not all(map(is_id, words)):
        text = re.sub(r"\s*(?:->|\u2192)\s*", " - ", text)
        for depot in "0", instance.ids[DEPOT], *filter(is_id, words[:1]):
            ends = re.fullmatch(rf"{re.escape(depot)}\s*-(?:(.*)-)?\s*{re.escape(depot)}", text)
            if ends and (depot == "0" or instance.id_of(depot) == instance.ids[DEPOT]):
                return depot, _between(ends[1], instance, decimal) if ends[1] else []
        if "(" in text or "-" in text.split():
            raise InputError("a route must start and end at the depot, 0")
        names = text.strip("[]").replace(",", " ").split()
        if all(name.isdigit() or is_id(name) for name in names):
            words = names
        if marks := [word for word in words if _PUNCTUATION.search(word) and not is_id(word)]:
            raise InputError(f"expected stops with spaces between them, not {quoted(marks[0])}")
    return "0", [(instance.id_of(word), None) for word in words]


def _between(text: str, instance: Instance, decimal: str | None) -> list[Stop]:
    """Stops joined by dashes. A dash within an id or an amount joins nothing."""
    stops: list[Stop] = []
    for part in map(str.strip, _DASH.split(text)):
        if (stop := _STOP.fullmatch(part)) is None:
            raise InputError(f"expected a stop such as '3 ( 40 )', not {quoted(part)}")
        name, amount = instance.id_of(stop[1].strip()), stop[2]
        joined = [instance.id_of(word.strip()) for word in name.split("-")]
        if name not in instance.index and all(x.isdigit() or x in instance.index for x in joined):
            *earlier, name = joined
            stops += [(location, None) for location in earlier]
        if amount is not None and not re.fullmatch(r"[\d.]*", amount.strip()):
            [[amount]] = with_points_leniently([[amount]], decimal, lambda _: "amount")
        stops.append((name, None if amount is None else exact(amount, "amount")))
    bare = [name for name, amount in stops if amount is None]
    if 0 < len(bare) < len(stops):
        raise InputError(f"the stop at {quoted(bare[0])} has no amount")
    return stops


def _vertices(written: set[str], instance: Instance) -> dict[str, int]:
    """By number or by id, as the stops suggest."""
    vertex = numbered(instance)
    if written <= instance.index.keys():
        by_id = not written <= vertex.keys() - {"0"}
        if any(vertex.get(name) != instance.index[name] for name in written):
            taken = "ids, not as numbers" if by_id else "numbers (convert --to numbers), not as ids"
            warn(f"the stops are read as {taken}")
    else:  # one misspelt id does not make the others numbers
        by_id = written.isdisjoint(vertex) and not written.isdisjoint(instance.index)
    return instance.index if by_id else vertex


def _tours(routes: list[list[Stop]], instance: Instance, by_id: bool) -> list[dict[str, Any]]:
    written = {location for route in routes for location, _ in route}
    vertex = instance.index if by_id else _vertices(written, instance)
    spelled = Spellings(vertex)

    def is_passed(stop: Stop) -> bool:
        return stop[1] is None and vertex.get(spelled(stop[0])) == DEPOT

    # "0 8 5 0" leaves the depot and returns, and delivers nothing there.
    routes = [r[1:-1] if r[1:] and is_passed(r[0]) and is_passed(r[-1]) else r for r in routes]

    def delivery(location: str, amount: Number | None) -> dict[str, Any]:
        if (v := vertex.get(spelled(location))) is None:
            return {"node": f"location {location}", "amount": amount or 0}
        whole = instance.user_amount(instance.demand[v])
        return {"node": instance.ids[v], "amount": whole if amount is None else amount}

    tours = [{"count": 1, "deliveries": [delivery(*stop) for stop in route]} for route in routes]
    if all(vertex.get(spelled(location)) != DEPOT for route in routes for location, _ in route):
        # These formats have no demand at the depot; serving it costs nothing.
        loads, rest = divmod(instance.demand[DEPOT], instance.capacity)
        for count, units in (loads, instance.capacity), (1, rest):
            if count and units:
                stop = {"node": instance.ids[DEPOT], "amount": instance.user_amount(units)}
                tours.append({"count": count, "deliveries": [stop]})
    return tours


def write_routes(document: Mapping[str, Any], instance: Instance) -> Iterator[str]:
    """One line for each vehicle that leaves the depot, then the cost."""
    number = {instance.ids[v]: i for i, v in enumerate(locations(instance))}
    metric, cost, lines = Metric(instance), 0, []
    for tour in document["tours"]:
        stops = [(stop["node"], stop["amount"]) for stop in tour["deliveries"]]
        if stops := [(node, amount) for node, amount in stops if amount and number[node]]:
            visits = "".join(f" - {number[node]} ( {plain(amount)} )" for node, amount in stops)
            lines.append((f"0{visits} - 0", tour["count"]))
            cost += tour["count"] * metric.tour_cost(instance.index[node] for node, _ in stops)
    if (vehicles := sum(count for _, count in lines)) > MAX_ROUTE_LINES:
        raise InputError(
            f"{vehicles:,} routes is over the limit of {MAX_ROUTE_LINES:,}; "
            "JSON and CSV count equal tours instead of repeating them"
        )
    each = chain.from_iterable(repeat(line, count) for line, count in lines)
    labelled = (f"Route {i}: {line}\n" for i, line in enumerate(each, 1))
    return chain(labelled, [f"Cost {plain(instance.user_length(cost))}\n"])
