"""The arithmetic of the four ratios, and stand-ins that keep the two irrational ones linear.

z3 does not reliably decide their quadratics amid the lengths of a tree. It does decide two facts
about each, in four variables, and from those the steps' guarantees follow linearly.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.shapes import any_capacity, demand_and_traffic
from treecvrp_proofs.world import World, holds
from treecvrp_spec.ratios import (
    within_root_two,
    within_three_chain_ratio,
    within_twice,
    within_unsplit_partition_ratio,
)

Within = Callable[[int, int], bool]


def _is_within_alone(cost: int, drop: int) -> bool:
    return (cost >= 0) & (3 * cost <= 4 * drop)


def _two_leaf_plans(x: int, drop: int, y: int, other_drop: int) -> bool:
    """One vehicle for two leaves, and two. With equality, both can be at sqrt(2)."""
    return (drop >= x + y) & (other_drop >= 2 * x + y)


def _three_chain_plans(x: int, drop: int, y: int, other_drop: int) -> bool:
    """Plan B or J, and plan C. With equality, both can be at (sqrt(41) - 1)/4."""
    return (2 * drop >= 4 * y + x) & (other_drop >= 2 * y + x)


class Irrational(NamedTuple):
    within: Within
    plans: Callable[[int, int, int, int], bool]
    """Of two plans' excesses of cost over drop, and drops: then one of them is within the ratio."""

    def one_is_within(self, cost: int, drop: int, other_cost: int, other_drop: int) -> bool:
        x, y = cost - drop, other_cost - other_drop
        return (x >= 0) & (y >= 0) & self.plans(x, drop, y, other_drop)


IRRATIONAL = {
    "two-leaf": Irrational(within_root_two, _two_leaf_plans),
    "three-chain": Irrational(within_three_chain_ratio, _three_chain_plans),
}


def stand_in(w: World, ratio: Irrational) -> Within:
    """Any function of cost and drop that has the two facts. The real test is one of them."""
    asked: list[tuple[int, int, int]] = []

    def within(cost: int, drop: int) -> bool:
        says = w.integer(0, 1)
        w.assume(says >= _is_within_alone(cost, drop))
        for earlier_cost, earlier_drop, said in asked:
            w.assume((cost != earlier_cost) | (drop != earlier_drop) | (says == said))
            w.assume(says + said >= ratio.one_is_within(earlier_cost, earlier_drop, cost, drop))
            w.assume(says + said >= ratio.one_is_within(cost, drop, earlier_cost, earlier_drop))
        asked.append((cost, drop, says))
        return says == 1

    return within


def has_the_facts(w: World, ratio: Irrational) -> None:
    # Each fact implies costs and drops from 0 up, and the second a cost from its drop up.
    within, drop, other_drop = ratio.within, w.integer(), w.integer()
    if w.case("fact", ["4/3", "one of two"]) == "4/3":
        cost = w.integer()
        w.assume(_is_within_alone(cost, drop))
        holds(within(cost, drop), "4/3 is within the ratio")
    else:
        cost, other_cost = drop + w.integer(), other_drop + w.integer()
        w.assume(ratio.one_is_within(cost, drop, other_cost, other_drop))
        holds(within(cost, drop) or within(other_cost, other_drop), "one of the two is within it")


def _adds_up(w: World, within: Within) -> None:
    cost, drop = w.integer(), w.integer()
    w.assume(within(cost, drop))
    if w.case("then", ["another tour set", "a larger drop"]) == "a larger drop":
        holds(within(cost, drop + w.integer()), "a larger drop keeps the ratio")
    else:
        more, further = w.integer(), w.integer()
        w.assume(within(more, further))
        holds(within(cost + more, drop + further), "tour sets within the ratio add up")


def half_full_count(w: World, share: int = 2) -> None:
    """The vehicles sent from below an edge, each with over Q/`share`, and the leaf handed up."""
    q, sent, served = any_capacity(w), w.integer(), w.integer()
    w.assume((sent == 0) | (sent * q < share * served))
    if w.case("then", ["another is sent", "the edge is reached"]) == "another is sent":
        load = w.integer()
        w.assume(q < share * load)
        holds((sent + 1) * q < share * (served + load), "they are over half full on average")
    else:
        demand, traffic = demand_and_traffic(w, q)
        w.assume(served <= demand)
        crossing = sent + 1 if served < demand else sent
        holds(within_twice(crossing, traffic), "at most 2f vehicles cross the edge")


def _average_cuts(w: World) -> None:
    """Over all Q offsets: one vehicle each, one for a cut in the run, one for a cut in a client."""
    q, clients = any_capacity(w), w.integer(1)
    demand, traffic = demand_and_traffic(w, q)
    w.assume((clients <= demand) & (demand <= clients * q))
    crossings = q + (demand - 1) + (demand - clients)
    holds(
        within_unsplit_partition_ratio(crossings, q * traffic, q), "the average is within 3 - 2/Q"
    )


def obligations() -> Iterator[Obligation]:
    for claim, ratio in IRRATIONAL.items():
        for name, scope, harness in (
            (
                "ratio-facts",
                "has the two facts of its stand-in",
                partial(has_the_facts, ratio=ratio),
            ),
            ("sum", "survives a sum, and a larger drop", partial(_adds_up, within=ratio.within)),
        ):
            scope = f"any costs and drops: the real test of the ratio {scope}"
            yield Obligation(f"{claim}.{name}", "crosshair", scope, harness, calls=(ratio.within,))
    yield Obligation(
        "bundles.count",
        "crosshair",
        "step and conclusion, for any edge: all vehicles but one are over half full, so at most "
        "twice its traffic cross it",
        half_full_count,
        calls=(),
    )
    yield Obligation(
        "unsplit-itp.average",
        "crosshair",
        "any edge, any number of clients and any Q, odd or even; the count is taken as given",
        _average_cuts,
        calls=(),
    )
