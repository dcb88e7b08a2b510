"""The quick part of `python -m benchmarks.conformance`."""

import importlib
import shutil
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(shutil.which("node") is None, reason="the solver needs node")

QUICK = (
    "cascade-wrong-leaf",
    "depth-of-parent",
    "never-short",
    "near-doubled",
    "short-by-longer-leaf",
)


def benchmark(root, *arguments):
    command = [sys.executable, "-m", "benchmarks.conformance", *map(str, arguments)]
    return subprocess.run(command, cwd=root, capture_output=True, text=True, check=False)


def test_the_search_alone_catches_these(root):
    chosen = (word for name in QUICK for word in ("--mutant", name))
    done = benchmark(root, *chosen, "--seeds", 1, "--calls", 150, "--clean-seeds", 0)
    assert done.returncode == 0, done.stderr
    assert "All: caught 5 of 5" in done.stdout and "| - |\n" not in done.stdout


@pytest.fixture
def measure(root, monkeypatch):
    monkeypatch.syspath_prepend(root)
    return importlib.import_module("benchmarks.conformance.measure")


def test_the_solver_as_written_passes(measure):
    outcome = measure.unmutated(seed=1, most=100)
    assert (outcome.counterexample, outcome.generated_passed) == (None, 100)


def test_every_mutant_applies_and_the_page_has_its_row(measure, root, tmp_path):
    page = (root / "docs" / "conformance.md").read_text()
    for mutant in measure.MUTANTS.values():
        assert mutant.program(tmp_path)
        assert (f"| {mutant.bug} " in page) == (mutant.witness() is not None), mutant.name
