"""The checker, on numbers that `check` does not give it."""

from fractions import Fraction

import pytest

from treecvrp_spec.checker import Fault, Verdict, confirms, judge
from treecvrp_spec.instance import Instance

PATH = Instance(("depot", "a", "b"), (-1, 0, 1), (0, 5, 5), (0, 1, 0), 1)


@pytest.mark.parametrize("vertex", [-4, -2, -1, 3])
def test_a_number_outside_the_instance_is_an_unknown_vertex(vertex):
    faults = judge(PATH, [(1, [(vertex, 1)])]).faults
    assert [(f.kind, f.vertex) for f in faults] == [("unknown-vertex", vertex), ("demand-unmet", 1)]


def test_part_of_a_vehicle_is_a_fault():
    routes = [(Fraction(3, 2), [(1, Fraction(2, 3))])]
    assert judge(PATH, routes).faults == (Fault("bad-count", 1, None, Fraction(3, 2)),)


@pytest.mark.parametrize(
    ("verdict", "cost", "bound", "answer"),
    [
        (Verdict(40, 30, ()), 40, 30, True),
        (Verdict(38, 30, ()), 40, 30, True),
        (Verdict(40, 30, ()), 39, 30, False),
        (Verdict(40, 30, ()), 41, 30, False),
        (Verdict(40, 30, ()), 40, 31, False),
        (Verdict(30, 30, ()), 30, 29, False),
        (Verdict(40, 30, (Fault("overload"),)), 40, 30, False),
    ],
)
def test_what_confirms_a_closing_line(verdict, cost, bound, answer):
    assert confirms(verdict, cost, bound) is answer
