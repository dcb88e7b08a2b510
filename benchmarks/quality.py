"""Cost over LB on real trees, for each method. Every cost is the checker's."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time
from typing import Any

import treecvrp
from benchmarks.process import solve
from treecvrp.formats import read_solution
from treecvrp.methods import METHODS
from treecvrp_spec.checker import is_feasible, judge

TREES = {
    "cvrplib_A-n32-k5_mst": 25,
    "sdvrp_S51D6_mst": 160,
    "ieee123": 76000,
    "sdvrp_p05_3070_mst": 140,
    "rhine_rivers": 20000,
    "epri_ckt5": 7200,
    "ieee8500": 11000,
    "ieee34": 92000,
}
"""Each tree's capacity."""


def _passed(report: treecvrp.Report) -> treecvrp.Report:
    if not report:
        raise SystemExit(report.problems[0].message)
    return report


def _ratio(report: treecvrp.Report) -> float:
    return float(_passed(report).cost) / float(report.lower_bound)


def improved(
    source: Path, instance: treecvrp.Instance, seconds: float, seed: int
) -> tuple[treecvrp.Report, float]:
    """The checker's report on what the command `solve --improve` wrote, and its CPU time."""
    with TemporaryDirectory() as scratch:
        answer, capacity = Path(scratch, "answer.json"), instance.user_amount(instance.capacity)
        flags = "--improve", seconds, "--seed", seed
        usage = solve(source, "--capacity", capacity, "-o", answer, *flags)
        return _passed(treecvrp.check(instance, read_solution(answer, instance))), usage.seconds


def by_method(instance: treecvrp.Instance) -> dict[str, Any]:
    """Each method that needs no clock. For unsplittable demand, Q must hold the largest demand."""
    roomy = replace(instance, capacity=max(instance.capacity, *instance.demand))
    row: dict[str, Any] = {"splittable": {}, "unsplittable": {}}
    row["unsplittable_capacity"] = str(roomy.user_amount(roomy.capacity))
    for method in METHODS:
        if "time_limit" not in method.then:
            whole, tree = method.unsplittable, roomy if method.unsplittable else instance
            solution = treecvrp.solve(tree, method=method.name, unsplittable=whole)
            report = treecvrp.check(tree, solution, ratio=method.guarantee, unsplittable=whole)
            row["unsplittable" if whole else "splittable"][method.name] = _ratio(report)
    return row


def compare(folder: Path, tree: str, seconds: float, seed: int) -> dict[str, Any]:
    from benchmarks import rival

    capacity, source = TREES[tree], folder / f"{tree}.csv"
    instance = treecvrp.read(source, capacity=capacity)
    row: dict[str, Any] = {"tree": tree, "capacity": capacity}
    row |= {"vertices": len(instance.ids), "seconds": seconds, "seed": seed}
    row |= by_method(instance)
    report, cpu = improved(source, instance, seconds, seed)
    row |= {"improve": _ratio(report), "improve_cpu": round(cpu, 2)}
    began = process_time()
    routes = rival.routes(instance, seconds, seed)
    row["pyvrp_cpu"] = round(process_time() - began, 2)
    verdict = judge(instance, routes)
    row["pyvrp"] = float(verdict.cost / verdict.lower_bound) if is_feasible(verdict) else None
    return row
