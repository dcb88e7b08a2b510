"""A tree of any size as one unlabelled map, with the edges on which the cost exceeds LB in red."""

from collections.abc import Iterable, Sequence

from treecvrp.instance import Instance
from treecvrp.reports.picture import EXCESS_COLOUR, Words
from treecvrp.reports.svg import GREY, document, heading, text, text_width
from treecvrp_spec.instance import DEPOT, depths

_LEFT, _TOP = 14, 44


class Overview:
    """Left to right is distance from the depot; top to bottom, the leaves in depth-first order."""

    def __init__(self, instance: Instance, width: int = 900, height: int = 600) -> None:
        self._width, self._height = width, height
        self._instance, parent = instance, instance.parent
        depth, inner = depths(instance), set(parent)
        self._reach = max(depth)
        first, leaves = [], 0
        for v in range(len(parent)):
            first.append(leaves)
            leaves += v not in inner
        last = first.copy()
        for v in range(len(parent) - 1, DEPOT, -1):
            last[parent[v]] = max(last[parent[v]], last[v])
        self.at = [
            (_LEFT + width * d // (self._reach or 1), _TOP + height * (a + b + 1) // (2 * leaves))
            for d, a, b in zip(depth, first, last, strict=True)
        ]

    def svg(self, title: str, extra: Sequence[int], notes: Sequence[str] = ()) -> str:
        """`extra` is, for each edge, the vehicles on it beyond its traffic."""
        instance, width, foot = self._instance, self._width, _TOP + self._height + 12
        reach = Words(instance).length(self._reach)
        costly = [v for v, more in enumerate(extra) if more and instance.length[v]]
        note = "Red: more vehicles than the traffic, so the cost exceeds LB."
        body = [
            heading(_LEFT, 22, title),
            f'<path d="{self._edges(range(1, len(self.at)))}" fill="none" stroke="#98a2b3"/>',
            f'<path d="{self._edges(costly, joints=False)}" fill="none" stroke="{EXCESS_COLOUR}" '
            'stroke-width="2" stroke-linecap="square"/>',
            f'<rect x="{_LEFT - 4}" y="{self.at[DEPOT][1] - 4}" width="8" height="8"/>',
            f'<path d="M{_LEFT} {foot}v4h{width}v-4" fill="none" stroke="{GREY}"/>',
            text(_LEFT, foot + 18, "0", GREY),
            text(_LEFT + width // 2, foot + 18, "distance from the depot", GREY, "middle"),
            text(_LEFT + width, foot + 18, reach, GREY, "end"),
        ]
        lines = [(note, EXCESS_COLOUR)] * bool(costly) + [(words, GREY) for words in notes]
        body += [text(_LEFT, foot + 38 + 17 * i, *line) for i, line in enumerate(lines)]
        widest = max(width, *map(text_width, (title, *notes)))
        return document(2 * _LEFT + widest, foot + 33 + 17 * len(lines), title, body)

    def _edges(self, vertices: Iterable[int], joints: bool = True) -> str:
        # Edges that fall on the same pixels are drawn once.
        strokes: dict[str, None] = {}
        for v in vertices:
            (x0, y0), (x, y) = self.at[self._instance.parent[v]], self.at[v]
            strokes[f"M{x0} {y0}V{y}H{x}" if joints else f"M{x0} {y}H{x}"] = None
        return "".join(strokes)
