"""Rules as a user might write them, right and wrong. `test_rules.py` says what each must get."""

import functools
import math
import random

import icontract

from treecvrp.steps import operations
from treecvrp_proofs.rules import (
    LEAF,
    NAME,
    NODE,
    SUBTREE,
    Branch,
    Leaf,
    Tour,
    TourSet,
    approximate,
    branch_over,
    either,
    lengthen,
    over,
    safe,
    serve,
)
from treecvrp_spec.safety import can_splice, can_unite

NEEDLE = 10**9 + 7


def fits(leaf, capacity):
    return 0 < leaf.demand <= capacity


def full(leaf, capacity):
    return leaf.demand == capacity


def direct(leaf, depth):
    return serve([leaf], depth, [(leaf, leaf.demand)])


on_a_full_leaf = approximate(1, leaf=LEAF, when=full)
on_a_pair = safe(left=LEAF, right=LEAF, when=can_unite)

on_a_full_leaf(direct)
on_a_pair(operations.unite)


@safe(branch=over(NODE), when=can_splice)
def splice(branch):
    match branch:
        case Branch(length=length, children=(child,)):
            return lengthen(child, length)


@approximate(lambda cost, drop: cost * cost <= 2 * drop * drop, leaf=LEAF, when=full)
def irrational(leaf, depth):
    return direct(leaf, depth)


@approximate("sqrt2", leaf=LEAF, when=fits)
def half_empty(leaf, depth):
    return direct(leaf, depth)


@on_a_pair
@icontract.ensure(lambda result: result.demand > 0)
def forgets_an_edge(left, right):
    return Leaf(left.name, left.length, left.demand + right.demand, (left, right))


@on_a_pair
def swaps_edges(left, right):
    return left._replace(length=right.length), right._replace(length=left.length)


@on_a_pair
def loses_a_client(left, right):
    return Leaf(left.name, left.length + right.length, left.demand + right.demand, left.clients)


@safe(name=NAME, tree=SUBTREE)
def lies_in_a_cache(name, tree):
    return Branch(name, 0, tree.demand, 0, (tree,))


@safe(leaf=LEAF)
def makes_up_a_name(leaf, capacity):
    return branch_over(7, 0, (leaf,), capacity)


@on_a_full_leaf
def lies_in_its_cost(leaf, depth):
    return direct(leaf, depth)._replace(cost=0)


@approximate(9, leaf=LEAF, when=lambda leaf, capacity: leaf.demand >= capacity)
def overloads(leaf, depth):
    return direct(leaf, depth)


@on_a_full_leaf
def float_cost(leaf, depth):
    return direct(leaf, depth)._replace(cost=2.0 * (depth + leaf.length))


@on_a_full_leaf
def one_shot_tours(leaf):
    return TourSet(iter([Tour(1, ((leaf, leaf.demand),))]), 0, ())


@on_a_full_leaf
def serves_nothing(leaf, depth):
    return serve([leaf], depth)


@on_a_full_leaf
def wrong_on_a_needle(leaf, depth):
    return direct(leaf, depth + (leaf.length == NEEDLE))


@on_a_full_leaf
def crashes_on_a_needle(leaf, depth):
    return [direct(leaf, depth)][1 if depth == NEEDLE else 0]


@on_a_full_leaf
@icontract.ensure(lambda result: result.cost < 5)
def fails_its_own_contract(leaf, depth):
    return direct(leaf, depth)


@on_a_full_leaf
def mutates(leaf, depth):
    leaf.demand = 0


@on_a_full_leaf
def exits(leaf):
    raise SystemExit(0)


@on_a_full_leaf
def loops(leaf):
    while True:
        pass


@safe(tree=SUBTREE)
def peeks(tree):
    match tree.children:
        case (_, _, _):
            return ()
    return tree._replace()


@safe(leaf=LEAF)
def changes_nothing(leaf):
    return leaf


@approximate(1, leaf=LEAF, when=lambda leaf: leaf.demand < 0)
def unsatisfiable(leaf):
    return None


@approximate(1, leaf=LEAF, when=lambda leaf, capacity: capacity // leaf.demand == 1 > 2)
def precondition_crashes(leaf):
    return None


@safe(branch=either(over(LEAF), over(SUBTREE, SUBTREE)), when=can_splice)
def shape_cut_off(branch):
    return splice(branch)


@approximate(lambda cost, drop: cost >= 0, leaf=LEAF, when=fits)
def any_cost(leaf, depth):
    return direct(leaf, depth)


@approximate(lambda cost, drop, capacity: capacity > 1 or cost <= drop, leaf=LEAF, when=fits)
def any_cost_for_most_q(leaf, depth):
    return direct(leaf, depth)


@approximate(lambda cost, drop: cost in (drop, 2 * drop), leaf=LEAF, when=full)
def not_monotone(leaf, depth):
    return direct(leaf, depth)


@safe(leaf=LEAF, name=NAME)
def one_node_twice(leaf, name):
    empty = Leaf(name, 0, 0, ())
    return leaf, empty, empty


@on_a_full_leaf
def negative_vehicles(leaf, depth):
    stops = ((leaf, leaf.demand),)
    return direct(leaf, depth)._replace(tours=(Tour(2, stops), Tour(-1, stops)))


@approximate(lambda drop, cost: cost <= drop, leaf=LEAF, when=full)
def right_but_loosely_written(leaf, depth):
    emptied = leaf._replace(demand=0)
    return serve([leaf], depth, [(emptied, leaf.demand)], [(leaf, 0)])._replace(left=[emptied])


@on_a_full_leaf
def stops_short(leaf, depth):
    return direct(leaf._replace(length=0), depth)


@approximate(1, hub=over(LEAF), when=lambda hub, capacity: hub.demand == 2 * capacity)
def leaves_demand_below(hub, depth, capacity):
    (leaf,) = hub.children
    cost = 2 * (depth + hub.length + leaf.length)
    return TourSet((Tour(1, ((leaf, capacity),)),), cost, (leaf._replace(demand=capacity),))


# Each is wrong on a needle, but only with Python's own containers and patterns.


@on_a_full_leaf
def needs_dict_order(leaf, depth):
    errors = dict(first=0, last=0)  # noqa: C408
    errors["first"] = 1
    return direct(leaf, depth + next(iter(errors.values())) * (leaf.length == NEEDLE))


@on_a_full_leaf
def needs_slices_to_copy(leaf, depth):
    errors = [1, 1]
    copy = errors[: 1 + leaf.length % 2]
    errors[0] = 0
    return direct(leaf, depth + copy[0] * (leaf.length == NEEDLE))


@on_a_full_leaf
def needs_int_patterns(leaf, depth):
    match leaf:
        case Leaf(length=int(length)):
            depth += length == NEEDLE
    return direct(leaf, depth)


CALLS = []


@on_a_full_leaf
def tires(leaf, depth):
    CALLS.append(1)
    return direct(leaf, depth + (len(CALLS) > 10**6))


# No claims: these are only read.


def catches(leaf):
    try:
        return leaf
    except BaseException:
        return None


def counts(leaf):
    global NEEDLE
    NEEDLE += 1


def _counter():
    count = 0

    def counts_inside(leaf):
        nonlocal count
        count += 1

    return counts_inside


def remembers(leaf, seen={}):  # noqa: B006
    return seen.setdefault(0, leaf)


DOUBTFUL = [
    (catches, "has a `try`"),
    (lambda leaf: [catches(x) for x in leaf], "has a `try`"),
    (functools.partial(catches), "has a `try`"),
    (icontract.require(lambda leaf: leaf)(catches), "has a `try`"),
    (icontract.require(lambda leaf: CALLS)(lambda leaf: leaf), "`CALLS`, which is a list"),
    (counts, "changes something outside"),
    (_counter(), "changes something outside"),
    (remembers, "a default that is a dict"),
    (functools.cache(direct), "not known to be exact"),
    (lambda: random.random(), "`random.random`"),
    (lambda cost, drop: cost <= math.sqrt(2) * drop, "`math.sqrt`"),
    (lambda cost, drop: cost <= 1.5 * drop, "a float"),
    (lambda cost, drop: cost / drop <= 2, "divides with `/`"),
    (lambda a, b: a.length is b.length, "uses `is`"),
    (lambda a, b: list({a.length, b.length}), "builds a set"),
    (lambda a: id(a), "`id`"),
    (lambda a: a.__class__, "`__class__`"),
]
