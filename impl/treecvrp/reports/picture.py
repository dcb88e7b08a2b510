"""What a drawing of a tree shows, apart from its form. All text here is already printable."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from treecvrp.decimals import plain
from treecvrp.errors import printable
from treecvrp.instance import Instance
from treecvrp_spec.instance import Route

# Dark enough for text on white. Tours also carry their numbers, so colour is never the only cue.
_COLOURS = ("#0072b2", "#c75300", "#00845c", "#b0478a", "#8a6d00", "#5b4bc4", "#00808f", "#7a4a2b")
EXCESS_COLOUR = "#d11a2a"


def tour_colour(number: int) -> str:
    return _COLOURS[(number - 1) % len(_COLOURS)]


def shortened(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 3] + "..."


class Words:
    """An instance's integers and ids as its user wrote them."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    def name(self, vertex: int) -> str:
        return printable(self.instance.ids[vertex])

    def length(self, units: int) -> str:
        return plain(self.instance.user_length(units))

    def amount(self, units: int) -> str:
        return plain(self.instance.user_amount(units))

    def tour(self, number: int, route: Route, shown: int = 8) -> str:
        vehicles, deliveries = route
        stops = [f"{shortened(self.name(v), 40)} ({self.amount(a)})" for v, a in deliveries[:shown]]
        if len(deliveries) > shown:
            stops.append(f"and {len(deliveries) - shown:,} more")
        times = f" ({vehicles} vehicles)" if vehicles > 1 else ""
        return f"tour {number}{times}: {', '.join(stops)}"


@dataclass
class Vertex:
    """A vertex and the edge above it. An edge without a traffic stands for several, left out."""

    label: str
    parent: int
    length: str = ""
    traffic: int | None = None
    demand: str = ""
    marked: bool = False
    folded: bool = False
    """Its subtree is not drawn, and `demand` is the subtree's."""
    extra: int = 0
    """Vehicles on the edge beyond its traffic."""
    tours: list[int] = field(default_factory=list)
    deliveries: list[tuple[int, str]] = field(default_factory=list)


@dataclass
class Picture:
    """Parents come before their children, and siblings from left to right."""

    title: str
    vertices: list[Vertex]
    legend: list[tuple[int | None, str]] = field(default_factory=list)
    """Lines of text, each with the tour whose colour it takes."""

    def add_tour(self, number: int, stops: Iterable[tuple[int, str]]) -> None:
        for at, amount in stops:
            self.vertices[at].deliveries.append((number, amount))
            while at > 0 and self.vertices[at].tours[-1:] != [number]:
                self.vertices[at].tours.append(number)
                at = self.vertices[at].parent

    def children(self) -> Sequence[Sequence[int]]:
        children: list[list[int]] = [[] for _ in self.vertices]
        for v, vertex in enumerate(self.vertices[1:], 1):
            children[vertex.parent].append(v)
        return children

    def outline(self) -> Iterator[str]:
        """As indented text, with a star on what is marked."""
        children, stack = self.children(), [(0, 0)]
        while stack:
            v, level = stack.pop()
            vertex = self.vertices[v]
            facts = [f"length {vertex.length}"] if vertex.length else []
            if vertex.traffic is not None:
                facts.append(f"traffic {vertex.traffic}")
            if vertex.demand:
                facts.append(f"demand {vertex.demand}" + " in the branch" * vertex.folded)
            detail = f" ({', '.join(facts)})" if facts else ""
            yield f"{'  ' * level}{'*' if vertex.marked else '-'} {vertex.label}{detail}"
            stack.extend((child, level + 1) for child in reversed(children[v]))
