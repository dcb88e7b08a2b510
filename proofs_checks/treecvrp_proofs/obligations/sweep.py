"""Theorem 1 for all trees: each real transition of the sweep keeps the pile's invariant.

A chain is sealed whole, so it has any length. Only a leaf that slides in opens one: that chain is
any 2-chain, or one visible level over a sealed chain, with its children in any order. The two
lemmas that serve a whole chain are taken by their contracts; every other step runs, under its
contracts.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import permutations
from unittest import mock

from treecvrp.schedules import sweep
from treecvrp.schedules.run import Run
from treecvrp.steps.working import branch_over
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.shapes import (
    any_capacity,
    any_long_chain,
    is_long,
    leaf_with,
    sealed_chain,
)
from treecvrp_proofs.wiring import names_in, replayed, same_forest
from treecvrp_proofs.world import World, holds
from treecvrp_spec.instance import traffic
from treecvrp_spec.safety import can_slide, can_unite
from treecvrp_spec.structure import Level, are_light_leaves
from treecvrp_spec.toursets import TourSet, guaranteed_drop
from treecvrp_spec.tree import Branch, Forest, Leaf, Node, bound, is_well_formed

_FRESH = 5000
_PILES = {"no-chain": "any pile without a chain", "chain": "any pile with a long chain, any p"}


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
    return all(
        node.length >= 0
        and (node.demand > 0 if isinstance(node, Leaf) else is_long(node, depth, q))
        for node in forest
    )


class _Vertex:
    """Any vertex with any pile of one shape, and a run to work on it."""

    def __init__(self, w: World, chain: str, at_depot: bool = False) -> None:
        self.w, self.q = w, any_capacity(w)
        self.above, self.length = (0, 0) if at_depot else (w.integer(), w.integer())
        self.depth = self.above + self.length
        self._traffics = [1, 2, 3, 4, 0]
        w.expect_traffic(self._traffics)
        held = None if chain == "no-chain" else self.chain(chain)
        demands = [w.integer(1, self.q - 1) for _ in range(w.pick([0, 1, 2]))]
        self.pile: sweep.Pile = (tuple(leaf_with(w, d, w.integer()) for d in demands), held)
        w.assume(_leaves_are_in_order(self.pile, self.q))
        by_contract: dict[str, Callable[..., TourSet]] = {
            "sibling_chains": lambda chains, at, q, cascade: self._resolve(chains, at),
            "root_chain": lambda chain, q, cascade: self._resolve((chain,), 0),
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
        chain = any_long_chain(self.w, below, self.depth, self.q)
        return chain._replace(children=self.w.pick(list(permutations(chain.children))))

    def _resolve(self, chains: tuple[Branch, ...], at: int) -> TourSet:
        holds(at == self.depth and _may_wait(chains, at, self.q), "the lemma's precondition")
        holds(is_well_formed(chains, self.q, at), "the chains are distinct")
        vehicles = sum(traffic(chain.demand, self.q) for chain in chains)
        self.w.expect_traffic([vehicles, vehicles + 1, *self._traffics])
        return TourSet((), 0, ())  # the sweep never reads the tours; the lemma bounds their cost

    def accounts_for(self, before: Forest, after: Forest, depth: int) -> None:
        """The steps alone lead from `before` to `after`, and LB at `depth` pays for their tours."""
        assert self.run.steps is not None
        by_steps = replayed(before, self.run.steps, depth, self.q)
        holds(same_forest(by_steps, after), "the tree changes through the steps only")
        names, known = names_in(after), [*names_in(before), *range(_FRESH, next(self.run.names))]
        holds(len(set(names)) == len(names), "names stay distinct")
        holds(all(name in known for name in names), "a new name is a fresh one")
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


def _admit(w: World, chain: str, arriving: str) -> None:
    v = _Vertex(w, chain)
    node = leaf_with(w, w.integer(1), w.integer()) if arriving == "leaf" else v.chain(arriving)
    if isinstance(node, Leaf) and node.demand >= v.q:
        w.expect_traffic([])
    if isinstance(node, Leaf) and v.pile[1] is not None:
        slides_in = node.demand < v.q and can_slide(v.pile[1], node, v.q)
        w.assume(slides_in == (chain != "chain"))  # the obligations split on this
    pile, again = sweep.admit(v.run, v.pile, node, v.depth)
    holds(_leaves_are_in_order(pile, v.q), "the pile keeps its invariant")
    holds(_may_wait((*_nodes(pile), *again), v.depth, v.q), "chains are long, leaves have demand")
    holds(_measure(pile, again, v.q) < _measure(v.pile, (node,), v.q), "the measure falls")
    v.accounts_for((*_nodes(v.pile), node), (*_nodes(pile), *again), v.depth)


def _hand_up(w: World, chain: str) -> None:
    v = _Vertex(w, chain)
    name, children = w.name(), _nodes(v.pile)
    demand = 0 if children else w.integer()
    nodes = sweep.hand_up(v.run, v.pile, name, v.length, demand, v.depth)
    holds(_may_wait(nodes, v.above, v.q), "the parent gets long chains and leaves with demand")
    before: Forest = (Leaf(name, v.length, demand, name),)
    v.accounts_for(
        (branch_over(name, v.length, children, v.q),) if children else before, nodes, v.above
    )


def _finish(w: World, chain: str) -> None:
    v = _Vertex(w, chain, at_depot=True)
    sweep.finish(v.run, v.pile)
    v.accounts_for(_nodes(v.pile), (), 0)


def _with_wrong_tuck(w: World) -> None:
    """A sweep that takes a chain's children to be in rank order already."""
    with mock.patch.object(sweep, "label", lambda children: Level(*children)):
        _admit(w, "p-chain", "leaf")


def _with_wrong_finish(w: World) -> None:
    """A sweep that hands a step a shortened copy of a leaf."""
    v = _Vertex(w, "no-chain", at_depot=True)
    sweep.finish(v.run, (tuple(leaf._replace(length=0) for leaf in v.pile[0]), None))
    v.accounts_for(_nodes(v.pile), (), 0)


def obligations() -> Iterator[Obligation]:
    for name, wrong in (("tuck", _with_wrong_tuck), ("finish", _with_wrong_finish)):
        scope = "a transition of the sweep, miswired"
        yield Obligation(f"canaries.wrong-{name}", "crosshair", scope, wrong, "refuted")
    for chain, scope in _PILES.items():
        for arriving in ("leaf", "chain"):
            unless = " that does not slide in" if (arriving, chain) == ("leaf", "chain") else ""
            yield Obligation(
                f"theorem.admit-{arriving}-to-{chain}",
                "crosshair",
                f"{scope}, and any {arriving}{unless}",
                partial(_admit, chain=chain, arriving=arriving),
            )
        for name, harness in (("hand-up", _hand_up), ("finish", _finish)):
            yield Obligation(
                f"theorem.{name}-{chain}",
                "crosshair",
                f"{scope}, once the vertex's own demand is in it",
                partial(harness, chain=chain),
                calls=(sweep.hand_up if name == "hand-up" else sweep.finish,),
            )
    for chain, sizes in (("2-chain", "p = 2"), ("p-chain", "any p >= 3")):
        yield Obligation(
            f"theorem.slide-leaf-into-{chain}",
            "crosshair",
            f"any pile with a long chain, {sizes}, and any leaf that slides in",
            partial(_admit, chain=chain, arriving="leaf"),
        )
