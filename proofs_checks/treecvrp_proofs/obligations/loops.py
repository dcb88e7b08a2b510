"""The decisions between the transitions: the real `sweep`, `absorb` and `Run`.

What each one calls is replaced by a stub that holds it to the callee's side of the bargain, and
answers with anything that the callee could.
"""

import inspect
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, cast
from unittest import mock

from treecvrp.contracts import ensure, require
from treecvrp.errors import ContractViolation
from treecvrp.instance import Instance
from treecvrp.schedules import sweep
from treecvrp.schedules.becker import no_progress
from treecvrp.schedules.run import Run
from treecvrp.steps import STEPS, Step
from treecvrp_proofs.contracted import named
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.shapes import any_capacity, any_leaf, any_subtree
from treecvrp_proofs.wiring import steps_only
from treecvrp_proofs.world import World, holds
from treecvrp_spec.instance import DEPOT
from treecvrp_spec.structure import Level
from treecvrp_spec.toursets import TourSet
from treecvrp_spec.tree import Branch, Leaf, Node

_Parents = tuple[int, ...]

_PILES = [(leaves, chains) for leaves in (0, 1, 2) for chains in (0, 1)]
_AGAIN = [("leaf",), ("leaf", "leaf"), ("chain",)]
_RULES = [rule for rule in STEPS if rule != "cascade"]


def _trees(size: int) -> list[_Parents]:
    """The parents in every tree of this size that is numbered depth-first."""
    found: list[tuple[_Parents, _Parents]] = [((-1,), (DEPOT,))]  # and the path to the last vertex
    for v in range(1, size):
        found = [
            ((*parent, u), (*path[: i + 1], v))
            for parent, path in found
            for i, u in enumerate(path)
        ]
    return [parent for parent, _ in found]


def _any_pile(w: World, leaves: int, chains: int) -> sweep.Pile:
    return tuple(any_leaf(w) for _ in range(leaves)), any_subtree(w) if chains else None


def _same(these: tuple[Any, ...], those: tuple[Any, ...]) -> bool:
    return len(these) == len(those) and all(a is b for a, b in zip(these, those, strict=True))


def _same_pile(one: sweep.Pile, other: sweep.Pile) -> bool:
    return _same(one[0], other[0]) and one[1] is other[1]


class _Induction:
    """Stubs for all that the loop calls, which follow each vertex's pile and demand."""

    def __init__(self, w: World, instance: Instance, mixed: bool) -> None:
        self.w, self.instance = w, instance
        self.run = Run(instance.capacity, len(instance.parent), record=True)
        self.view = steps_only(self.run)
        self.shape = w.case("piles of (leaves, chains)", _PILES)
        self.handed = w.case("handed up (leaves, chains)", _PILES) if mixed else self.shape
        self.piles = [sweep.EMPTY for _ in instance.parent]
        self.depth = [0]
        for v in range(1, len(instance.parent)):
            self.depth.append(self.depth[instance.parent[v]] + instance.length[v])
        self.hung: list[int] = []
        self.names = list(range(len(instance.parent)))
        self.done: list[int] = []
        self.waiting: tuple[int, tuple[Node, ...]] | None = None
        self.handed_demand = 0

    def absorb(self, run: Run, pile: sweep.Pile, nodes: tuple[Node, ...], depth: int) -> sweep.Pile:
        if self.waiting is not None:
            (v, handed), self.waiting = self.waiting, None
            holds(_same(nodes, handed), "the parent gets what its child handed up")
        else:
            holds(len(nodes) == 1, "anything else that joins a pile is one hung leaf")
            v = self._hung_from(nodes[0])
        holds(v not in self.done, "a finished vertex gets nothing more")
        self._is_at(v, run, pile, depth)
        self.piles[v] = _any_pile(self.w, *self.shape)
        return self.piles[v]

    def as_pile(self, nodes: tuple[Node, ...]) -> sweep.Pile:
        holds(self.waiting is not None and self.handed_demand == 0, "a pile handed these up")
        assert self.waiting is not None
        self.w.reached["as_pile"] += 1
        return self.absorb(self.view, sweep.EMPTY, nodes, self.depth[self.waiting[0]])

    def hand_up(
        self, run: Run, pile: sweep.Pile, vertex: int, length: int, demand: int, depth: int
    ) -> tuple[Node, ...]:
        self._finishes(vertex, run, pile, demand, depth)
        holds(vertex != DEPOT and length == self.instance.length[vertex], "the edge is its own")
        holds(_same_pile(pile, sweep.EMPTY) or demand == 0, "only a leaf still has demand")
        leaves, chain = _any_pile(self.w, *self.handed)
        nodes: tuple[Node, ...] = leaves if chain is None else (chain, *leaves)
        self.waiting, self.handed_demand = (self.instance.parent[vertex], nodes), demand
        return nodes

    def finish(self, run: Run, pile: sweep.Pile) -> None:
        self._finishes(DEPOT, run, pile, 0, 0)

    def _hung_from(self, leaf: Node) -> int:
        assert self.run.steps is not None
        by_hang = any(step.rule == "hang" and step.result is leaf for step in self.run.steps)
        holds(by_hang and leaf.name not in self.names, "`hang` made the leaf, with a fresh name")
        assert isinstance(leaf, Leaf) and isinstance(leaf.clients, int)
        v = leaf.clients
        holds(v not in self.hung and leaf.demand == self.instance.demand[v], "it is v's demand")
        self.hung.append(v)
        self.names.append(leaf.name)
        self.w.reached["hang"] += 1
        return v

    def _is_at(self, v: int, run: Run, pile: sweep.Pile, depth: int) -> None:
        holds(run is self.view and _same_pile(pile, self.piles[v]), "the pile is the vertex's own")
        holds(depth == self.depth[v], "a is the true depth")

    def _finishes(self, v: int, run: Run, pile: sweep.Pile, demand: int, depth: int) -> None:
        self._is_at(v, run, pile, depth)
        children = [child for child, u in enumerate(self.instance.parent) if u == v]
        ready = all(child in self.done for child in children)
        holds(ready and (self.waiting is None or not self.waiting[1]), "its children came first")
        holds(v not in self.done, "a vertex is finished once")
        owed = 0 if v in self.hung else self.instance.demand[v]
        holds(demand == owed, "its demand is hung or handed up, and not both")
        self.done.append(v)
        self.waiting = None


def sweep_loop(w: World, largest: int, loop: Callable[..., None] = sweep.sweep) -> None:
    parent = w.case("parents", [tree for n in range(1, largest + 1) for tree in _trees(n)])
    lengths, demands = (0, *(w.integer() for _ in parent[1:])), tuple(w.integer() for _ in parent)
    _follow(w, loop, parent, lengths, demands, mixed=False)


def _sweep_loop_mixed(w: World) -> None:
    """What the second leaf hands up meets a pile that may have another shape."""
    lengths = (0, *(w.integer() for _ in range(3)))
    demands = (0, w.integer(), w.integer(), w.integer(1))
    _follow(w, sweep.sweep, (-1, 0, 1, 1), lengths, demands, mixed=True)


def _follow(
    w: World,
    loop: Callable[..., None],
    parent: _Parents,
    lengths: tuple[int, ...],
    demands: tuple[int, ...],
    mixed: bool,
) -> None:
    ids = tuple(map(str, range(len(parent))))
    instance = Instance(ids, parent, lengths, demands, any_capacity(w))
    stubs = _Induction(w, instance, mixed)
    with mock.patch.multiple(
        sweep,
        absorb=stubs.absorb,
        as_pile=stubs.as_pile,
        hand_up=stubs.hand_up,
        finish=stubs.finish,
    ):
        loop(stubs.view, instance, no_progress)
    holds(DEPOT in stubs.done, "the depot is finished")
    holds(len(stubs.run.steps or ()) == len(stubs.hung), "the loop takes no other step")


def absorb_loop(w: World, loop: Callable[..., sweep.Pile] = sweep.absorb) -> None:
    shape = w.case("piles of (leaves, chains)", _PILES)
    run, top, latest = steps_only(Run(any_capacity(w), 0)), w.integer(), [_any_pile(w, *shape)]
    waiting: list[Node] = [any_subtree(w)] if w.case("chains waiting", [0, 1]) else []
    waiting += [any_leaf(w) for _ in range(w.case("leaves waiting", [0, 1, 2]))]
    busy = w.case("more wait after transition", [1, 2, 3])

    def admit(by: Run, pile: sweep.Pile, node: Node, depth: int) -> tuple[sweep.Pile, Any]:
        holds(by is run and _same_pile(pile, latest[-1]) and depth == top, "the pile is passed on")
        at = [i for i, other in enumerate(waiting) if other is node]
        holds(len(at) == 1, "the branch was waiting")
        del waiting[at[0]]
        kinds: tuple[str, ...] = ()
        if len(latest) == busy:
            kinds = w.case("waiting again", _AGAIN)
        elif len(latest) == busy + 1:  # what was sent back is admitted by a loop of its own
            kinds = ("leaf",) * w.case("leaves waiting once more", [0, 2])
        again = tuple(any_leaf(w) if kind == "leaf" else any_subtree(w) for kind in kinds)
        waiting.extend(again)
        latest.append(_any_pile(w, *shape))
        return latest[-1], again

    with mock.patch.object(sweep, "admit", admit):
        pile = loop(run, latest[0], tuple(waiting), top)
    holds(not waiting and _same_pile(pile, latest[-1]), "every branch is admitted")


class _Tours:
    """Any number of tours. Code that looks at one cannot pass."""

    def __init__(self, count: int) -> None:
        self._count = count

    def __len__(self) -> int:
        return self._count


def _placeholders(w: World, rule: str, capacity: int) -> tuple[Any, ...]:
    """Arguments of the right types, with any numbers."""
    leaves = tuple(any_leaf(w) for _ in range(3))
    one, other = (Branch(w.name(), w.integer(), w.integer(), w.integer(), leaves) for _ in range(2))
    values = {
        "capacity": capacity,
        "leaves": leaves,
        "level": Level(one, leaves[0], leaves[1]),
        "chains": (one, other),
        **dict.fromkeys(("leaf", "left"), leaves[0]),
        **dict.fromkeys(("right", "guest"), any_leaf(w)),
        **dict.fromkeys(("branch", "host", "chain"), one),
    }
    names = [name for name in inspect.signature(STEPS[rule]).parameters if name != "cascade"]
    return tuple(values[name] if name in values else w.integer() for name in names)


def collects(w: World, make_run: Callable[..., Run] = Run) -> None:
    """A step is called twice through a run, and answers with anything."""
    rule, q = w.case("step", _RULES), any_capacity(w)
    record, contracts = w.case("record", [True, False]), w.case("contracts", [True, False])
    serves = STEPS[rule].__annotations__["return"] is TourSet
    left = w.case("leaves left", [0, 1, 2]) if serves else 0
    calls: list[Step] = []

    def answer(name: str, *arguments: Any, **keywords: Any) -> Any:
        values = named(STEPS[name], arguments) | keywords
        if name in ("root_chain", "sibling_chains"):
            values.pop("cascade")(any_subtree(w), w.integer(), q)
        rest = tuple(any_leaf(w) for _ in range(left))
        tour_set = TourSet(cast(Any, _Tours(w.integer(1))), w.integer(), rest)
        calls.append(Step(name, tuple(values.values()), tour_set if serves else any_leaf(w)))
        return calls[-1].result

    stubs = {name: partial(answer, name) for name in STEPS}
    run = make_run(q, 0, contracts=contracts, record=record, replace=stubs)
    arguments = _placeholders(w, rule, q)
    for _ in range(2):
        result = getattr(run, rule)(*arguments)
        called = calls[-1].rule == rule and _same(calls[-1].arguments, arguments)
        holds(called and result is calls[-1].result, "the step is called, and its result returned")
    own = [call for call in calls if call.rule != "cascade"]
    wanted = tuple(call.result for call in own if serves)
    holds(_same(tuple(run.tour_sets), wanted), "each tour set is collected once, in order")
    counted = all(run.counts[name] == sum(call.rule == name for call in calls) for name in STEPS)
    holds(counted, "each call is counted")
    recorded = [(*step.arguments, step.result) for step in run.steps or () if step.rule == rule]
    made = [(*call.arguments, call.result) for call in own if record]
    holds(len(run.steps or ()) == len(recorded) == len(made), "the record has each call once")
    holds(all(map(_same, recorded, made)), "the record is true")


def _keeps_contracts(w: World) -> None:
    rule, refusal = w.case("step", _RULES), ""
    try:
        getattr(Run(0, 0), rule)(*_placeholders(w, rule, 0))
    except ContractViolation as error:
        refusal = str(error)
    holds(refusal.startswith(f"{rule}: precondition"), "a run calls the step under its contracts")


def _checks_every_contract(w: World) -> None:
    """A run has a quicker way than icontract's to call a step. It must skip no condition."""
    rule, false = w.case("step", _RULES), w.case("false condition", range(4))

    @require(lambda value: value != 0, "0")
    @require(lambda value: value != 1, "1")
    @ensure(lambda result: result != 2, "2")
    @ensure(lambda result: result != 3, "3")
    def step(value: int, **_: Any) -> int:
        return value

    refusal = ""
    try:
        getattr(Run(1, 0, replace={rule: step}), rule)(false)
    except ContractViolation as error:
        refusal = str(error)
    holds(refusal.endswith(f"failed: {false}"), "a run checks each condition of a step")


def obligations() -> Iterator[Obligation]:
    piles = "piles of any one shape"
    for name, largest in (("sweep-loop", 3), ("sweep-loop-longer", 4)):
        yield Obligation(
            f"theorem.{name}",
            "crosshair",
            f"every tree to {largest} vertices, with any lengths, demands and Q, and {piles}",
            partial(sweep_loop, largest=largest),
            full_only=largest > 3,
            cases=("hang", "as_pile"),
            calls=(sweep.sweep,),
        )
    yield Obligation(
        "theorem.sweep-loop-mixed",
        "crosshair",
        "a hub over two leaves, with any lengths and Q, and any demands but 0 at the leaf that "
        "comes first; the piles have any one shape, and what is handed up any other",
        _sweep_loop_mixed,
        cases=("hang",),
        calls=(sweep.sweep,),
    )
    yield Obligation(
        "theorem.run-checks-every-contract",
        "exhaustive",
        "in each step's place, a stub with two preconditions and two postconditions, one false",
        _checks_every_contract,
        calls=(Run.__init__,),
    )
    yield Obligation(
        "theorem.absorb-loop",
        "crosshair",
        f"{piles}; up to a chain and two leaves wait, and one of the first three transitions "
        "sends back a chain or 1 or 2 leaves, and the next none or 2 leaves",
        absorb_loop,
        calls=(sweep.absorb,),
    )
    for name, scope, harness in (
        ("collects", "two calls of any step, with any cost and any number of tours", collects),
        ("keeps-contracts", "each step refuses Q = 0 when called through a run", _keeps_contracts),
    ):
        yield Obligation(f"theorem.run-{name}", "crosshair", scope, harness, calls=(Run.__init__,))
