"""A contract that cannot say no proves nothing, so each is shown errors in both directions."""

import pytest

from treecvrp.steps.operations import unite
from treecvrp_spec import safety, structure, toursets
from treecvrp_spec.structure import Level
from treecvrp_spec.toursets import Tour, TourSet
from treecvrp_spec.tree import Branch, Leaf, cache_holds, walk

A, B, C = (Leaf(name, 1, 6, name) for name in (1, 2, 3))
PAIR = Branch(4, 2, 12, 4, (A, B))
CHAIN = Branch(5, 2, 18, 6, (A, B, C))


def off(node, field, error):
    return node._replace(**{field: getattr(node, field) + error})


@pytest.mark.parametrize("error", [-1, 0, 1])
def test_a_number_may_be_neither_higher_nor_lower(error):
    served = (Tour(1, ((A, 2),)),)
    answers = [
        *(cache_holds(off(PAIR, field, error), 10) for field in ("demand", "below")),
        *(safety.same_subtree(PAIR, off(PAIR, f, error)) for f in ("name", "demand", "below")),
        *(safety.holds_client(off(A, field, error), 1, 6) for field in ("clients", "demand")),
        safety.same_demand([A], [off(A, "demand", error)]),
        safety.merges([A, B], Leaf(1, 2, 12 + error, (A, B))),
        safety.adopts(off(PAIR, "demand", error), (A, B)),
        safety.same_subtrees([A, B], [A, B, C][: 2 + error]),
        safety.same_subtrees([A, B], [A, off(B, "demand", error)]),
        safety.each_pays_for_stem(PAIR, [off(v, "length", 2) for v in (A, B, C)][: 2 + error]),
        structure.exceed_two_loads([A, B, C, A][: 3 + error], 5),
        toursets.removes_what_it_delivers([A], TourSet(served, 2, (Leaf(1, 1 + error, 4, 1),))),
    ]
    assert answers == [error == 0] * len(answers)


def test_a_leaf_is_not_a_branch():
    leaf = Leaf(4, 2, 12, 4)
    assert not safety.same_subtree(leaf, PAIR) and not safety.same_subtree(PAIR, leaf)
    assert structure.is_light_leaf(leaf, 20) and not structure.is_light_leaf(PAIR, 20)
    assert structure.is_simplified_at([leaf], 20) and not structure.is_simplified_at([PAIR], 20)


def test_a_walk_is_depth_first_from_the_left():
    assert list(walk([PAIR, C])) == [PAIR, A, B, C]


def test_only_an_upper_level_holds_its_pair_to_one_and_a_half_loads():
    fours = Leaf(2, 1, 4, 2), Leaf(3, 1, 4, 3)
    assert structure.is_chain_level(Level(Leaf(1, 1, 2, 1), *fours), 5)
    assert not structure.is_chain_level(Level(PAIR, *fours), 5)


def test_both_leaves_of_a_level_must_be_leaves():
    assert structure.is_chain_level(Level(CHAIN, A, B), 10)
    for pair in [(Branch(6, 1, 6, 2, (A,)), B), (A, Branch(6, 1, 6, 2, (B,)))]:
        assert not structure.is_chain_level(Level(CHAIN, *pair), 10)


def test_whether_a_child_is_settled_depends_on_the_depth_of_its_parent():
    upper = Branch(6, 0, 30, 18, (CHAIN, Leaf(7, 3, 6, 7), Leaf(8, 3, 6, 8)))
    branch = Branch(9, 2, 30, 18, (upper,))
    # The upper level is short down to depth 3.
    assert [structure.is_minimally_unsettled(branch, depth, 10) for depth in (1, 2)] == [
        False,
        True,
    ]


def test_a_united_leaf_keeps_the_first_name_as_a_certificate_says():
    assert unite(A, B, 12).name == A.name


def test_one_empty_stop_spoils_a_tour():
    assert toursets.respects_capacity([Tour(1, ((A, 1), (B, 1)))], 10)
    assert not toursets.respects_capacity([Tour(1, ((A, 1), (B, 0)))], 10)


def test_a_cascade_is_not_one_tour_that_makes_all_its_stops():
    first, second = ((A, 6), (C, 4)), ((B, 6), (C, 2))
    assert toursets.follows_cascade_pattern(CHAIN, [Tour(1, first), Tour(1, second)])
    assert not toursets.follows_cascade_pattern(CHAIN, [Tour(1, first + second)])
