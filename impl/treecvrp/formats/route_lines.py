"""Which lines of a solver's output are its routes. A line that may hold stops is never skipped."""

import re
from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.claimed_cost import COST
from treecvrp.formats.numbering import numbered
from treecvrp.instance import Instance
from treecvrp_spec.instance import DEPOT

ROUTES = re.compile(r"(?im)(?:^|(?<=\r))[ \t]*route([ \t#\d]*):(.*)")

_EXPECTED = "expected 'Route 1: 0 - 3 ( 40 ) - 0' or 'Route #1: 8 5 3'"
# Meant as a route, unlike "Route 1 load: 40" or "Route elimination done" in a log.
_NEARLY = re.compile(
    r"(?i)route[ #]+\d+\b(?!\W*(?:cost|load|length|dist|dur|time|dem|has|is)\w*\b)"
)
_OTHER_LABEL = re.compile(
    r"(?i)\b(?:route|tour|vehicle|truck|trip)(?:[\s_#-]*\d+|[\s_#-]+[a-z]\d*)"
    r"\s*(?:[(\[][^)\]]{0,80}[)\]]\s*)?[:=]"
)
_REMARK = re.compile(
    r"(?i)[\s|;,(\[]{1,9}((?:cost|load|length|distance|demand|duration|time)[\s:=]+\d).*"
)
_NO_STOP = re.compile(r"\([^()]*\)|->|[\u2192,\[\]]")
_LEADING_DASH = re.compile(r"-\s|->|\u2192")
_FULL_LINE = 55
"""After a label, stops this long may have filled a line."""


class RouteLines(NamedTuple):
    """By line number."""

    routes: dict[int, str]
    """The stops of each route of the last solution, as text."""
    others: dict[int, str]
    start: int
    """Where the last solution starts."""


class _Stops:
    """A rough reading of a line, enough to tell stops from a log's words and figures."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._vertex = instance.index | numbered(instance)
        self._in_an_id = cache("\n".join(instance.ids).lower().__contains__)
        depot = f"(?:0|{re.escape(instance.ids[DEPOT])})"
        self._leaves = re.compile(rf"{depot}\s*[-\u2192]")
        self._returns = re.compile(rf"[->\u2192]\s*{depot}\Z")

    def vertices(self, text: str) -> list[int | None]:
        found: list[int | None] = []
        for word in map(self.instance.id_of, _NO_STOP.sub(" ", text).split()):
            parts = [word] if word in self._vertex else filter(None, word.split("-"))
            found += map(self._vertex.get, parts)
        return found

    def only(self, text: str) -> list[int]:
        """Empty, unless there is nothing else in the text."""
        found = self.vertices(self.bare(text))
        return [] if None in found else [v for v in found if v is not None]

    def clients(self, texts: Iterable[str]) -> set[int]:
        found = (v for text in texts for v in self.vertices(self.bare(text)))
        return {v for v in found if v and self.instance.demand[v]}

    def bare(self, text: str) -> str:
        """Without the route's own load or cost after it."""
        remark = _REMARK.search(text)
        return text[: remark.start()] if remark and not self._in_an_id(remark[1].lower()) else text

    def has_dashes(self, text: str) -> bool:
        """Whether a route that starts so is written from the depot to the depot."""
        return bool(self._leaves.match(text)) and not self._vertex.get(text.split()[0])

    def is_back(self, pieces: list[str]) -> bool:
        return bool(self._returns.search(self.bare(" ".join(pieces[-2:]))))


def route_lines(text: str, instance: Instance) -> RouteLines:
    rows = text.splitlines()
    lines = {n: line for n, line in enumerate(map(str.strip, rows), 1) if line}
    stops = _Stops(instance)
    heads = {n: head for n, line in lines.items() if (head := ROUTES.fullmatch(line))}
    start = _last_solution(lines, heads, stops)
    pieces = {n: [head[2].strip()] if head[2] else [] for n, head in heads.items() if n >= start}
    first, others = min(pieces, default=0), {}
    served = cache(lambda: stops.clients(head[2] for n, head in heads.items() if n >= start))

    def indent(number: int) -> int:
        return rows[number - 1].index(lines[number])

    def continues(above: int, number: int) -> bool:
        route, line = pieces[above], lines[number]
        dashes = stops.has_dashes(" ".join([*route[:2], line]))
        if dashes and not stops.is_back(route):
            return not COST.fullmatch(line)
        if not (found := stops.only(line)):
            return False
        if _LEADING_DASH.match(line):
            return True
        if dashes and not stops.has_dashes(line):
            return False
        # A number alone, such as a cost or a time, may happen to be a client's.
        by_form = len(found) > 1 or not route or indent(number) > indent(above)
        by_need = not stops.clients([line]) <= served()
        if by_form and by_need and not dashes:
            return True
        if by_form or by_need or len(route[-1]) >= _FULL_LINE:
            raise InputError(
                f"line {number}: {quoted(line)} may be more of the route on line {above}; "
                "put each route on a line of its own, and label other figures"
            )
        return False

    def is_mislabelled(number: int, line: str) -> bool:
        label = None if line.startswith("#") else _OTHER_LABEL.search(line)
        if label and (found := stops.only(rest := line[label.end() :])):
            evident = len(found) > 1 or line.lower().startswith("route")
            if (evident and number > first) or not stops.clients([rest]) <= served():
                return True
        return bool(_NEARLY.match(line))

    above, wrapped = 0, []
    for number, line in lines.items():
        if number in pieces:
            above = number
        elif above and continues(above, number):
            pieces[above].append(line)
            wrapped.append(number)
        elif number >= start and is_mislabelled(number, line):
            raise InputError(f"line {number}: {_EXPECTED}")
        else:
            above, others[number] = 0, line
    if wrapped:
        warn(f"{len(wrapped)} line(s) are read as more of a route, from line {wrapped[0]}")
    whole = {n: " ".join(route) for n, route in pieces.items()}
    routes = {n: stops.bare(route) for n, route in whole.items()}
    if remarks := [n for n in routes if routes[n] != whole[n]]:
        warn(f"skipped the figures after {len(remarks)} route(s), from line {remarks[0]}")
    return RouteLines(routes, others, start)


def _last_solution(lines: dict[int, str], heads: dict[int, re.Match[str]], stops: _Stops) -> int:
    """Where it starts. A log may print each better solution, and number its routes anew."""
    restarts, first, last = [0], None, None
    between: list[str] = []
    for number, line in lines.items():
        if number not in heads:
            between.append(line)
            continue
        label = heads[number][1].strip(" \t#")
        if (
            label
            and label == first
            and between
            and (label != last or any(map(COST.match, between)))
        ):
            restarts.append(number)
        first, last, between = label if first is None else first, label, []
    if len(restarts) == 1:
        return 0
    # A second fleet is numbered anew too, but serves other clients.
    texts = {n: line for n, line in lines.items() if stops.only(line)}
    texts |= {n: head[2] for n, head in heads.items()}
    start, earlier = 0, set[int]()
    for begin, end in pairwise([*restarts, max(lines) + 1]):
        clients = stops.clients(texts[n] for n in range(begin, end) if n in texts)
        if clients and earlier and clients.isdisjoint(earlier):
            earlier |= clients
        else:
            start, earlier = begin, clients
    if start:
        warn(f"there are several solutions; routes and costs above line {start} are not read")
    return start
