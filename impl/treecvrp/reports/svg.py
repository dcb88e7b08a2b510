"""Pictures as SVG, in the paper's style: the depot on top, traffic in rectangles on the edges.

Only presentation attributes are used, since a style sheet would leak into a notebook's page.
"""

import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from html import escape

from treecvrp.reports.picture import EXCESS_COLOUR, Picture, Vertex, shortened, tour_colour

INK, GREY = "#1f2733", "#667085"
_MARK = "#ffe08a"
_LEVEL, _LINE, _MARGIN, _GAP = 84, 15, 14, 36
_LABEL, _DELIVERIES, _LANES = 20, 4, 12

Point = tuple[int, int]
_Line = tuple[str, str]
"""Text and its colour."""


def document(width: int, height: int, title: str, body: Iterable[str]) -> str:
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" role="img" aria-label="{escape(title)}" '
            f'font-family="Helvetica, Arial, sans-serif" font-size="12" fill="{INK}">',
            f'<rect width="{width}" height="{height}" fill="#fff"/>',
            *body,
            "</svg>\n",
        ]
    )


def text(x: int, y: int, words: str, colour: str = INK, anchor: str = "start") -> str:
    return f'<text x="{x}" y="{y}" fill="{colour}" text-anchor="{anchor}">{escape(words)}</text>'


def heading(x: int, y: int, words: str) -> str:
    return f'<g font-weight="bold">{text(x, y, words)}</g>'


def text_width(words: str) -> int:
    """An estimate in pixels: the reader's font is not known."""
    wide = sum(c in "MW" or unicodedata.east_asian_width(c) in "WF" for c in words)
    return 7 * len(words) + 5 * wide + sum(map(str.isupper, words))


def svg(*pictures: Picture) -> str:
    """The pictures side by side."""
    body: list[str] = []
    left, height = _MARGIN, 0
    for picture in pictures:
        panel = _Panel(picture, left)
        body += panel.shapes()
        left, height = left + panel.width + _GAP, max(height, panel.height)
    title = "; ".join(picture.title for picture in pictures)
    return document(left - _GAP + _MARGIN, height, title, body)


def _own_lines(vertex: Vertex) -> list[_Line]:
    demand = [(f"d = {vertex.demand}", GREY)] if vertex.demand else []
    return [(shortened(vertex.label, _LABEL), INK), *demand]


def _delivery_lines(vertex: Vertex) -> list[_Line]:
    lines = [(f"#{n}: {amount}", tour_colour(n)) for n, amount in vertex.deliveries]
    if len(lines) > _DELIVERIES:
        lines[_DELIVERIES - 1 :] = [(f"{len(lines) - _DELIVERIES + 1} more", GREY)]
    return lines


def _traffic_box(vertex: Vertex) -> tuple[str, int]:
    """The text in an edge's rectangle, and half the rectangle's width."""
    words = f"{vertex.traffic}" + (f" +{vertex.extra}" if vertex.extra else "")
    return words, 0 if vertex.traffic is None else 5 + text_width(words) // 2


class _Panel:
    """Each subtree has a strip of its own, wide enough for the text at its top vertex."""

    def __init__(self, picture: Picture, left: int) -> None:
        self._picture, self._left, self._children = picture, left, picture.children()
        vertices, children = picture.vertices, self._children
        strip, below = [0] * len(vertices), [0] * len(vertices)
        for v in reversed(range(len(vertices))):
            vertex = vertices[v]
            widest = max(text_width(w) for w, _ in _own_lines(vertex) + _delivery_lines(vertex))
            edge = 2 * (_traffic_box(vertex)[1] + text_width(vertex.length) + 12)
            below[v] = sum(strip[child] for child in children[v])
            strip[v] = max(below[v], 2 * widest + 32 if children[v] else widest + 12, edge, 72)
        notes = [picture.title, *(words for _, words in picture.legend)]
        self.width = max(strip[0], *map(text_width, notes))
        start, y = [left + (self.width - strip[0]) // 2] * len(vertices), [52] * len(vertices)
        for v in range(len(vertices)):
            edge = start[v] + (strip[v] - below[v]) // 2
            for child in children[v]:
                start[child], y[child] = edge, y[v] + _LEVEL
                edge += strip[child]
        self._at = [(start[v] + strip[v] // 2, y[v]) for v in range(len(vertices))]
        self._foot = 18 + max(
            y[v] + _LINE * len(_own_lines(vertex) + _delivery_lines(vertex))
            for v, vertex in enumerate(vertices)
        )
        self.height = self._foot + 17 * len(picture.legend) + _MARGIN

    def shapes(self) -> Iterator[str]:
        picture, at = self._picture, self._at
        edges = [(vertex, at[vertex.parent], at[v]) for v, vertex in enumerate(picture.vertices)]
        yield heading(self._left, 22, picture.title)
        for vertex, top, end in edges[1:]:
            if vertex.marked:
                yield _stroke(top, end, _MARK, 14 + min(3 * len(vertex.tours), 20))
        for edge in edges[1:]:
            yield from _lanes(*edge)
        for edge in edges[1:]:
            yield from _edge_labels(*edge)
        for v, vertex in enumerate(picture.vertices):
            yield from _vertex(vertex, at[v], inner=bool(self._children[v]))
        for i, (tour, words) in enumerate(picture.legend, 1):
            colour = GREY if tour is None else tour_colour(tour)
            yield text(self._left, self._foot + 17 * i, words, colour)


def _stroke(top: Point, end: Point, colour: str, width: float, more: str = "") -> str:
    return (
        f'<path d="M{top[0]} {top[1]}L{end[0]} {end[1]}" stroke="{colour}" '
        f'stroke-width="{width:g}" stroke-linecap="round"{more}/>'
    )


def _lanes(vertex: Vertex, top: Point, end: Point) -> Iterator[str]:
    """One line for each tour on the edge, side by side; a grey one for none or too many."""
    dashes = ' stroke-dasharray="2 6"' if vertex.traffic is None else ""
    if not 0 < len(vertex.tours) <= _LANES:
        yield _stroke(top, end, GREY, 6 if vertex.tours else 1.5, dashes)
        return
    dx, dy = end[0] - top[0], end[1] - top[1]
    span, pitch = math.hypot(dx, dy), min(3.5, 22 / len(vertex.tours))
    for lane, tour in enumerate(vertex.tours):
        shift = (lane - (len(vertex.tours) - 1) / 2) * pitch / span
        move = f' transform="translate({shift * dy:z.1f} {-shift * dx:z.1f})"'
        yield _stroke(top, end, tour_colour(tour), round(0.72 * pitch, 2), dashes + move)


def _edge_labels(vertex: Vertex, top: Point, end: Point) -> Iterator[str]:
    # Nearer the child, where sibling edges have spread apart.
    x, y = (top[0] + 2 * end[0]) // 3, (top[1] + 2 * end[1]) // 3
    words, half = _traffic_box(vertex)
    if vertex.traffic is not None:
        colour = EXCESS_COLOUR if vertex.extra else INK
        yield (
            f'<rect x="{x - half}" y="{y - 8}" width="{2 * half}" height="16" fill="#fff" '
            f'stroke="{colour}"/>'
        )
        yield text(x, y + 4, words, colour, "middle")
    if vertex.length:
        clear = max(half, min(2 * len(vertex.tours), 12)) + 5
        side, anchor = (-clear, "end") if end[0] < top[0] else (clear, "start")
        yield haloed([text(x + side, y + 1, vertex.length, INK, anchor)], ' font-style="italic"')


def haloed(texts: Sequence[str], more: str = "") -> str:
    halo = 'stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke"'
    return f"<g {halo}{more}>{''.join(texts)}</g>"


def _vertex(vertex: Vertex, at: Point, inner: bool) -> Iterator[str]:
    x, y = at
    paint = f'fill="{INK if vertex.demand else "#fff"}" stroke="{INK}" stroke-width="1.5"'
    if vertex.parent < 0:
        yield f'<rect x="{x - 7}" y="{y - 7}" width="14" height="14" {paint}/>'
    elif vertex.folded:
        yield f'<path d="M{x} {y - 6}l9 14h-18z" fill="#d0d5dd" stroke="{GREY}"/>'
    else:
        yield f'<circle cx="{x}" cy="{y}" r="6" {paint}/>'
    own, served = _own_lines(vertex), _delivery_lines(vertex)
    if inner:  # beside the vertex, clear of the labels of the edge above
        texts = [
            text(x + side, y + 2 + _LINE * i, *line, anchor)
            for lines, side, anchor in ((own, 16, "start"), (served, -16, "end"))
            for i, line in enumerate(lines)
        ]
    else:
        texts = [text(x, y + 22 + _LINE * i, *ln, "middle") for i, ln in enumerate(own + served)]
    if len(vertex.label) > _LABEL:
        texts.insert(0, f"<title>{escape(shortened(vertex.label, 500))}</title>")
    yield haloed(texts)
