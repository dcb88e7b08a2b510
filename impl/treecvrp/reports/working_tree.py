"""The whole working tree, followed through a recorded run. A step knows only its operands."""

from collections import deque
from collections.abc import Sequence
from itertools import islice

from treecvrp.instance import Instance
from treecvrp.reports.picture import Picture, Vertex, Words, shortened
from treecvrp.steps import Step
from treecvrp_spec.instance import DEPOT, subtree_sums, traffic
from treecvrp_spec.toursets import Tour
from treecvrp_spec.tree import Branch, Node, bound, total_demand, walk

_WHOLE_UP_TO = 20
_BUDGET, _CHILDREN, _BYSTANDERS = 18, 6, 2


class WorkingTree:
    def __init__(self, instance: Instance) -> None:
        self._words, self._capacity = Words(instance), instance.capacity
        self._size = len(instance.ids)
        self._parent = dict(enumerate(instance.parent))
        self._length = dict(enumerate(instance.length))
        self._own = dict(enumerate(instance.demand))
        self._demand = dict(enumerate(subtree_sums(instance, instance.demand)))
        self._children: dict[int, dict[int, None]] = {v: {} for v in range(self._size)}
        for v in range(DEPOT + 1, self._size):
            self._children[instance.parent[v]][v] = None
        self._clients: dict[int, tuple[int, int]] = {}
        """For a leaf that was hung or merged: its first client, and how many it stands for."""
        self._origin: dict[int, int] = {}
        """For a new vertex: a vertex of the instance, which gives it its place in a drawing."""

    def site(self, step: Step) -> int:
        """The vertex that the step's operands hang from."""
        if step.rule == "hang":
            client: int = step.named_arguments()["client"]
            return client
        return self._parent[step.before[0].name]

    def origin(self, v: int) -> int:
        return self._origin.get(v, v)

    def label(self, v: int) -> str:
        if v not in self._clients:
            return self._words.name(v) if v < self._size else "(group)"
        first, count = self._clients[v]
        name = self._words.name(first)
        return f"{shortened(name, 14)} +{count - 1}" if count > 1 else name

    def apply(self, step: Step) -> int:
        """Carry out the step, and return the true fall of LB. O(height) if it takes tours."""
        site, before, after, capacity = self.site(step), step.before, step.after, self._capacity
        for node in before:
            del self._children[site][node.name]
        for node in after:
            self._attach(node, site)
        if step.rule == "hang":
            self._own[site] = 0
            self._clients[after[0].name], self._origin[after[0].name] = (site, 1), site
        elif step.rule == "group":
            self._origin[after[0].name] = min(self.origin(node.name) for node in before)
        elif step.rule in ("unite", "condense"):
            parts = [self._clients.get(part.name, (part.name, 1)) for part in step.result.clients]
            self._clients[after[0].name] = (parts[0][0], sum(count for _, count in parts))
        fall = bound(before, capacity) - bound(after, capacity)
        if step.tour_set is not None:
            served, demand = total_demand(before) - total_demand(after), self._demand
            while site != DEPOT:
                fewer = traffic(demand[site], capacity) - traffic(demand[site] - served, capacity)
                fall += 2 * self._length[site] * fewer
                demand[site] -= served
                site = self._parent[site]
        return fall

    def _attach(self, node: Node, parent: int) -> None:
        v = node.name
        self._children[parent][v] = None
        self._parent[v], self._length[v], self._demand[v] = parent, node.length, node.demand
        children = node.children if isinstance(node, Branch) else ()
        self._own[v] = 0 if children else node.demand
        self._children[v] = dict.fromkeys(child.name for child in children)
        self._parent.update(dict.fromkeys(self._children[v], v))

    def picture(
        self,
        title: str,
        site: int,
        operands: Sequence[Node],
        tours: Sequence[tuple[int, Tour]] = (),
    ) -> Picture:
        """The operands, marked: in the whole tree if it is small, else with their neighbours."""
        marked = {node.name for node in walk(operands)}
        whole = self._size <= _WHOLE_UP_TO
        picture = Picture(title, [Vertex(self.label(DEPOT), -1, demand=self._own_demand(DEPOT))])
        vertices, top = picture.vertices, DEPOT if whole else site
        if top != DEPOT:
            depth = self._words.length(self._depth(top))
            vertices.append(Vertex(self.label(top), 0, depth, demand=self._own_demand(top)))
        index, waiting = {top: len(vertices) - 1}, deque([top])
        rest: dict[int, int] = {}
        while waiting:
            u = waiting.popleft()
            children = self._children[u]
            if whole:
                shown = list(children)
            elif u == top:
                shown = [node.name for node in operands[:_CHILDREN]]
                shown += islice((v for v in children if v not in marked), _BYSTANDERS)
            elif children and (u not in marked or len(vertices) >= _BUDGET):
                vertices[index[u]].folded = True
                vertices[index[u]].demand = self._words.amount(self._demand[u])
                continue
            else:
                shown = list(islice(children, _CHILDREN))
            for v in sorted(shown, key=lambda v: (self.origin(v), v)):
                index[v] = len(vertices)
                length = self._words.length(self._length[v])
                flow, demand = traffic(self._demand[v], self._capacity), self._own_demand(v)
                vertices.append(Vertex(self.label(v), index[u], length, flow, demand, v in marked))
                waiting.append(v)
            if len(children) > len(shown):
                rest[u] = len(vertices)
                vertices.append(
                    Vertex(f"{len(children) - len(shown):,} more", index[u], folded=True)
                )
        for node in walk(operands):  # what is not drawn is served at the fold that hides it
            if node.name not in index:
                parent = self._parent[node.name]
                index[node.name] = rest.get(parent, index[parent])
        for number, (vehicles, stops) in tours:
            times = f"{vehicles} x " if vehicles > 1 else ""
            amounts: dict[int, int] = {}
            for leaf, amount in stops:
                amounts[index[leaf.name]] = amounts.get(index[leaf.name], 0) + amount
            picture.add_tour(
                number, [(v, times + self._words.amount(a)) for v, a in amounts.items()]
            )
        return picture

    def _own_demand(self, v: int) -> str:
        return self._words.amount(self._own[v]) if self._own[v] else ""

    def _depth(self, v: int) -> int:
        depth = 0
        while v != DEPOT:
            depth, v = depth + self._length[v], self._parent[v]
        return depth
