from itertools import count
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import treecvrp
from treecvrp.heuristics.evict import evict
from treecvrp.heuristics.improve import improve
from treecvrp.heuristics.search import Search
from treecvrp.heuristics.window import Terms, Window
from treecvrp.notation import parse
from treecvrp_spec.checker import judge
from treecvrp_spec.instance import Metric, lower_bound


def totals(tours):
    return [sum(stops.get(v, 0) for stops in tours.values()) for v in range(6)]


@given(st.lists(st.dictionaries(st.integers(0, 5), st.integers(1, 4), max_size=3)), st.randoms())
def test_a_vehicle_leaves_an_edge_exactly_when_the_others_can_carry_its_load(listed, rng):
    tours = {t: stops.copy() for t, stops in enumerate(listed)}
    after = tours | evict(tours, 12, lambda v: v >= 3, rng)
    was, now = (sum(max(s, default=0) >= 3 for s in each.values()) for each in (tours, after))
    assert now == was - (sum(totals(tours)[3:]) <= 12 * (was - 1))
    assert totals(after) == totals(tours)
    assert all(sum(s.values()) <= 12 and all(a > 0 for a in s.values()) for s in after.values())
    assert list(tours.values()) == listed


def test_a_full_vehicle_trades_stops_from_elsewhere():
    tours = {0: {1: 6, 4: 4}, 1: {2: 5, 4: 5}}
    after = evict(tours, 10, lambda v: v == 4, Random(0))
    assert sorted(stops.get(4, 0) for stops in after.values()) == [0, 9]
    assert [sum(stops.values()) for stops in after.values()] == [10, 10]


def test_false_prices_are_a_toll_and_a_free_ride():
    instance = parse("(7:[(2:1)(3:1)])", 5)
    plain, barred, paid = (
        Window(Metric(instance), 5, [{2: 1}, {3: 1}], {2, 3}, Random(0), terms).cost
        for terms in (Terms(), Terms(barred=3), Terms(paid=1))
    )
    assert (plain, barred, paid) == ([9, 10, 0], [9, 31, 0], [2, 3, 0])


def wasteful_star():
    """A vehicle for each leaf. One can be saved, but only by using the room of all the others."""
    instance = parse(f"(500:[{'(1:39)' * 40}])", 40)
    return instance, [(1, [(v, 39)]) for v in range(2, 42)]


def test_a_trial_saves_a_vehicle_that_no_window_can():
    instance, routes = wasteful_star()
    search = Search(instance, routes, 0)
    search.run(lambda moves: moves >= 2000)
    verdict = judge(instance, search.routes())
    assert (verdict.cost, verdict.faults) == (lower_bound(instance) + 2 * 38, ())


def test_a_trial_adds_a_vehicle_that_no_window_would():
    instance = parse(f"(150:[{'(10:39)' * 40}])", 40)
    routes = [(1, [(v, 39), (41, 1)]) for v in range(2, 41)]
    search = Search(instance, routes, 0)
    search.run(lambda moves: moves >= 8000)
    assert len(search.routes()) == 40
    assert judge(instance, search.routes()).cost < judge(instance, routes).cost


@pytest.fixture(scope="module")
def crowded():
    rng = Random(4)
    rows = [(0, None, 0, 0), (1, 0, 40, 0)]
    rows += [(v, 1, rng.randint(10, 30), rng.randint(51, 70)) for v in range(2, 12)]
    instance = treecvrp.Instance.from_rows(rows, 100)
    return instance, treecvrp.solve(instance).routes


def test_the_routes_are_feasible_and_no_dearer_at_every_moment_of_a_trial(crowded):
    instance, routes = crowded
    search, costs, trying = Search(instance, routes, 0), [], []

    def spent(moves):
        verdict = judge(instance, search.routes())
        assert not verdict.faults
        costs.append(verdict.cost)
        trying.append(search.best is not search.tours)
        return moves >= 3000

    search.run(spent)
    assert costs == sorted(costs, reverse=True)
    assert any(trying)


@pytest.mark.parametrize("early", range(8))
def test_the_moves_repeat_a_run_that_the_clock_stops_as_a_trial_begins(early):
    instance, routes = wasteful_star()
    timed, again, calls = Search(instance, routes, 0), Search(instance, routes, 0), count()
    timed.run(lambda moves: timed.stalled and next(calls) >= early)
    again.run(lambda moves: moves >= timed.moves)
    assert (again.moves, again.routes()) == (timed.moves, timed.routes())


def test_one_more_move_never_gives_dearer_routes():
    """Here a trial passes through a cheaper state, at move 708, and then leaves it."""
    instance = parse(
        "(95:22)(92:65)(32:[(90:70)(68:[(60:5)(93:1)(56:[(35:4)(46:[(65:19)(22:21)])(57:1)(33:[(3"
        ":27)(28:[(88:49)(21:60)(58:20)(11:23)(32:[(50:3)(58:65)(19:[(71:16)(13:5)])(30:[(46:47)("
        "79:61)(35:[(14:56)])])])])(74:28)])])(8:11)])])(84:53)",
        10,
    )
    start = treecvrp.solve(instance)
    costs = [improve(instance, start, None, 205, moves).cost for moves in (600, 708, 709, 1000)]
    assert costs == sorted(costs, reverse=True)
