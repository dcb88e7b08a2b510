"""Measure, print the tables, and with --publish rewrite the figures in docs/benchmarks.md."""

import json
import os
import platform
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import typer

from benchmarks import quality, report, speed
from treecvrp.files import write_atomically

ROOT = Path(__file__).parent.parent
PARTS = ("startup", "scaling", "quality")


def _chosen(given: list[str] | None, known: Iterable[str]) -> list[str]:
    names = list(known)
    for name in given or ():
        if name not in names:
            raise typer.BadParameter(f"{name!r} is not one of {', '.join(names)}")
    return [name for name in names if not given or name in given]


def _collect(rows: Iterable[dict[str, Any]]) -> dict[str, Any]:
    machine = (
        f"{os.cpu_count()} {platform.machine()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, PyVRP {version('pyvrp')}"
    )
    done, load = [], [os.getloadavg()[0]]
    for row in rows:
        typer.echo(json.dumps(row), err=True)
        done.append(row)
        load.append(os.getloadavg()[0])
    return {"machine": machine, "load": [round(x, 1) for x in load], "rows": done}


def _publish(part: str, result: dict[str, Any]) -> None:
    saved, page = ROOT / "benchmarks" / "results.json", ROOT / "docs" / "benchmarks.md"
    results = (json.loads(saved.read_text()) if saved.exists() else {}) | {part: result}
    write_atomically(saved, json.dumps(results, indent=1) + "\n")
    write_atomically(page, report.refreshed(page.read_text(encoding="utf-8"), results))
    if part == "quality":
        write_atomically(page.with_suffix(".svg"), report.plot(result["rows"]))


def main(
    part: Annotated[list[str] | None, typer.Option(help=f"Only: {', '.join(PARTS)}.")] = None,
    shape: Annotated[list[str] | None, typer.Option(help="Only this shape, for scaling.")] = None,
    vertices: Annotated[int, typer.Option(min=1000, help="The largest tree.")] = 10**6,
    repeats: Annotated[int, typer.Option(min=1, help="Runs of each timed command.")] = 3,
    instances: Annotated[Path | None, typer.Option(help="The folder of real trees.")] = None,
    tree: Annotated[list[str] | None, typer.Option(help="Only this real tree.")] = None,
    seconds: Annotated[float, typer.Option(min=0, help="For each search.")] = 10,
    seed: Annotated[int, typer.Option(min=0, help="For each search.")] = 0,
    publish: Annotated[bool, typer.Option("--publish", help="Rewrite the docs' figures.")] = False,
) -> None:
    """Measure speed and route quality. --part, --shape and --tree may be repeated."""
    parts, shapes = _chosen(part, PARTS), _chosen(shape, speed.VERTICES_PER_SIZE)
    trees, folder = _chosen(tree, quality.TREES), instances or Path()
    for name in trees if "quality" in parts else ():
        if not (folder / f"{name}.csv").is_file():
            raise typer.BadParameter(f"{name}.csv is not in {folder}", param_hint="--instances")
    rows = {  # lazy, and quality last: PyVRP's memory would count towards later peaks
        "startup": (speed.startup() for _ in range(1)),
        "scaling": (speed.scaling(name, vertices, repeats) for name in shapes),
        "quality": (quality.compare(folder, name, seconds, seed) for name in trees),
    }
    for name in parts:
        result = _collect(rows[name])
        typer.echo(report.section(name, result) + "\n")
        if publish:
            _publish(name, result)


if __name__ == "__main__":
    typer.run(main)
