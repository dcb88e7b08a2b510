"""A scene as text, as a picture, and as an instance."""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import Any

from treecvrp.instance import Instance
from treecvrp.reports.drawing import KEY
from treecvrp.reports.picture import Picture, Vertex
from treecvrp.reports.svg import svg
from treecvrp.steps import facts
from treecvrp_proofs.scene import Scene
from treecvrp_proofs.sealed import is_sealed, visible_children, visible_nodes
from treecvrp_spec.instance import traffic
from treecvrp_spec.remainders import drop_of, what_remains
from treecvrp_spec.toursets import TourSet, load, tours_cost
from treecvrp_spec.tree import Branch, Forest, Leaf, Node, bound, cache_holds, total_demand

_SETS_TRIED = 4096


class View:
    """The figures only illustrate the failure. They decide nothing."""

    def __init__(self, scene: Scene, failure: str) -> None:
        self._scene, self._failure, result = scene, failure, scene.result
        self._tour_set = result if isinstance(result, TourSet) else None
        self._after: Forest | None = result.left if isinstance(result, TourSet) else result
        if self._tour_set is not None and not any(map(is_sealed, visible_nodes(scene.before))):
            self._after = what_remains(scene.before, self._tour_set.left, scene.capacity)
        self._labels: dict[int, str] = {}
        for node in visible_nodes(scene.before) + visible_nodes(self._after or ()):
            self._labels.setdefault(node.name, f"v{len(self._labels) + 1}")

    def document(self) -> dict[str, Any]:
        scene = self._scene
        title = f"Q = {scene.capacity}, depth a = {scene.depth}"
        before, tours, figures = self._picture(title, scene.before), self._tours(), self._figures()
        lines = [title, *before.outline(), *tours]
        before.legend += enumerate(tours, 1)
        before.legend += [(None, line) for line in (self._failure, *figures, KEY)]
        pictures = [before]
        if self._after is not None:
            pictures.append(self._picture("Left" if self._tour_set else "After", self._after))
            rest = list(pictures[1].outline()) if self._after else []
            lines += [f"{pictures[1].title.lower()}:{'' if rest else ' nothing'}", *rest]
        lines += figures
        if scene.arguments and not figures:  # the cause may be in what no picture shows
            lines += [f"{name} = {value!r}" for name, value in scene.arguments.items()]
            lines += [] if scene.result is None else [f"result = {scene.result!r}"]
        return {"text": "\n".join(lines), "instance": self._instance(), "svg": svg(*pictures)}

    def _label(self, node: Node) -> str:
        return self._labels.get(node.name, "a leaf that is not there")

    def _picture(self, title: str, forest: Forest) -> Picture:
        scene, picture, at = self._scene, Picture(title, [Vertex("depot", -1)]), {}
        if scene.depth:
            picture.vertices.append(Vertex("parent", 0, str(scene.depth)))
        stack = [(node, len(picture.vertices) - 1) for node in reversed(forest)]
        while stack:
            node, parent = stack.pop()
            at[node.name], children = len(picture.vertices), visible_children(node)
            label = self._label(node)
            if isinstance(node, Branch) and is_sealed(node):
                label += f", LB {node.below} below"
            demand = "" if children else str(node.demand)
            flow = traffic(node.demand, scene.capacity)
            picture.vertices.append(
                Vertex(label, parent, str(node.length), flow, demand, folded=is_sealed(node))
            )
            stack.extend((child, at[node.name]) for child in reversed(children))
        if self._tour_set is not None and forest is scene.before:
            for number, (_, stops) in enumerate(self._tour_set.tours, 1):
                picture.add_tour(number, [(at[v.name], str(d)) for v, d in stops if v.name in at])
        return picture

    def _tours(self) -> list[str]:
        lines = []
        for number, (vehicles, stops) in enumerate(self._tour_set.tours if self._tour_set else ()):
            times = "" if vehicles == 1 else f" ({vehicles} vehicles)"
            served = ", ".join(f"{amount} to {self._label(leaf)}" for leaf, amount in stops)
            lines.append(f"tour {number + 1}{times}: {served or 'no stops'}")
        return lines

    def _figures(self) -> list[str]:
        """The inequality or equation that fails, in numbers."""
        if self._tour_set is not None:
            return list(self._of_tours(self._tour_set))
        return [] if self._after is None else list(self._of_rewrite(self._after))

    def _of_tours(self, tour_set: TourSet) -> Iterator[str]:
        before, depth, q = self._scene.before, self._scene.depth, self._scene.capacity
        failure, cost = self._failure, tour_set.cost
        if facts.CAPACITY in failure:
            for number, tour in enumerate(tour_set.tours, 1):
                if load(tour.stops) > q:
                    yield f"tour {number} carries {load(tour.stops)} > Q = {q}"
                if tour.vehicles < 1:
                    yield f"tour {number} has {tour.vehicles} vehicles, and needs at least 1"
                if any(amount <= 0 for _, amount in tour.stops):
                    yield f"tour {number} has a delivery that is not positive"
        elif facts.TRUE_COST in failure:
            yield f"stated cost {cost} != length {tours_cost(before, tour_set.tours, depth)}"
        elif facts.DELIVERS in failure:
            for leaf in (node for node in visible_nodes(before) if isinstance(node, Leaf)):
                stops = [(n, stop) for n, stops in tour_set.tours for stop in stops]
                brought = sum(n * amount for n, (at, amount) in stops if at.name == leaf.name)
                left = sum(rest.demand for rest in tour_set.left if rest.name == leaf.name)
                if brought + left != leaf.demand:
                    yield f"{self._label(leaf)}: {brought} delivered + {left} left != {leaf.demand}"
        elif "drop in LB" in failure and not any(map(is_sealed, visible_nodes(before))):
            drop = drop_of(before, tour_set, depth, q)
            stated = failure.rpartition(": ")[2].replace("drop in LB", "drop")
            if " <= " in stated:
                yield stated.replace(" <= ", " > ", 1) + f", with cost = {cost} and drop = {drop}"
            else:
                yield f"cost = {cost} and drop = {drop}"

    def _of_rewrite(self, after: Forest) -> Iterator[str]:
        before, q, failure = self._scene.before, self._scene.capacity, self._failure
        if facts.KEEPS_LB in failure:
            yield f"LB {bound(before, q)} before != {bound(after, q)} after"
        elif facts.KEEPS_DEMAND in failure and total_demand(before) != total_demand(after):
            yield f"demand {total_demand(before)} before != {total_demand(after)} after"
        elif facts.KEEPS_FEASIBILITY in failure:
            yield from islice(self._cheaper_visits(after), 1)
        elif "cache" in failure:
            for node in visible_nodes(after):
                if isinstance(node, Branch) and not is_sealed(node) and not cache_holds(node, q):
                    true = total_demand(node.children), bound(node.children, q)
                    name = self._label(node)
                    if not node.children:
                        yield f"{name} is a Branch without children"
                    elif node[2:4] != true:
                        yield f"{name}: cached (demand, below) {node[2:4]} != {true}"

    def _cheaper_visits(self, after: Forest) -> Iterator[str]:
        before = self._scene.before
        ends = [node for node in visible_nodes(before) if not visible_children(node)]
        ends = [end for end in ends if any(_holds(node, end) for node in after)]
        sets = (chosen for n in range(1, len(ends) + 1) for chosen in combinations(ends, n))
        for chosen in islice(sets, _SETS_TRIED):
            was, now = _visit(before, chosen), _visit(after, chosen)
            if was > now:
                names = ", ".join(map(self._label, chosen))
                yield f"a visit to {names} costs {was} before > {now} after"

    def _instance(self) -> dict[str, Any] | None:
        """The branches below a path of length a. None if no subtree has a sealed one's caches."""
        scene, q = self._scene, self._scene.capacity
        rows: list[tuple[str, str | None, int, int]] = [("depot", None, 0, 0)]
        if scene.depth:
            rows.append(("parent", "depot", scene.depth, 0))
        stack = [(node, rows[-1][0]) for node in reversed(scene.before)]
        if scene.depth and self._tour_set is not None:
            # The drop is the least over all other demand on the path. This much attains it.
            kept = total_demand(self._tour_set.left)
            if (total_demand(scene.before) - kept) % q and (other := (1 - kept) % q):
                rows.append(("elsewhere", "parent", 0, other))
        while stack:
            node, parent = stack.pop()
            name, children = self._label(node), visible_children(node)
            if isinstance(node, Branch) and is_sealed(node):
                if node.below % 2 or (node.below and not node.demand):
                    return None
                one = min(1, node.demand)
                rows.append((name, parent, node.length, 0))
                rows.append((f"{name}a", name, node.below // 2, one))
                rows.append((f"{name}b", name, 0, node.demand - one))
            else:
                rows.append((name, parent, node.length, 0 if children else node.demand))
            stack.extend((child, name) for child in reversed(children))
        return Instance.from_rows(rows, q).to_dict()


def _holds(node: Node, end: Node) -> bool:
    """Whether the clients of a leaf or a sealed subtree are in this branch."""
    nodes = visible_nodes((node,))
    for part in nodes:
        if part[-1] is end[-1] or (isinstance(part[-1], int) and part[-1] == end[-1]):
            return True
        if isinstance(part, Leaf) and isinstance(part.clients, tuple):
            nodes.extend(part.clients)
    return False


def _visit(forest: Forest, ends: Forest) -> int:
    nodes = visible_nodes(forest)
    return 2 * sum(node.length for node in nodes if any(_holds(node, end) for end in ends))
