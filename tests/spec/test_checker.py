"""The checker, on vertex numbers that no file can give it."""

import pytest

from treecvrp_spec.checker import judge
from treecvrp_spec.instance import Instance

PATH = Instance(("depot", "a", "b"), (-1, 0, 1), (0, 5, 5), (0, 1, 0), 1)


@pytest.mark.parametrize("vertex", [-4, -2, -1, 3])
def test_a_number_outside_the_instance_is_an_unknown_vertex(vertex):
    faults = judge(PATH, [(1, [(vertex, 1)])]).faults
    assert [(f.kind, f.vertex) for f in faults] == [("unknown-vertex", vertex), ("demand-unmet", 1)]
