"""The definitions assume their types. A float, a generator or a subclass could slip past them."""

from typing import Any

from treecvrp_proofs.sealed import is_sealed
from treecvrp_proofs.world import holds
from treecvrp_spec.toursets import Tour, TourSet
from treecvrp_spec.tree import Branch, Forest, Leaf, Node, leaves_of

_FOREST = "the result is a Leaf, a Branch or a list of them, made of tuples and integers"
_TOUR_SET = "the result is a TourSet, made of Tours, Leaves and integers"


def as_forest(result: Any) -> tuple[Node, ...]:
    forest = tuple(result) if _is_list(result) else (result,)
    _check_nodes(list(forest), _FOREST)
    return forest


def as_tour_set(result: Any, before: Forest) -> TourSet:
    """The definitions know a leaf by identity, and list no emptied one. A rule need do neither."""
    holds(type(result) is TourSet, _TOUR_SET)
    tours, cost, left = result
    holds(_is_list(tours) and type(cost) is int and _is_list(left), _TOUR_SET)
    leaves = list(left)
    for tour in tours:
        holds(type(tour) is Tour and type(tour.vehicles) is int and _is_list(tour.stops), _TOUR_SET)
        for stop in tour.stops:
            holds(_is_list(stop) and len(stop) == 2 and type(stop[1]) is int, _TOUR_SET)
            leaves.append(stop[0])
    holds(all(type(leaf) is Leaf for leaf in leaves), _TOUR_SET)
    _check_nodes(leaves, _TOUR_SET)
    operands, driven, kept = leaves_of(before), [], []
    for vehicles, stops in tours:
        found = [(_original(leaf, operands) or leaf, amount) for leaf, amount in stops]
        driven.append(Tour(vehicles, tuple(found)))
    for rest in left:
        if (old := _original(rest, operands)) is None:
            kept.append(rest)
        elif rest.demand != 0:
            kept.append(Leaf(old.name, old.length, rest.demand, old.clients))
    return TourSet(tuple(driven), cost, tuple(kept))


def _original(leaf: Leaf, operands: tuple[Leaf, ...]) -> Leaf | None:
    """The operand of which this is a copy, perhaps with another demand."""
    for old in operands:
        if old is leaf or (
            old.name == leaf.name and old.length == leaf.length and old.clients == leaf.clients
        ):
            return old
    return None


def _is_list(value: Any) -> bool:
    return type(value) is tuple or type(value) is list


def _check_nodes(nodes: list[Any], fact: str) -> None:
    for node in nodes:
        is_leaf = type(node) is Leaf
        holds(is_leaf or type(node) is Branch, fact)
        holds(all(type(number) is int for number in node[:-1]), fact)
        if not is_sealed(node) and not (is_leaf and type(node.clients) is int):
            holds(type(node[-1]) is tuple, fact)
            holds(not is_leaf or all(type(part) is Leaf for part in node.clients), fact)
            nodes.extend(node[-1])
