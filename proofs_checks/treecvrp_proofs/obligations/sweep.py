"""Theorem 1 for all trees: each real transition of the sweep keeps the pile's invariant.

A chain is sealed whole, so it has any length. Only a leaf that slides in opens one: that chain is
any 2-chain, or one visible level over a sealed chain, with its children in any order. The two
lemmas that serve a whole chain are stubs that run those lemmas' preconditions; every other step
runs, under its contracts.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from treecvrp.schedules import sweep
from treecvrp.schedules.run import Run
from treecvrp.steps import STEPS, Step
from treecvrp.steps.working import branch_over
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.sealed import caches_hold, hold_caller_to, is_long, names_differ, visible_nodes
from treecvrp_proofs.shapes import (
    IN_TURN,
    any_capacity,
    any_long_chain,
    leaf_with,
    sealed_chain,
    turn_orders,
    turn_origins,
)
from treecvrp_proofs.wiring import replayed, same_forest, steps_only
from treecvrp_proofs.world import World, holds
from treecvrp_spec.instance import traffic
from treecvrp_spec.safety import can_slide, can_unite, same_objects
from treecvrp_spec.structure import are_light_leaves
from treecvrp_spec.toursets import TourSet, guaranteed_drop
from treecvrp_spec.tree import Branch, Forest, Leaf, Node, bound

_FRESH = 5000
_PILES = {"no-chain": "any pile without a chain", "chain": "any pile with a long chain, any p"}
_SLIDES = "any pile with a long chain, {}, its children in any order, and any leaf that slides in"


def _nodes(pile: sweep.Pile) -> tuple[Node, ...]:
    return pile[0] if pile[1] is None else (pile[1], *pile[0])


def _leaves_are_in_order(pile: sweep.Pile, q: int) -> bool:
    leaves, chain = pile
    return (
        len(leaves) <= 2
        and are_light_leaves(leaves, q)
        and not (len(leaves) == 2 and can_unite(leaves[0], leaves[1], q))
        and not (chain is not None and any(can_slide(chain, leaf, q) for leaf in leaves))
    )


def _may_wait(forest: Forest, depth: int, q: int) -> bool:
    return caches_hold(forest, q) and all(
        node.length >= 0
        and (node.demand > 0 if isinstance(node, Leaf) else is_long(node, depth, q))
        for node in forest
    )


class _Vertex:
    """Any vertex with any pile of one shape, and a run to work on it."""

    def __init__(self, w: World, chain: str, at_depot: bool = False) -> None:
        (turn_origins if chain in _PILES else turn_orders)(w)
        self.w, self.q = w, any_capacity(w)
        self.above, self.length = (0, 0) if at_depot else (w.integer(), w.integer())
        self.depth = self.above + self.length
        self._traffics = [1, 2, 3, 4, 0]
        w.expect_traffic(self._traffics)
        held = None if chain == "no-chain" else self.chain(chain)
        demands = [w.integer(1, self.q - 1) for _ in range(w.case("leaves in the pile", [0, 1, 2]))]
        self.pile: sweep.Pile = (tuple(leaf_with(w, d, w.integer()) for d in demands), held)
        w.assume(_leaves_are_in_order(self.pile, self.q))
        by_contract: dict[str, Callable[..., TourSet]] = {
            rule: partial(self._resolve, rule) for rule in ("sibling_chains", "root_chain")
        }
        self.run = Run(self.q, _FRESH, record=True, replace=by_contract)

    def chain(self, kind: str) -> Branch:
        below = None if kind == "2-chain" else self.w.integer(2)
        if below is not None:
            self._traffics = [1, below + 1, below, below + 2, below + 3, *self._traffics[1:]]
        self.w.expect_traffic(self._traffics)
        if kind == "chain" and below is not None:
            chain = sealed_chain(self.w, below, self.depth, self.q, self.w.integer())
            self.w.expect_traffic([below, below + 1])
            holds(traffic(chain.demand, self.q) == below, "a p-chain has traffic p")
            self.w.expect_traffic(self._traffics)
            return chain
        return any_long_chain(self.w, below, self.depth, self.q)

    def _resolve(self, rule: str, *arguments: Any, **_: Any) -> TourSet:
        hold_caller_to(STEPS[rule], *arguments)
        chains = Step(rule, arguments, ()).before
        vehicles = sum(traffic(chain.demand, self.q) for chain in chains)
        self.w.expect_traffic([vehicles, vehicles + 1, *self._traffics])
        return TourSet((), 0, ())  # the sweep never reads the tours; the lemma bounds their cost

    def accounts_for(self, before: Forest, after: Forest, depth: int) -> None:
        """The steps alone lead from `before` to `after`, and LB at `depth` pays for their tours."""
        assert self.run.steps is not None
        by_steps = replayed(before, self.run.steps, depth, self.q)
        holds(same_forest(by_steps, after), "the tree changes through the steps only")
        known = [node.name for node in visible_nodes(before)]
        known += range(_FRESH, next(self.run.names))
        holds(names_differ(after), "names stay distinct")
        holds(all(node.name in known for node in visible_nodes(after)), "a new name is a fresh one")
        for step in self.run.steps:
            self.w.reached[step.rule] += 1
        # A branch that the transition did not touch cancels out on both sides.
        old = [n for n in before if not any(n is m for m in after)]
        new = [n for n in after if not any(n is m for m in before)]
        if served := [step for step in self.run.steps if step.tour_set is not None]:
            drop = sum(guaranteed_drop(s.before, s.after, self.depth, self.q) for s in served)
            holds(drop <= guaranteed_drop(old, new, depth, self.q), "LB falls as promised")
        else:
            holds(bound(old, self.q) == bound(new, self.q), "LB is unchanged")


def _measure(pile: sweep.Pile, waiting: Forest, q: int) -> list[int]:
    """Branches in all; full loads waiting; chains waiting; branches waiting."""
    heavy = [n for n in waiting if isinstance(n, Leaf) and n.demand >= q]
    chains = [n for n in waiting if isinstance(n, Branch)]
    return [len(_nodes(pile)) + len(waiting), len(heavy), len(chains), len(waiting)]


def admit(w: World, chain: str, arriving: str) -> None:
    v = _Vertex(w, chain)
    node = leaf_with(w, w.integer(1), w.integer()) if arriving == "leaf" else v.chain(arriving)
    if isinstance(node, Leaf) and node.demand >= v.q:
        w.expect_traffic([])
    if isinstance(node, Leaf) and v.pile[1] is not None:
        slides_in = node.demand < v.q and can_slide(v.pile[1], node, v.q)
        w.assume(slides_in == (chain != "chain"))  # the obligations split on this
    pile, again = sweep.admit(steps_only(v.run), v.pile, node, v.depth)
    holds(_leaves_are_in_order(pile, v.q), "the pile keeps its invariant")
    holds(_may_wait((*_nodes(pile), *again), v.depth, v.q), "chains are long, leaves have demand")
    holds(_measure(pile, again, v.q) < _measure(v.pile, (node,), v.q), "the measure falls")
    v.accounts_for((*_nodes(v.pile), node), (*_nodes(pile), *again), v.depth)


def _hand_up(w: World, chain: str) -> None:
    v = _Vertex(w, chain)
    name, children = w.name(), _nodes(v.pile)
    demand = 0 if children else w.integer()
    nodes = sweep.hand_up(steps_only(v.run), v.pile, name, v.length, demand, v.depth)
    holds(_may_wait(nodes, v.above, v.q), "the parent gets long chains and leaves with demand")
    if demand == 0:
        pile = sweep.as_pile(nodes)
        kept = same_objects(_nodes(pile), nodes) and not isinstance(pile[1], Leaf)
        holds(kept and _leaves_are_in_order(pile, v.q), "what a pile hands up is a pile")
    before: Forest = (Leaf(name, v.length, demand, name),)
    v.accounts_for(
        (branch_over(name, v.length, children, v.q),) if children else before, nodes, v.above
    )


def finish(w: World, chain: str) -> None:
    v = _Vertex(w, chain, at_depot=True)
    sweep.finish(steps_only(v.run), v.pile)
    v.accounts_for(_nodes(v.pile), (), 0)


def obligations() -> Iterator[Obligation]:
    cases: tuple[str, ...]
    merging = ("peel", "unite", "group", "three_leaves_near", "three_leaves_far")
    plain, chain, no_slide = _PILES["no-chain"], _PILES["chain"], "any leaf that does not slide in"
    for name, scope, held, arriving, cases in (
        ("admit-leaf-to-no-chain", f"{plain}, and any leaf", "no-chain", "leaf", merging),
        ("admit-chain-to-no-chain", f"{plain}, and any long chain", "no-chain", "chain", ()),
        ("admit-leaf-to-chain", f"{chain}, and {no_slide}", "chain", "leaf", merging),
        ("admit-chain-to-chain", f"{chain}, and another", "chain", "chain", ("sibling_chains",)),
        ("slide-leaf-into-2-chain", _SLIDES.format("p = 2"), "2-chain", "leaf", ("slide",)),
        ("slide-leaf-into-p-chain", _SLIDES.format("any p >= 3"), "p-chain", "leaf", ("slide",)),
    ):
        harness = partial(admit, chain=held, arriving=arriving)
        yield Obligation(
            f"theorem.{name}", "crosshair", f"{scope}; {IN_TURN}", harness, cases=cases
        )
    for name, function, transition, held, cases in (
        ("hand-up", sweep.hand_up, _hand_up, "no-chain", ("prune", "splice", "unzip")),
        ("hand-up", sweep.hand_up, _hand_up, "chain", ("splice", "unzip", "short_chain")),
        ("finish", sweep.finish, finish, "no-chain", ("root_branch",)),
        ("finish", sweep.finish, finish, "chain", ("root_branch", "root_chain")),
    ):
        yield Obligation(
            f"theorem.{name}-{held}",
            "crosshair",
            f"{_PILES[held]}, once the vertex's own demand is in it; {IN_TURN}",
            partial(transition, chain=held),
            cases=cases,
            calls=(function,),
        )
