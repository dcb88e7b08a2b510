"""Working tours become deliveries, with work that is counted here rather than timed."""

from treecvrp import check, families, solve
from treecvrp.schedules import provenance
from treecvrp_spec.toursets import Tour, TourSet
from treecvrp_spec.tree import Leaf


def test_a_merged_leaf_is_served_in_parts_and_merged_again():
    a, b, c = Leaf(1, 0, 3, 1), Leaf(2, 0, 4, 2), Leaf(3, 0, 5, 3)
    united = Leaf(1, 0, 7, (a, b))
    again = Leaf(3, 0, 7, (c, united._replace(demand=2)))
    sets = [TourSet((Tour(1, (stop,)),), 0, ()) for stop in ((united, 5), (again, 7))]
    assert provenance.routes_of(sets) == [(1, ((1, 3), (2, 2))), (1, ((2, 2), (3, 5)))]


def test_a_leaf_that_tops_up_many_tours_is_opened_once(monkeypatch):
    pushes, push = [], provenance._push
    monkeypatch.setattr(provenance, "_push", lambda *given: pushes.append(1) or push(*given))
    instance = families.topped_up(400)
    solution = solve(instance)
    assert check(instance, solution)
    assert solution.step_counts["unite"] >= 399
    assert solution.step_counts["three_leaves_far"] >= 398
    assert 400 <= len(pushes) <= 2 * 400
