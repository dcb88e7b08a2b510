import random
import statistics
import sys
from dataclasses import replace

import numpy as np
import pytest
from crowded import crowded
from hypothesis import given, settings

import treecvrp
from treecvrp import InputError, Instance
from treecvrp.bounds import lp
from treecvrp.bounds.clock import Clock
from treecvrp.bounds.generation import Generation
from treecvrp.bounds.master import Master
from treecvrp.bounds.pieces import Partition, contracted
from treecvrp.bounds.relaxation import relaxed
from treecvrp.bounds.result import ON_CUTS
from treecvrp.notation import parse
from treecvrp.testing.strategies import random_trees
from treecvrp_spec.configuration import piece_bound
from treecvrp_spec.instance import is_valid, lower_bound, subtree_sums
from treecvrp_spec.optimum import optimum

FIFTHS = "(9:[(4:4),(4:4),(4:4),(4:4),(4:4)])"
"""With Q = 10 no vehicle need be heavy, yet two vehicles must split a client."""


def test_it_closes_95_percent_of_the_gap_and_never_more_than_all():
    shares = []
    for seed in range(120):
        instance = crowded(seed, 6, (6, 40, 100, 10**6)[seed % 4])
        best, found = optimum(instance), treecvrp.bound(instance, "lp")
        assert treecvrp.bound(instance).value <= found.value <= best, instance
        if best > found.lower_bound:
            shares.append((found.value - found.lower_bound) / (best - found.lower_bound))
    assert len(shares) >= 30 and statistics.mean(shares) >= 0.95


@settings(max_examples=60)
@given(random_trees(max_vertices=5))
def test_any_shape_gives_a_true_bound(instance):
    assert lower_bound(instance) <= treecvrp.bound(instance, "lp").value <= optimum(instance)


def test_small_pieces_and_coarse_units_give_true_bounds():
    """The LP's multipliers are the sharpest test of the checker's contracting and rounding."""
    raised = 0
    for seed in range(150):
        instance = crowded(seed, 6, 50)
        below = subtree_sums(instance, instance.demand)
        pieces = Partition(instance, below).grow(4 + seed % 2)
        for edges in pieces:
            alone = contracted(instance, below, edges)
            piece = lp._solve(instance, below, edges, 1 + seed % 23, 0, Clock(None))
            assert is_valid(alone)
            value = piece_bound(instance, below, piece)
            assert value <= optimum(alone), instance
            raised += value > lower_bound(alone)
    assert raised >= 5


def test_a_path_with_no_demand_along_it_is_one_node():
    instance = parse("(1:[(2:[(3:[(4:6),(5:[(6:7)])])])])", 10)
    below = subtree_sums(instance, instance.demand)
    nodes = relaxed(instance, below, range(1, 7), 10).nodes
    paths = [((6, 5), 11), ((4,), 4), ((3, 2, 1), 6)]
    assert [(node.edges, node.length) for node in nodes] == paths


def test_pieces_share_out_the_edges_keep_their_size_and_nest():
    for seed in range(60):
        instance = crowded(seed, 40, 50)
        below = subtree_sums(instance, instance.demand)
        loaded = [v for v, demand in enumerate(below) if v and demand]
        partition, earlier = Partition(instance, below), []
        for most in (2, 5, 11, 40):
            pieces = partition.grow(most)
            assert sorted(v for edges in pieces for v in edges) == loaded
            for edges in pieces:
                assert sum(d > 0 for d in contracted(instance, below, edges).demand[1:]) <= most
            assert all(any(set(old) <= set(new) for new in pieces) for old in earlier)
            earlier = pieces
        assert all(instance.parent[edges[0]] == 0 for edges in pieces)


@pytest.mark.parametrize(
    ("tree", "lengths"),
    [
        ("(9:[(4:6),(4:6),(50:[(51:[(4:6),(4:6),(4:6)])])])", [9, 51]),
        ("(9:[(50:[(51:[(4:6),(4:6)])]),(60:[(61:[(4:9),(4:11)])])])", [9, 61]),
    ],
    ids=["within a long path", "where vehicles are full"],
)
def test_the_border_falls_where_it_does_least_harm(tree, lengths):
    instance = parse(tree, 10)
    pieces = Partition(instance, subtree_sums(instance, instance.demand)).grow(3)
    assert [instance.length[edges[0]] for edges in pieces] == lengths


def test_a_piece_replaces_those_inside_it_only_if_its_bound_is_higher():
    instance = parse(f"(1:[{FIFTHS},{FIFTHS}])", 10)
    below = subtree_sums(instance, instance.demand)
    choice, whole = lp._Choice(instance, below), range(1, len(below))
    for top in (v for v in whole if instance.length[v] == 9):
        choice.attempt([v for v in whole if top in (v, instance.parent[v])], 5, Clock(None))
    choice.attempt(whole, 2, Clock(None))
    assert [value for value, _ in choice.chosen.values()] == [84, 84]

    instance = parse(FIFTHS, 10)
    below = subtree_sums(instance, instance.demand)
    choice = lp._Choice(instance, below)
    choice.attempt([1, 2, 3, 4], 5, Clock(None))
    choice.attempt(range(1, len(below)), 5, Clock(None))
    assert [value for value, _ in choice.chosen.values()] == [84]


def test_a_tolerance_saves_rounds_and_loses_little(monkeypatch):
    solve, rounds = Master.solve, []

    def counted(*arguments):
        rounds[-1] += 1
        return solve(*arguments)

    monkeypatch.setattr(Master, "solve", counted)
    excess = []
    for tolerance in (0, lp._TOLERANCE):
        rounds.append(0)
        excess.append(0)
        for seed in (4, 9, 10, 13):
            instance = crowded(seed, 20, 100)
            below = subtree_sums(instance, instance.demand)
            edges = max(Partition(instance, below).grow(30), key=len)
            generation = Generation(relaxed(instance, below, edges, instance.capacity))
            duals = generation.solve(Clock(None), 0, tolerance)
            piece = generation.master.piece(instance, edges, duals)
            excess[-1] += piece_bound(instance, below, piece)
            excess[-1] -= lower_bound(contracted(instance, below, edges))
    assert rounds[1] < rounds[0] and excess[1] >= 0.9 * excess[0] > 0


def test_a_tolerance_does_not_give_up_at_the_bound_to_beat():
    instance = crowded(40, 20, 100)
    below = subtree_sums(instance, instance.demand)
    edges = max(Partition(instance, below).grow(30), key=len)
    generation = Generation(relaxed(instance, below, edges, instance.capacity))
    piece = generation.master.piece(instance, edges, generation.solve(Clock(None), 262, 0.01))
    assert piece_bound(instance, below, piece) == 264


def test_pieces_are_found_with_numbers_beyond_floats():
    instance, huge = crowded(5, 40, 50), 10**350
    scaled = replace(
        instance, demand=tuple(d * huge for d in instance.demand), capacity=instance.capacity * huge
    )
    stretched = replace(scaled, length=tuple(w * huge for w in instance.length))
    plain, large, long = (
        Partition(tree, subtree_sums(tree, tree.demand)).grow(8)
        for tree in (instance, scaled, stretched)
    )
    assert plain == large and len(long) > 1


def test_a_finished_run_in_several_pieces_repeats(monkeypatch):
    monkeypatch.setattr(lp, "_PASSES", ((6, 10), (12, 20)))
    instance = parse(f"(1:[{','.join([FIFTHS.replace(':4)', ':8)')] * 5)}])", 21)
    first, second = (treecvrp.bound(instance, "lp") for _ in range(2))
    assert first.stopped_by == "done" and len(first.pieces) > 1
    assert first.certificate() == second.certificate()


@pytest.mark.parametrize("stretch", [1, 10**9 + 7, 10**300], ids=["plain", "long", "huge"])
def test_it_sees_what_heavy_vehicles_do_not(stretch):
    instance = parse(FIFTHS, 10)
    instance = replace(instance, length=tuple(w * stretch for w in instance.length))
    found = treecvrp.bound(instance, "lp")
    assert treecvrp.bound(instance).value == 76 * stretch
    assert (found.value, found.rests_on, found.stopped_by) == (84 * stretch, ON_CUTS, "done")


def test_a_huge_demand_is_left_to_heavy_vehicles():
    instance = parse(f"(1:[(5:7),(5:7),(5:{12 * 10**400 // 1000 + 7})])", 12)
    assert treecvrp.bound(instance, "lp").value == treecvrp.bound(instance).value


def test_a_lying_solver_cannot_raise_the_bound(monkeypatch):
    solve, draw = Master.solve, random.Random(0)

    def lie(self, *arguments):
        return solve(self, *arguments) * np.array([draw.uniform(1, 1.2) for _ in self.rows])

    monkeypatch.setattr(Master, "solve", lie)
    for seed in range(25):
        instance = crowded(seed, 5, 6)
        assert lower_bound(instance) <= treecvrp.bound(instance, "lp").value <= optimum(instance)


@pytest.mark.parametrize("rounds", [0, 1, 3, 8])
@pytest.mark.parametrize("capacity", [5, 10])
def test_stopped_early_it_is_still_a_bound(monkeypatch, rounds, capacity):
    ticks = iter(range(10**6))
    monkeypatch.setattr("treecvrp.bounds.clock.monotonic", lambda: next(ticks))
    instance = parse(FIFTHS, capacity)
    found = treecvrp.bound(instance, "lp", rounds)
    assert found.stopped_by == "time"
    assert treecvrp.bound(instance).value <= found.value <= optimum(instance)


def test_ctrl_c_keeps_the_pieces_that_are_done(monkeypatch):
    solve, calls = lp._solve, iter([True])

    def once(*arguments):
        if not next(calls, False):
            raise KeyboardInterrupt
        return solve(*arguments)

    monkeypatch.setattr(lp, "_solve", once)
    found = treecvrp.bound(parse(f"{FIFTHS},{FIFTHS}", 10), "lp")
    assert (found.value, found.stopped_by) == (84 + 76, "interrupt")


def test_only_the_lp_needs_the_solver(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.linear_solver.pywraplp", None)
    instance = Instance.from_rows([("d", None, 0, 3)], 1)
    assert treecvrp.bound(instance).value == 0
    with pytest.raises(InputError, match=r"\[exact\]"):
        treecvrp.bound(instance, "lp")
