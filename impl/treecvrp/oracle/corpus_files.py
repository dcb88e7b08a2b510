"""The conformance corpus as plain files, with what is known of each optimum."""

import csv
import io
from pathlib import Path

from treecvrp.decimals import plain
from treecvrp.files import blaming, write_atomically
from treecvrp.formats.json_text import dumps
from treecvrp.schedules.becker import approximate
from treecvrp.solution import Solution
from treecvrp.testing.corpus import corpus
from treecvrp_spec.instance import traffic
from treecvrp_spec.optimum import optimum

_MOST_SEARCHED = 9
"""Clients, and loads, up to which the exhaustive search is quick on the corpus."""


def export_corpus(folder: Path) -> int:
    """Write NAME.json for each case, and index.csv. Returns the number of cases."""
    with blaming(folder):
        folder.mkdir(parents=True, exist_ok=True)
    index, cases = io.StringIO(), corpus()
    table = csv.writer(index, lineterminator="\n")
    table.writerow(["file", "topic", "vertices", "lower_bound", "optimum", "proof"])
    for name, instance, topic in cases:
        write_atomically(folder / f"{name}.json", dumps(instance.to_dict()) + "\n")
        solution = approximate(instance)
        facts = [len(instance.ids), plain(solution.lower_bound), *_proved_optimum(solution)]
        table.writerow([f"{name}.json", topic, *facts])
    write_atomically(folder / "index.csv", index.getvalue())
    return len(cases)


def _proved_optimum(solution: Solution) -> tuple[str, str]:
    """OPT and how it is known; both empty where it is not."""
    instance = solution.instance
    if solution.cost == solution.lower_bound:
        return plain(solution.cost), "a checked solution costs LB"
    clients = sum(demand > 0 for demand in instance.demand)
    if max(clients, traffic(sum(instance.demand), instance.capacity)) <= _MOST_SEARCHED:
        return plain(instance.user_length(optimum(instance))), "exhaustive search"
    return "", ""
