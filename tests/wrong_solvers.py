"""Solvers with one fault each. As a program: `python wrong_solvers.py NAME < instance.json`."""

import sys
from dataclasses import replace

import treecvrp
from treecvrp.formats.json_text import dumps
from treecvrp_proofs.printed import solve_with_printed_far_case, solve_with_printed_slide


def tours_of(solution):
    return {"tours": solution.to_dict()["tours"]}


def overloader(instance):
    """Off by one in the capacity."""
    return tours_of(treecvrp.solve(replace(instance, capacity=instance.capacity + 1)))


def drops_depot_demand(instance):
    return tours_of(treecvrp.solve(replace(instance, demand=(0, *instance.demand[1:]))))


def uses_floats(instance):
    """Right tours, but the cost that it reports is summed in doubles."""
    solution = treecvrp.solve(instance)
    vehicles = dict.fromkeys(instance.ids, 0)
    for count, deliveries in solution.routes:
        crossed = set()
        for v, _ in deliveries:
            while v > 0:
                crossed.add(v)
                v = instance.parent[v]
        for v in crossed:
            vehicles[instance.ids[v]] += count
    cost = sum(2 * float(length) * vehicles[name] for name, _, length, _ in instance.rows())
    return tours_of(solution) | {"cost": cost}


def reads_doubles(instance):
    """As a JSON parser without big integers does."""
    rows = [(v, u, w, float(d)) for v, u, w, d in instance.rows()]
    capacity = instance.user_amount(instance.capacity)
    return tours_of(treecvrp.solve(treecvrp.Instance.from_rows(rows, capacity)))


SOLVERS = {
    "printed-far-case": lambda instance: tours_of(solve_with_printed_far_case(instance)),
    "printed-slide": lambda instance: tours_of(solve_with_printed_slide(instance)),
    "overloader": overloader,
    "drops-depot-demand": drops_depot_demand,
    "uses-floats": uses_floats,
    "reads-doubles": reads_doubles,
    "tour-partitioning": lambda instance: tours_of(treecvrp.solve(instance, method="itp")),
}

if __name__ == "__main__":
    print(dumps(SOLVERS[sys.argv[1]](treecvrp.read("-"))))
