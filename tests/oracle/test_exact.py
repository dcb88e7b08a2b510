import itertools
import json
import random
import sys
from decimal import Decimal
from functools import cache

import pytest

import treecvrp
from treecvrp import InputError, Instance, Solution
from treecvrp.families import random_tree, tight
from treecvrp.notation import parse
from treecvrp.oracle.exact import ON_LB, ON_SOLVER, solve_exact
from treecvrp_spec.instance import Metric, lower_bound
from treecvrp_spec.optimum import optimum

FAR_WITNESS = parse("(9:[(0:9),(8:6),(0:8),(0:9),(0:8)])", 10)
SLIDE_WITNESS = parse(
    "(4:[(0:[(0:[(0:[(0:7),(0:7),(0:7)]),(0:12),(0:2)]),(0:12),(0:2)]),(3:4),(3:10)])", 13
)


def small(seed, clients, largest_capacity):
    """Mostly leaves over half full under a shared stem, where OPT tends to exceed LB."""
    draw = random.Random(seed)
    capacity = draw.randint(3, largest_capacity)
    rows = [(0, None, 0, draw.randint(0, 1)), (1, 0, draw.randint(1, 9), 0)]
    for v in range(2, 2 + draw.randint(3, clients)):
        demand = draw.randint(capacity // 2 + 1, capacity // 2 + 1 + capacity // 6)
        demand = draw.choice([demand] * 5 + [demand + capacity, draw.randint(0, capacity)])
        rows.append((v, draw.choice([1, 1, 1, draw.randrange(v)]), draw.randint(0, 9), demand))
    return Instance.from_rows(rows, capacity)


def by_every_load(instance):
    """OPT with no cleverness at all: any vehicle may carry any amounts."""
    metric = Metric(instance)

    @cache
    def best(demands):
        return min(
            (
                metric.tour_cost(v for v, amount in enumerate(load) if amount)
                + best(tuple(d - amount for d, amount in zip(demands, load, strict=True)))
                for load in itertools.product(*(range(d + 1) for d in demands))
                if 0 < sum(load) <= instance.capacity
            ),
            default=0,
        )

    return best(instance.demand)


def unit_by_unit(instance):
    """A start so poor that the solver has to find the optimum itself."""
    routes = [(d, ((v, 1),)) for v, d in enumerate(instance.demand) if d]
    return Solution.checked(instance, routes, method="test", guarantee="none")


def test_the_brute_force_agrees_with_trying_every_load():
    sample = [small(seed, 4, 5) for seed in range(50)]
    optima = [optimum(instance) for instance in sample]
    assert optima == [by_every_load(instance) for instance in sample]
    assert sum(best > lower_bound(i) for best, i in zip(optima, sample, strict=True)) >= 6


def test_cp_sat_agrees_with_the_brute_force():
    over_lb = 0
    for seed in range(300):
        instance = small(seed, 6, 12)
        solution = solve_exact(instance, start=unit_by_unit(instance) if seed % 3 else None)
        assert solution.cost == optimum(instance), instance
        basis = ON_SOLVER if solution.cost > solution.lower_bound else ON_LB
        assert solution.details == {
            "optimal": True,
            "optimum_at_least": solution.cost,
            "rests_on": basis,
        }
        assert treecvrp.check(instance, solution)
        over_lb += solution.cost > solution.lower_bound
    assert over_lb >= 60


def nearly_packed(seed, demand_bits, length_bits):
    """Loads within two units of fitting a vehicle, where CP-SAT's presolve goes wrong."""
    draw = random.Random(seed)
    unit = draw.randint(2**demand_bits, 2 ** (demand_bits + 1)) // 16
    shape = [(0, 5, 0), (1, 1, 3), (1, 8, 1), (3, 11, 9), (1, 5, 9), (1, 8, 2), (1, 9, 11)]
    rows = [(0, None, 0, 0)]
    for parent, length, units in shape:
        length = (length + draw.randint(0, 2) << length_bits) + draw.randint(0, 1)
        rows.append((len(rows), parent, length, units and units * unit + draw.randint(-2, 2)))
    return Instance.from_rows(rows, 16 * unit)


def stretched(instance, seed, demand_bits, length_bits):
    """Larger numbers with no common factor to divide out."""
    draw = random.Random(seed)
    rows = [
        (
            v,
            parent,
            w and (w << length_bits) + draw.randint(0, 1),
            d and (d << demand_bits) + draw.randint(0, 1),
        )
        for v, parent, w, d in instance.rows()
    ]
    return Instance.from_rows(rows, instance.capacity << demand_bits)


@pytest.mark.parametrize(
    ("demand_bits", "length_bits"),
    [
        *((bits, 0) for bits in (8, 16, 24, 31, 33, 36, 42, 48)),
        (8, 16),
        (8, 31),
        (8, 42),
        (33, 33),
        (48, 42),
    ],
)
def test_cp_sat_agrees_with_the_brute_force_at_every_magnitude(demand_bits, length_bits):
    sample = [nearly_packed(seed, demand_bits, length_bits) for seed in range(8)]
    sample += [
        stretched(small(seed, 5, 12), seed, demand_bits - 3, length_bits) for seed in range(8)
    ]
    bases = set()
    for instance in sample:
        solution = solve_exact(instance)
        assert (solution.cost, solution.details["optimal"]) == (optimum(instance), True), instance
        bases.add(solution.details["rests_on"])
    assert ON_SOLVER in bases


@pytest.mark.parametrize(
    ("tree", "basis"), [("(1:[(5:2),(5:1)])", ON_LB), ("(1:1),(1:[(5:2),(5:2),(5:2)])", ON_SOLVER)]
)
def test_optimal_says_what_it_rests_on_in_text_json_and_the_manual(
    cli, root, tmp_path, tree, basis
):
    file = tmp_path / "tree.json"
    file.write_text(json.dumps(parse(tree, 3).to_dict()))
    assert basis in cli("solve", file, "--method", "exact").out
    document = json.loads(cli("solve", file, "--method", "exact", "--json").out)
    assert (document["optimal"], document["rests_on"]) == (True, basis)
    assert f"| `{basis}` |" in (root / "docs/exact.md").read_text()


@pytest.mark.parametrize(("instance", "best"), [(FAR_WITNESS, 88), (SLIDE_WITNESS, 52)])
def test_the_witnesses_of_the_errata(instance, best):
    solution = solve_exact(instance, start=unit_by_unit(instance))
    assert (solution.cost, solution.details["optimal"], optimum(instance)) == (best, True, best)


@pytest.mark.parametrize("n", [1, 2])
def test_the_tight_family(n):
    assert solve_exact(tight(n)).cost == 8 * n + 4


def test_the_fewest_vehicles_is_not_always_optimal():
    solution = solve_exact(parse("(1:[(5:2),(5:2),(5:2)])", 3))
    assert (solution.cost, solution.vehicles) == (36, 3)


def test_twelve_clients_close():
    solution = treecvrp.solve(random_tree(13, seed=1), method="exact")
    assert solution.details["optimal"] and solution.guarantee == "cost = OPT"


@pytest.mark.parametrize("seconds", [0, 1e-6, 0.2])
def test_a_time_limit_gives_an_interval_that_holds_the_optimum(seconds):
    solution = solve_exact(tight(12), seconds)
    assert not solution.details["optimal"] and solution.guarantee != "cost = OPT"
    assert solution.lower_bound <= solution.details["optimum_at_least"] < 100 <= solution.cost


def test_decimals_huge_units_and_many_full_loads():
    rows = [("d", None, 0, 0), ("h", "d", "0.01", 0)]
    rows += [(v, "h", "0.05", "2e300") for v in "abc"]
    assert solve_exact(Instance.from_rows(rows, "3e300")).cost == Decimal("0.36")
    many = solve_exact(parse(f"(1:[(5:2),(5:2),(5:{3 * 10**9 + 2})])", 3))
    assert (many.cost, many.details["optimal"]) == (36 + 12 * 10**9, True)


@pytest.mark.parametrize(
    ("tree", "capacity", "reason"),
    [
        (f"(1:[(5:2),(5:2),({2**53}:2)])", 3, "costs are beyond"),
        (f"(1:[(5:{2**60}),(5:{2**60}),(5:{2**60})])", 2**61 - 1, "demands and the capacity"),
        ("(1:[" + "(5:2)" * 151 + "])", 3, "at most 150 clients"),
    ],
    ids=["lengths", "demands", "clients"],
)
def test_what_is_out_of_range_is_refused(tree, capacity, reason):
    with pytest.raises(InputError, match=reason):
        solve_exact(parse(tree, capacity))


def test_a_missing_solver_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
    with pytest.raises(InputError, match=r"\[exact\]"):
        solve_exact(tight(1))


def test_ctrl_c_keeps_the_best_so_far(monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("treecvrp.oracle.exact.search", interrupt)
    assert solve_exact(tight(1)).details == {
        "optimal": False,
        "optimum_at_least": 10,
        "rests_on": ON_LB,
    }
