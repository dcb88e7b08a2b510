"""Alkaid-SDVRP on a tree's distance matrix, through an executable that the user has built."""

import json
import subprocess
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.general import distances, whole_loads
from treecvrp.instance import Instance
from treecvrp_spec.instance import DEPOT, Route, depths, lower_bound

SETTINGS = {
    "--blink-rate": ["0.021"],
    "--inter-operators": [
        *("Relocate", "Swap<2, 0>", "Swap<2, 1>", "Swap<2, 2>"),
        *("Cross", "SwapStar", "SdSwapStar"),
    ],
    "--intra-operators": ["Exchange", "OrOpt<1>"],
    "--acceptance-rule-type": ["LAHC"],
    "--acceptance-rule-args": ["length=83"],
    "--ruin-method-type": ["SISRs"],
    "--ruin-method-args": [
        *("average_customers=36", "max_length=8"),
        *("split_rate=0.740", "preserved_probability=0.096"),
    ],
    "--sorters": ["random=0.078", "demand=0.225", "far=0.942", "close=0.120"],
}
"""It has no defaults for these. The values are those of its authors' example configuration."""
MOST_CLIENTS = 10_000
"""Here its copies of the matrix take 1 GB, and its all-pairs pass 10^12 steps."""
_SHORT, _INT = 2**15 - 1, 2**31 - 1


class NoAnswer(Exception):
    """Why there are no routes, in a few words for the table."""


def in_range(instance: Instance) -> Instance:
    """The tree with its lengths divided by the least power of two that fits Alkaid's integers.

    It holds a detour in 16 bits, and in 32 a detour times a load, and the cost of its start.
    Rounding each edge up keeps a tree metric, and keeps every edge worth avoiding.
    """
    while True:
        detour = 2 * max(depths(instance))
        if detour <= _SHORT and max(detour * instance.capacity, 4 * lower_bound(instance)) <= _INT:
            return instance
        if max(instance.length) <= 1:
            raise NoAnswer("beyond its integers")
        instance = replace(instance, length=tuple(-(-w // 2) for w in instance.length))


def _write(instance: Instance, places: list[int], path: Path) -> None:
    with path.open("w") as file:
        print(len(places) - 1, instance.capacity, file=file)
        print(*(instance.demand[v] for v in places[1:]), file=file)
        for row in distances(instance, places):
            print(" ".join(map(str, row)), file=file)


def routes(
    executable: Path, instance: Instance, seconds: float, seed: int, patience: float
) -> list[Route]:
    """Whole loads go out and back; Alkaid routes the rest. The result may be infeasible.

    It is ended after `patience` seconds: its own clock starts after set-up, and is seldom read.
    """
    capacity, direct = instance.capacity, whole_loads(instance)
    instance = replace(instance, demand=tuple(d % capacity for d in instance.demand))
    if instance.demand[DEPOT]:  # its format has no demand at the depot
        direct.append((1, [(DEPOT, instance.demand[DEPOT])]))
    clients = [v for v, demand in enumerate(instance.demand) if demand and v != DEPOT]
    if not clients:
        return direct
    if len(clients) > MOST_CLIENTS:
        raise NoAnswer("matrix too large")
    places = [DEPOT, *clients]
    with TemporaryDirectory() as scratch:
        question, answer = Path(scratch, "matrix.txt"), Path(scratch, "routes.json")
        _write(in_range(instance), places, question)
        command = [executable.absolute(), "--input", question, "--input-format", 1]
        command += ["--output", answer, "--time-limit", seconds, "--random-seed", seed]
        command += [word for flag, values in SETTINGS.items() for word in (flag, *values)]
        try:
            subprocess.run(
                list(map(str, command)), stdout=subprocess.DEVNULL, timeout=patience, check=True
            )
            return direct + [
                (1, [(places[stop["customer"]], stop["quantity"]) for stop in tour[1:-1]])
                for tour in json.loads(answer.read_text())
            ]
        except subprocess.TimeoutExpired:
            raise NoAnswer(f"none in {patience:g} s") from None
        except subprocess.CalledProcessError as error:
            raise NoAnswer(f"exit status {error.returncode}") from None
        except (FileNotFoundError, ValueError, LookupError, TypeError):
            raise NoAnswer("no readable routes") from None
