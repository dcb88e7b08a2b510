import itertools
import json
import os
import random
import signal
import subprocess
import sys
from decimal import Decimal
from functools import cache

import pytest

import treecvrp
from treecvrp import ContractViolation, InputError, Instance, Solution
from treecvrp.bounds.result import ON_CUTS, ON_HEAVY
from treecvrp.families import random_tree, tight
from treecvrp.notation import parse
from treecvrp.oracle.exact import BASES, ON_LB, ON_SOLVER, solve_exact
from treecvrp.oracle.interval import ON_PARTIAL_LOADS, Interval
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


@pytest.fixture
def only(monkeypatch):
    """Leave the work to these methods, with no bound from heavy vehicles."""

    def keep(*methods):
        monkeypatch.setattr("treecvrp.bounds.result.best_prices", lambda i: [0] * len(i.parent))
        for name in {"_partial_loads", "_dive", "_lp", "_cp_sat"} - {*methods}:
            monkeypatch.setattr(Interval, name, lambda self, clock: None)

    return keep


def test_the_brute_force_agrees_with_trying_every_load():
    sample = [small(seed, 4, 5) for seed in range(50)]
    optima = [optimum(instance) for instance in sample]
    assert optima == [by_every_load(instance) for instance in sample]
    assert sum(best > lower_bound(i) for best, i in zip(optima, sample, strict=True)) >= 6


@pytest.mark.parametrize(
    ("method", "word", "largest_capacity"),
    [("_cp_sat", ON_SOLVER, 12), ("_partial_loads", ON_PARTIAL_LOADS, 8)],
    ids=["CP-SAT", "partial loads"],
)
def test_one_method_alone_agrees_with_the_brute_force(only, method, word, largest_capacity):
    only(method)
    over_lb = 0
    for seed in range(300):
        instance = small(seed, 6, largest_capacity)
        solution = solve_exact(instance, start=unit_by_unit(instance) if seed % 3 else None)
        assert solution.cost == optimum(instance), instance
        basis = word if solution.cost > solution.lower_bound else ON_LB
        assert solution.details == {
            "optimal": True,
            "optimum_at_least": solution.cost,
            "gap": 0,
            "rests_on": basis,
        }
        assert treecvrp.check(instance, solution)
        over_lb += solution.cost > solution.lower_bound
    assert over_lb >= 60


def test_all_methods_together_agree_with_the_brute_force():
    bases = set()
    for seed in range(150):
        instance = small(seed, 6, 40)
        solution = solve_exact(instance, start=unit_by_unit(instance))
        assert (solution.cost, solution.details["optimal"]) == (optimum(instance), True), instance
        bases.add(solution.details["rests_on"])
    assert bases >= {ON_LB, ON_HEAVY, ON_CUTS}


def test_the_dive_alone_finds_most_optima(only):
    only("_dive")
    sample = [small(seed, 6, 40) for seed in range(40)]
    assert sum(solve_exact(i, start=unit_by_unit(i)).cost == optimum(i) for i in sample) >= 36


@pytest.mark.parametrize("work", [0, 30, 100, 300])
def test_a_dynamic_programme_cut_short_claims_nothing(only, monkeypatch, work):
    only("_partial_loads")
    monkeypatch.setattr("treecvrp.oracle.interval._STATES", work)
    monkeypatch.setattr("treecvrp.oracle.interval._STATES_PER_VERTEX", 0)
    sample = [small(seed, 5, 6) for seed in range(30)]
    found = [solve_exact(i, start=unit_by_unit(i)).details for i in sample]
    assert all(d["optimum_at_least"] <= optimum(i) for d, i in zip(found, sample, strict=True))
    assert not all(details["optimal"] for details in found)


def test_a_bound_over_a_solution_is_our_fault(only, monkeypatch):
    only("_cp_sat")
    monkeypatch.setattr("treecvrp.oracle.exact_model.search", lambda *_: (None, 14, False))
    with pytest.raises(ContractViolation, match="a bound is over a solution"):
        solve_exact(tight(1))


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
def test_cp_sat_agrees_with_the_brute_force_at_every_magnitude(only, demand_bits, length_bits):
    only("_cp_sat")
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
    ("tree", "capacity", "basis"),
    [
        ("(1:[(5:2),(5:1)])", 3, ON_LB),
        ("(1:1),(1:[(5:2),(5:2),(5:2)])", 3, ON_HEAVY),
        (f"(1:[(5:6),(5:6),(5:6)]),(9:[{'(4:4)' * 4}(4:3)])", 10, ON_CUTS),
        (f"(9:[{'(4:2)' * 5}])", 5, ON_PARTIAL_LOADS),
    ],
)
def test_optimal_says_what_it_rests_on_in_text_json_and_the_manual(
    cli, root, tmp_path, tree, capacity, basis
):
    file = tmp_path / "tree.json"
    file.write_text(json.dumps(parse(tree, capacity).to_dict()))
    assert basis in cli("solve", file, "--method", "exact").out
    document = json.loads(cli("solve", file, "--method", "exact", "--json").out)
    assert (document["optimal"], document["rests_on"]) == (True, basis)
    assert all(f"| `{each}` |" in (root / "docs/exact.md").read_text() for each in BASES)


@pytest.mark.parametrize(("instance", "best"), [(FAR_WITNESS, 88), (SLIDE_WITNESS, 52)])
def test_the_witnesses_of_the_errata(instance, best):
    solution = solve_exact(instance, start=unit_by_unit(instance))
    assert (solution.cost, solution.details["optimal"], optimum(instance)) == (best, True, best)


@pytest.mark.parametrize("n", [1, 2, 200])
def test_the_tight_family(n):
    solution = solve_exact(tight(n))
    assert (solution.cost, solution.details["optimal"]) == (8 * n + 4, True)


def test_the_fewest_vehicles_is_not_always_optimal():
    solution = solve_exact(parse("(1:[(5:2),(5:2),(5:2)])", 3))
    assert (solution.cost, solution.vehicles) == (36, 3)


def test_twelve_clients_close():
    solution = treecvrp.solve(random_tree(13, seed=1), method="exact")
    assert solution.details["optimal"] and solution.guarantee == "cost = OPT"


@pytest.mark.parametrize("seconds", [0, 1e-6, 0.2])
def test_a_time_limit_gives_an_interval_that_holds_the_optimum(only, seconds):
    only("_cp_sat")
    solution = solve_exact(tight(12), seconds)
    assert not solution.details["optimal"] and solution.guarantee != "cost = OPT"
    assert solution.lower_bound <= solution.details["optimum_at_least"] < 100 <= solution.cost


@pytest.mark.parametrize("method", ["_cp_sat", "_partial_loads"])
def test_decimals_huge_units_and_many_full_loads(only, method):
    only(method)
    rows = [("d", None, 0, 0), ("h", "d", "0.01", 0)]
    rows += [(v, "h", "0.05", "2e300") for v in "abc"]
    assert solve_exact(Instance.from_rows(rows, "3e300")).cost == Decimal("0.36")
    many = solve_exact(parse(f"(1:[(5:2),(5:2),(5:{3 * 10**9 + 2})])", 3))
    assert (many.cost, many.details["optimal"]) == (36 + 12 * 10**9, True)


@pytest.mark.parametrize(
    ("tree", "capacity"),
    [
        (f"(1:[(5:2),(5:2),({2**53}:2)])", 3),
        (f"(1:[(5:{2**60}),(5:{2**60}),(5:{2**60})])", 2**61 - 1),
        ("(1:[" + "(5:2)" * 151 + "])", 3),
    ],
    ids=["lengths", "demands", "clients"],
)
def test_what_is_beyond_cp_sat_is_solved_without_it_or_left_an_interval(only, tree, capacity):
    instance = parse(tree, capacity)
    assert solve_exact(instance).details["optimal"]
    only("_cp_sat")
    details = solve_exact(instance).details
    assert (details["optimal"], details["rests_on"]) == (False, ON_LB)


def test_a_missing_solver_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.linear_solver.pywraplp", None)
    assert solve_exact(tight(1)).details["optimal"]
    with pytest.raises(InputError, match=r"\[exact\]"):
        solve_exact(parse(f"(9:[{'(4:41)' * 5}])", 103))


@pytest.mark.parametrize(
    ("method", "place"),
    [("_cp_sat", "treecvrp.oracle.exact_model.search"), ("_lp", "treecvrp.bounds.lp._solve")],
)
def test_ctrl_c_keeps_the_best_so_far(only, monkeypatch, method, place):
    only(method, "_cp_sat")

    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(place, interrupt)
    assert solve_exact(tight(1)).details == {
        "optimal": False,
        "optimum_at_least": 10,
        "gap": 2,
        "rests_on": ON_LB,
    }


@pytest.fixture
def python_handles_ctrl_c():
    """A job in the background starts with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("seconds", [None, 60])
def test_ctrl_c_in_cp_sat_ends_every_branch(only, monkeypatch, python_handles_ctrl_c, seconds):
    from ortools.sat.python import cp_model

    only("_cp_sat")
    solve, calls = cp_model.CpSolver.solve, []

    class Press(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            if not calls[-1]:
                calls[-1] = True
                os.kill(os.getpid(), signal.SIGINT)

    def pressed(solver, model):
        calls.append(False)
        return solve(solver, model, Press())

    monkeypatch.setattr(cp_model.CpSolver, "solve", pressed)
    branch = f"(1:[{'(1:13)' * 25}])"
    solution = solve_exact(parse(f"{branch},{branch}", 24), seconds)
    assert calls == [True] and not solution.details["optimal"]


def test_ctrl_c_still_reaches_python_after_cp_sat():
    program = """
import signal, treecvrp
from treecvrp.bounds.clock import Clock
from treecvrp.families import tight
from treecvrp.oracle.exact_model import branch_of, search
signal.signal(signal.SIGINT, signal.default_int_handler)
print(search(branch_of(tight(1)), treecvrp.solve(tight(1)).routes, 12, Clock(None)).bound)
try:
    signal.raise_signal(signal.SIGINT)
except KeyboardInterrupt:
    print("caught")
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (run.returncode, run.stdout.split()) == (0, ["12", "caught"])
