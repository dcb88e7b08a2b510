import json
import subprocess
import sys

import pytest


@pytest.fixture
def benchmark(root):
    def run(*arguments):
        command = [sys.executable, "-m", "benchmarks", *map(str, arguments)]
        return subprocess.run(command, cwd=root, capture_output=True, text=True, check=False)

    return run


def test_scaling_and_quality_run_on_small_trees(benchmark, tmp_path):
    pytest.importorskip("pyvrp")
    rows = "node,parent,length,demand\nr,,0,5\nhub,r,9,0\na,hub,2,200000\nb,hub,3,50000\n"
    (tmp_path / "ieee34.csv").write_text(rows)
    done = benchmark(
        *("--part", "scaling", "--shape", "long-chain", "--vertices", 1000, "--repeats", 1),
        *("--part", "quality", "--instances", tmp_path, "--tree", "ieee34", "--seconds", 0.2),
    )
    assert done.returncode == 0, done.stderr
    assert "| Unchecked, 1,000 over 100 |" in done.stdout
    assert "| ieee34 | 4 | 92000 | 1.0000 |" in done.stdout
    assert "`three-chain` | `two-leaf`" in done.stdout
    assert "| ieee34 | 200000 | 1.0000 | 1.0000 |" in done.stdout
    assert "infeasible" not in done.stdout


def test_missing_trees_are_named_before_anything_runs(benchmark, tmp_path):
    done = benchmark("--instances", tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert "cvrplib_A-n32-k5_mst.csv" in done.stderr


def test_the_page_shows_the_saved_results(root, monkeypatch):
    monkeypatch.syspath_prepend(root)
    from benchmarks.report import refreshed

    results = json.loads((root / "benchmarks" / "results.json").read_text())
    page = (root / "docs" / "benchmarks.md").read_text(encoding="utf-8")
    assert refreshed(page, results) == page
    results["startup"]["rows"] = [{"solve": 9, "import": 1}]
    assert "| 9.000 | 1.000 | 9.0 |" in refreshed(page, results)
