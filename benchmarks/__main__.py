"""Measure, print the tables, and with --publish rewrite the figures in docs/benchmarks.md."""

import json
import os
import platform
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import typer

from benchmarks import duel, quality, report, speed
from treecvrp.files import write_atomically

ROOT = Path(__file__).parent.parent
PARTS = ("startup", "scaling", "quality", "alkaid")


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
    alkaid: Annotated[Path | None, typer.Option(help="An Alkaid-SDVRP executable.")] = None,
    patience: Annotated[float, typer.Option(min=0, help="Seconds Alkaid may overrun.")] = 20,
    publish: Annotated[bool, typer.Option("--publish", help="Rewrite the docs' figures.")] = False,
) -> None:
    """Measure speed and route quality. --part, --shape and --tree may be repeated."""
    parts, shapes = _chosen(part, PARTS), _chosen(shape, speed.VERTICES_PER_SIZE)
    if alkaid is None and not part:
        parts.remove("alkaid")
    executable, folder = alkaid or Path(), instances or Path()
    if "alkaid" in parts and not (executable.is_file() and os.access(executable, os.X_OK)):
        raise typer.BadParameter("give the path of an executable file", param_hint="--alkaid")
    trees = _chosen(tree, quality.TREES | duel.TREES if "alkaid" in parts else quality.TREES)
    common = [name for name in trees if name in quality.TREES]
    if "quality" in parts and not common:
        raise typer.BadParameter("these trees are only for --part alkaid", param_hint="--tree")
    for name in trees if {"quality", "alkaid"} & set(parts) else ():
        if not (folder / f"{name}.csv").is_file():
            raise typer.BadParameter(f"{name}.csv is not in {folder}", param_hint="--instances")
    rows = {  # lazy, and the real trees last: PyVRP's memory would count towards later peaks
        "startup": (speed.startup() for _ in range(1)),
        "scaling": (speed.scaling(name, vertices, repeats) for name in shapes),
        "quality": (quality.compare(folder, name, seconds, seed) for name in common),
        "alkaid": (
            duel.compare(folder / f"{name}.csv", q, executable, seconds, seed, seconds + patience)
            for name, capacities in duel.TREES.items()
            if name in trees
            for q in capacities
        ),
    }
    for name in parts:
        result = _collect(rows[name])
        typer.echo(report.section(name, result) + "\n")
        if publish:
            _publish(name, result)


if __name__ == "__main__":
    typer.run(main)
