"""Optima of real trees, or intervals for them: optima.py FOLDER [SECONDS [TREE...]]"""

import sys
import time
from pathlib import Path

import treecvrp

TREES = {
    "ieee123": 76000,
    "rhine_rivers": 20000,
    "sdvrp_p05_3070_mst": 140,
    "mammals_phylogeny": 4,
    "epri_ckt5": 7200,
}
"""Each tree's capacity."""


def main(folder: str, seconds: str = "300", *trees: str) -> None:
    print("| Tree | Q | LB | Heavy vehicles | Optimum at least | Cost | Rests on | CPU |")
    print("|---" * 8 + "|")
    for tree in trees or TREES:
        instance = treecvrp.read(Path(folder, f"{tree}.csv"), capacity=TREES[tree])
        heavy, began = treecvrp.bound(instance).optimum_at_least, time.process_time()
        solution = treecvrp.solve(instance, method="exact", time_limit=float(seconds))
        numbers = solution.lower_bound, heavy, solution.details["optimum_at_least"], solution.cost
        basis, spent = solution.details["rests_on"].partition(",")[0], time.process_time() - began
        cells = tree, TREES[tree], *(f"{n:,}" for n in numbers), basis, f"{spent:.0f} s"
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
