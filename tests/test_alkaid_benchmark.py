import json
import subprocess
import sys

import pytest

import treecvrp

ROWS = "node,parent,length,demand\nr,,0,5\nhub,r,9,0\na,hub,2,30\nb,hub,3,10\n"
MOCK = """#!{python}
import json, pathlib, sys, time
given = dict(zip(sys.argv, sys.argv[1:]))
text = pathlib.Path(given["--input"]).read_text()
with open(sys.argv[0] + ".log", "a") as log:
    print(json.dumps(given | dict(text=text)), file=log)
depot = dict(customer=0, quantity=0)
demands = enumerate(map(int, text.splitlines()[1].split()), 1)
tours = [[depot, dict(customer=c, quantity=d), depot] for c, d in demands]
{then}
pathlib.Path(given["--output"]).write_text(json.dumps(tours))
"""


@pytest.fixture
def mock(root, tmp_path, monkeypatch):
    """Stands in for Alkaid: one vehicle for each client, spoiled by the statement `then`."""
    monkeypatch.syspath_prepend(root)
    (tmp_path / "cvrplib_A-n32-k5_mst.csv").write_text(ROWS)

    def make(then=""):
        path = tmp_path / "mock"
        path.write_text(MOCK.format(python=sys.executable, then=then))
        path.chmod(0o755)
        return path

    return make


def run(root, folder, *arguments):
    command = [sys.executable, "-m", "benchmarks", "--part", "alkaid", "--instances", folder]
    command += ["--tree", "cvrplib_A-n32-k5_mst", *arguments]
    return subprocess.run(command, cwd=root, capture_output=True, text=True, check=False)


def test_it_gets_the_clients_matrix_and_our_checker_prices_its_routes(root, tmp_path, mock):
    done = run(root, tmp_path, "--alkaid", mock(), "--seconds", "1.5", "--seed", "7")
    assert done.returncode == 0, done.stderr
    assert "| cvrplib_A-n32-k5_mst | 25 | 50 | 50 | 68 |" in done.stdout
    assert "| cvrplib_A-n32-k5_mst | 100 | 28 | 28 | 46 |" in done.stdout
    assert "cheaper in 2, equal in 0 and dearer in 0; Alkaid has no cost in 0" in done.stdout
    given = json.loads((tmp_path / "mock.log").read_text().splitlines()[0])
    assert given["text"] == "2 25\n5 10\n0 11 12\n11 0 5\n12 5 0\n"
    flags = "--input-format", "--time-limit", "--random-seed"
    assert [given[flag] for flag in flags] == ["1", "1.5", "7"]


@pytest.mark.parametrize("name", [None, "absent", "cvrplib_A-n32-k5_mst.csv"])
def test_the_part_needs_an_executable(root, tmp_path, mock, name):
    done = run(root, tmp_path, *(("--alkaid", tmp_path / name) if name else ()))
    assert (done.returncode, done.stdout) == (2, "")
    assert "--alkaid" in done.stderr


@pytest.mark.parametrize(
    ("then", "patience", "shown"),
    [
        ("tours.pop()", 600, "infeasible"),
        ("tours[0][1]['customer'] = 9", 600, "no readable routes"),
        ("sys.exit()", 600, "no readable routes"),
        ("sys.exit(3)", 600, "exit status 3"),
        ("time.sleep(600)", 0.1, "none in 0.1 s"),
    ],
)
def test_a_failure_is_shown_in_place_of_a_cost(tmp_path, mock, then, patience, shown):
    from benchmarks.duel import compare

    row = compare(tmp_path / "cvrplib_A-n32-k5_mst.csv", 25, mock(then), 0, 0, patience)
    assert row["alkaid"] == shown


def test_a_matrix_too_large_is_never_written(tmp_path, mock):
    from benchmarks import alkaid

    leaves = [(v, "r", 1, 1) for v in range(alkaid.MOST_CLIENTS + 1)]
    star = treecvrp.Instance.from_rows([("r", None, 0, 0), *leaves], 2)
    with pytest.raises(alkaid.NoAnswer, match="matrix too large"):
        alkaid.routes(mock(), star, 1, 0, 600)
    assert not (tmp_path / "mock.log").exists()


@pytest.mark.parametrize(
    ("far", "capacity", "lengths"),
    [(16382, 10, (16382, 1)), (16383, 10, (8192, 1)), (4000, 10**6, (1000, 1))],
)
def test_lengths_shrink_only_to_fit_its_integers(mock, far, capacity, lengths):
    from benchmarks.alkaid import in_range

    rows = [("r", None, 0, 0), ("a", "r", far, 1), ("b", "a", 1, 1)]
    assert in_range(treecvrp.Instance.from_rows(rows, capacity)).length[1:] == lengths


def test_a_capacity_beyond_its_integers_is_reported(mock):
    from benchmarks import alkaid

    tree = treecvrp.Instance.from_rows([("r", None, 0, 0), ("a", "r", 9, 1)], 2**31)
    with pytest.raises(alkaid.NoAnswer, match="beyond its integers"):
        alkaid.in_range(tree)


def test_the_summary_counts_losses(mock):
    from benchmarks.report import section

    row = {"tree": "t", "capacity": 1, "seconds": 1, "seed": 0, "bound": 4, "improve": 6}
    rows = [row | {"alkaid": cost, "improve_cpu": 0, "alkaid_cpu": 0} for cost in (4, 4, 6, "none")]
    text = section("alkaid", {"rows": rows, "load": [0], "machine": ""})
    assert "cheaper in 0, equal in 1 and dearer in 2; Alkaid has no cost in 1" in text
    assert "meets the bound in 0" in text
