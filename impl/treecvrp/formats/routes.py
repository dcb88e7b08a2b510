"""Solutions as lines of routes: DIMACS's, with amounts, and VRPLIB's, with whole demands."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain, repeat
from typing import Any

from treecvrp.decimals import Number, exact, plain
from treecvrp.errors import InputError, quoted
from treecvrp.formats.graph import DERIVED
from treecvrp.formats.numbering import locations
from treecvrp.formats.options import warn
from treecvrp.instance import Instance
from treecvrp.limits import MAX_ROUTE_LINES
from treecvrp_spec.instance import DEPOT, Metric

ROUTES = re.compile(r"^[ \t]*(route[ #\d]*:|cost[ :\t]+\d)", re.IGNORECASE | re.MULTILINE)

_ROUTE = re.compile(r"route[ #\d]*:(.*)", re.IGNORECASE)
_COST = re.compile(r"(?:cost[\s:]+)?([\d.]+(?:e[+-]?\d+)?)", re.IGNORECASE)
_STOP = re.compile(r"\s*([^\s()]+)\s*(?:\(([^()]*)\)\s*)?")
_DASH = re.compile(r"-(?![^()]{0,1000}\))")  # not the sign or the exponent of an amount

Stop = tuple[str, Number | None]
"""A location as written, and its amount; None stands for the whole demand."""


def read_routes(text: str, instance: Instance) -> dict[str, Any]:
    routes: list[list[Stop]] = []
    cost, skipped, by_id = None, [], False
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        try:
            if route := _ROUTE.fullmatch(line):
                depot, stops = _stops(route[1], instance)
                routes.append(stops)
                by_id |= depot != "0"
            elif line.lower().startswith("route "):
                raise InputError("expected 'Route 1: 0 - 3 ( 40 ) - 0' or 'Route #1: 8 5 3'")
            elif cost is None and (claim := _COST.fullmatch(line)):
                cost = exact(claim[1], "cost")
            elif line:
                skipped.append(number)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    if skipped:
        warn(f"skipped {len(skipped)} line(s) with no route or cost, from line {skipped[0]}")
    if cost is not None and any(DERIVED in note for note in instance.notes):
        warn(f"the stated cost, {plain(cost)}, is not compared: it may be for the original graph")
        cost = None
    return {"cost": cost, "tours": _tours(routes, instance, by_id)}


def _stops(text: str, instance: Instance) -> tuple[str, list[Stop]]:
    """What the route calls the depot, and the stops in between."""
    if "(" not in text and "-" not in text:
        return "0", [(word, None) for word in text.split()]
    stops: list[Stop] = []
    for part in _DASH.split(text):
        if (stop := _STOP.fullmatch(part)) is None:
            raise InputError(f"expected a stop such as '3 ( 40 )', not {quoted(part.strip())}")
        stops.append((stop[1], None if stop[2] is None else exact(stop[2], "amount")))
    if stops[0] != stops[-1] or stops[0] not in [("0", None), (instance.ids[DEPOT], None)]:
        raise InputError("a route must start and end at the depot, 0")
    for location, amount in stops[1:-1]:
        if amount is None:
            raise InputError(f"the stop at {quoted(location)} has no amount")
    return stops[0][0], stops[1:-1]


def _tours(routes: list[list[Stop]], instance: Instance, by_id: bool) -> list[dict[str, Any]]:
    vertex = {str(i): v for i, v in enumerate(locations(instance))}
    written = {location for route in routes for location, _ in route}
    if not by_id and written <= instance.index.keys():
        by_id = not written <= vertex.keys() - {"0"}
        if any(vertex.get(name) != instance.index[name] for name in written):
            taken = "ids, not as numbers" if by_id else "numbers (convert --to numbers), not as ids"
            warn(f"the stops are read as {taken}")
    vertex = instance.index if by_id else vertex

    def delivery(location: str, amount: Number | None) -> dict[str, Any]:
        if location not in vertex:
            return {"node": f"location {location}", "amount": amount or 0}
        v = vertex[location]
        whole = instance.user_amount(instance.demand[v])
        return {"node": instance.ids[v], "amount": whole if amount is None else amount}

    tours = [{"count": 1, "deliveries": [delivery(*stop) for stop in route]} for route in routes]
    if all(vertex.get(location) != DEPOT for location in written):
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
    numbered = (f"Route {i}: {line}\n" for i, line in enumerate(each, 1))
    return chain(numbered, [f"Cost {plain(instance.user_length(cost))}\n"])
