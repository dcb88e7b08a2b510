"""`--improve` against Alkaid-SDVRP on every real tree. Costs and bounds are the checker's."""

from pathlib import Path
from resource import RUSAGE_CHILDREN, getrusage
from typing import Any

import treecvrp
from benchmarks import alkaid
from benchmarks.quality import improved
from treecvrp_spec.checker import is_feasible, judge

TREES = {
    "cvrplib_A-n32-k5_mst": (25, 100),
    "ieee34": (92000, 276000),
    "sdvrp_S51D6_mst": (150, 160),
    "ieee123": (76000, 228000),
    "sdvrp_p05_3070_mst": (140, 200),
    "rhine_rivers": (20000, 60000),
    "epri_ckt5": (7200, 21600),
    "ieee8500": (11000, 33000),
    "mammals_phylogeny": (4, 12),
    "cvrplib_Flanders2_mst": (3, 200),
    "rhine_cells": (62, 186),
}
"""Each tree's two capacities."""
_LP_VERTICES = 200
"""On larger trees the LP bound would take longer than the rest of the benchmark."""


def _children_cpu() -> float:
    usage = getrusage(RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def compare(
    source: Path, capacity: int, executable: Path, seconds: float, seed: int, patience: float
) -> dict[str, Any]:
    instance = treecvrp.read(source, capacity=capacity)
    row: dict[str, Any] = {"tree": source.stem, "capacity": capacity}
    row |= {"seconds": seconds, "seed": seed}
    ours, cpu = improved(source, instance, seconds, seed)
    bound = treecvrp.bound(instance)
    if bound.optimum_at_least < ours.cost and len(instance.ids) <= _LP_VERTICES:
        bound = treecvrp.bound(instance, "lp")
    row |= {"bound": bound.optimum_at_least, "improve": ours.cost, "improve_cpu": round(cpu, 2)}
    began = _children_cpu()
    try:
        verdict = judge(instance, alkaid.routes(executable, instance, seconds, seed, patience))
        row["alkaid"] = verdict.cost if is_feasible(verdict) else "infeasible"
    except alkaid.NoAnswer as reason:
        row["alkaid"] = str(reason)
    return row | {"alkaid_cpu": round(_children_cpu() - began, 2)}
