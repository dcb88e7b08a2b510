"""`draw`: a tree or a solution as SVG or DOT. A notebook shows the SVG by itself."""

from collections.abc import Iterator
from functools import cached_property

from treecvrp.decimals import plain, ratio_text
from treecvrp.errors import InputError, printable
from treecvrp.instance import Instance
from treecvrp.reports.crossings import round_trips, traffics
from treecvrp.reports.overview import Overview
from treecvrp.reports.picture import (
    EXCESS_COLOUR,
    Picture,
    Vertex,
    Words,
    shortened,
    tour_colour,
)
from treecvrp.reports.svg import svg
from treecvrp.solution import Solution
from treecvrp_spec.instance import DEPOT, lower_bound

LABELLED_UP_TO = 40
_TOURS_LISTED = 12
KEY = "Italic: length. Rectangle: traffic. d: demand."


class Drawing:
    def __init__(
        self, instance: Instance, solution: Solution | None = None, marking: bool = False
    ) -> None:
        """`marking` highlights the edges that have more vehicles than their traffic."""
        self._instance, self._solution, self._words = instance, solution, Words(instance)
        self._routes = () if solution is None else solution.routes
        self._marking = marking
        self.notes = [printable(note) for note in instance.notes]
        self.traffic = traffics(instance)

    @cached_property
    def title(self) -> str:
        instance, solution = self._instance, self._solution
        capacity = f"Q = {self._words.amount(instance.capacity)}"
        if solution is None:
            bound = self._words.length(lower_bound(instance))
            return f"{len(instance.ids):,} vertices, {capacity}, LB {bound}"
        ratio = ratio_text(solution.verdict.cost, solution.verdict.lower_bound)
        return (
            f"Cost {plain(solution.cost)}, LB {plain(solution.lower_bound)}, ratio {ratio}; "
            f"{solution.vehicles} vehicles, {capacity}"
        )

    @cached_property
    def extra(self) -> list[int]:
        """Round trips on each edge beyond its traffic. Times twice the length, cost - LB."""
        walks = ((vehicles, (v for v, _ in stops)) for vehicles, stops in self._routes)
        edges = zip(round_trips(self._instance, walks), self.traffic, strict=True)
        return [max(n - f, 0) for n, f in edges]  # only infeasible tours fall short

    def svg(self, labelled: bool | None = None) -> str:
        """With names, numbers and tours up to 40 vertices, and as a map above, unless told."""
        if labelled is None:
            labelled = len(self.traffic) <= LABELLED_UP_TO
        if labelled:
            return svg(self._picture())
        return Overview(self._instance).svg(self.title, self.extra, self.notes)

    def _repr_svg_(self) -> str:
        return self.svg()

    def __repr__(self) -> str:
        return f"<Drawing: {self.title}>"

    def dot(self) -> str:
        """The whole tree for Graphviz. A vertex takes the colour of its first tour."""
        return "".join(line + "\n" for line in self._dot_lines())

    def _dot_lines(self) -> Iterator[str]:
        yield "digraph tree {"
        yield f"  label={_dot_text(self.title, *self.notes)};"
        yield "  node [shape=box, style=rounded]; edge [arrowhead=none];"
        vertices = self._vertices()
        for number, stops in self._stops():
            for v, amount in stops:
                vertices[v].deliveries.append((number, amount))
        for v, vertex in enumerate(vertices):
            lines = [shortened(vertex.label, 500)]
            lines += [f"demand {vertex.demand}"] if vertex.demand else []
            lines += [f"tour {number}: {amount}" for number, amount in vertex.deliveries]
            style = f', color="{tour_colour(vertex.deliveries[0][0])}"' if vertex.deliveries else ""
            yield f"  {v} [label={_dot_text(*lines)}{style}{', style=bold' * (v == DEPOT)}];"
        for v, vertex in enumerate(vertices[1:], 1):
            lines = [f"length {vertex.length}", f"traffic {vertex.traffic}"]
            lines += [f"vehicles {self.traffic[v] + vertex.extra}"] if vertex.extra else []
            style = f', color="{EXCESS_COLOUR}"' if vertex.extra else ""
            yield f"  {vertex.parent} -> {v} [label={_dot_text(*lines)}{style}];"
        yield "}"

    def _vertices(self) -> list[Vertex]:
        instance, words = self._instance, self._words
        return [
            Vertex(
                words.name(v),
                instance.parent[v],
                words.length(instance.length[v]),
                self.traffic[v],
                words.amount(demand) if demand else "",
                marked=self._marking and self.extra[v] > 0,
                extra=self.extra[v],
            )
            for v, demand in enumerate(instance.demand)
        ]

    def _stops(self) -> Iterator[tuple[int, list[tuple[int, str]]]]:
        for number, (vehicles, deliveries) in enumerate(self._routes, 1):
            times = f"{vehicles} x " if vehicles > 1 else ""
            yield number, [(v, times + self._words.amount(a)) for v, a in deliveries]

    def _picture(self) -> Picture:
        picture = Picture(self.title, self._vertices())
        for number, stops in self._stops():
            picture.add_tour(number, stops)
        for number, route in enumerate(self._routes[:_TOURS_LISTED], 1):
            picture.legend.append((number, self._words.tour(number, route, shown=5)))
        if len(self._routes) > _TOURS_LISTED:
            picture.legend.append((None, f"and {len(self._routes) - _TOURS_LISTED:,} more tours"))
        picture.legend.append((None, KEY + " +n: vehicles beyond the traffic." * any(self.extra)))
        picture.legend += [(None, note) for note in self.notes]
        return picture


def _dot_text(*lines: str) -> str:
    # Graphviz expands backslash escapes and HTML entities, even in a quoted string. It also
    # limits a string's length, so each line is a string of its own.
    escaped = [s.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for s in lines]
    return '"' + '\\n" + "'.join(escaped) + '"'


def draw(subject: Instance | Solution) -> Drawing:
    """A tree with its traffic, or a solution with its tours in colour."""
    if isinstance(subject, Solution):
        return Drawing(subject.instance, subject)
    if isinstance(subject, Instance):
        return Drawing(subject)
    raise InputError(f"cannot draw a {type(subject).__name__}: give an Instance or a Solution")
