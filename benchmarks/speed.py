"""How the time of a whole `solve` grows, and what start-up costs."""

import csv
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.process import Usage, python, solve
from treecvrp.families import FAMILIES

VERTICES_PER_SIZE = {
    "random": 1,
    "path": 1,
    "star": 1,
    "caterpillar": 2,
    "long-chain": 3,
    "topped-up": 2,
}


def _write(shape: str, vertices: int, target: Path) -> int:
    """Save a tree as CSV, and return its capacity."""
    instance = FAMILIES[shape](vertices // VERTICES_PER_SIZE[shape], 0, None)
    with target.open("w", newline="") as stream:
        csv.writer(stream).writerows([("node", "parent", "length", "demand"), *instance.rows()])
    return instance.capacity


def scaling(shape: str, vertices: int, repeats: int) -> dict[str, Any]:
    """The least CPU seconds of each run, at `vertices` and at a tenth and a hundredth of that."""
    runs = {
        "contracts_small": (vertices // 100, []),
        "contracts_medium": (vertices // 10, []),
        "unchecked_medium": (vertices // 10, ["--unchecked"]),
        "unchecked_large": (vertices, ["--unchecked"]),
        "itp_large": (vertices, ["--method", "itp"]),
    }
    usages: dict[str, list[Usage]] = {name: [] for name in runs}
    with TemporaryDirectory() as folder:
        files = {size: Path(folder, f"{size}.csv") for size, _ in runs.values()}
        with ProcessPoolExecutor(1) as pool:  # keeps this process small
            capacity = {n: pool.submit(_write, shape, n, files[n]).result() for n in files}
        for _ in range(repeats):  # in turns, so that a busy spell falls on both sides of a ratio
            for name, (size, flags) in runs.items():
                usages[name].append(solve(files[size], "--capacity", capacity[size], *flags))
    return {
        "shape": shape,
        "vertices": vertices,
        "repeats": repeats,
        "peak_bytes": max(usage.peak_bytes for usage in usages["unchecked_large"]),
        **{name: round(min(usages[name]).seconds, 3) for name in runs},
    }


def startup() -> dict[str, Any]:
    village = Path(__file__).parent.parent / "examples" / "village.csv"
    pairs = [
        (solve(village, "--capacity", 10).seconds, python("-c", "import icontract").seconds)
        for _ in range(10)
    ]
    ours, theirs = (round(min(column), 4) for column in zip(*pairs, strict=True))
    return {"solve": ours, "import": theirs}
