from hypothesis import given, settings
from hypothesis import strategies as st

from treecvrp.families import tight
from treecvrp.testing.strategies import random_trees
from treecvrp_spec.heavy import heavy_bound
from treecvrp_spec.instance import lower_bound
from treecvrp_spec.optimum import optimum


@settings(max_examples=100)
@given(random_trees(max_vertices=5, max_capacity=9), st.data())
def test_no_prices_give_more_than_the_optimum(instance, data):
    size, best = len(instance.parent), optimum(instance)
    for _ in range(5):
        prices = data.draw(st.lists(st.integers(-5, 45), min_size=size, max_size=size))
        assert heavy_bound(instance, prices) <= best
    assert heavy_bound(instance, [0] * size) == lower_bound(instance)


def test_prices_out_of_range_are_replaced():
    instance = tight(1)
    assert heavy_bound(instance, [0, 1, 0, 0, 0]) == 12 == optimum(instance)
    assert heavy_bound(instance, [7, 99, -3, 0, 0]) == 12
    assert heavy_bound(instance, [0, -99, 0, 0, 0]) == lower_bound(instance)
