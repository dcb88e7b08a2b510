import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

TREE = "node,parent,length,demand\nd,,0,0\na,d,3,4\n"
FAILS = f"{shlex.quote(sys.executable)} solver.py"


@pytest.fixture(autouse=True)
def desk(tmp_path, monkeypatch, cli):
    monkeypatch.chdir(tmp_path)
    Path("t.csv").write_text(TREE)
    Path("demands.csv").write_text("node,demand\na,2\n")
    Path("solver.py").write_text("print('{\"tours\": []}')\n")
    Path("sub").mkdir()
    os.link("t.csv", "hard.csv")
    os.symlink("t.csv", "soft.csv")
    os.symlink(".", "here")
    os.symlink("new.json", "dangling.json")
    cli("convert", "t.csv", "--capacity", 5, "-o", "t.json")
    cli("solve", "t.json", "-o", "s.json", "--certificate", "c.jsonl")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def shell(line):
    command = f"{shlex.quote(sys.executable)} -m treecvrp {line}"
    return subprocess.run(command, shell=True, capture_output=True, text=True)


@pytest.mark.parametrize(
    "line",
    [
        *(
            f"solve t.csv --capacity 5 -o {name}"
            for name in ["t.csv", "./t.csv", "none/../t.csv", "t.csv/", "here/t.csv"]
        ),
        "solve t.csv --capacity 5 -o hard.csv",
        "solve t.csv --capacity 5 -o soft.csv",
        "solve soft.csv --capacity 5 --certificate t.csv",
        "solve t.json --demands demands.csv -o demands.csv",
        "solve t.json -o new.json --certificate here/new.json",
        "solve t.json -o new.json --certificate dangling.json",
        "explain t.json -o t.json",
        "convert t.json --to numbers -o t.json",
        "convert t.json --solution s.json -o s.json",
        "audit --html report --table ./report",
        f"conform --instance t.json --junit t.json -- {FAILS}",
        f"conform --junit solver.py -- {FAILS}",
        f"conform --junit out --failures out -- {FAILS}",
        f"conform --junit out/crash-0123abcd.json --failures out -- {FAILS}",
        f"conform --instance t.json --failures t.json -- {FAILS}",
    ],
)
def test_a_clash_is_refused_and_nothing_is_touched(cli, line):
    before = contents()
    status, out, err = cli(*shlex.split(line))
    assert (status, out) == (2, "") and "same file" in err
    assert contents() == before


@pytest.mark.parametrize(
    "line",
    [
        "solve - -o t.json < t.json",
        "solve /dev/stdin -o t.json < t.json",
        "solve t.json >> t.json",
        "solve t.json 2>> t.json",
        "solve t.json -o s.json >> s.json",
        "solve t.json -o /dev/stdout --certificate -",
        "replay - - < t.json",
        "check t.json - --demands - < s.json",
        "check t.json s.json >> s.json",
        "replay t.json - < c.jsonl >> c.jsonl",
        "generate star -o t.json --json >> t.json",
    ],
)
def test_redirected_streams_count(line):
    before = contents()
    done = shell(line)
    assert done.returncode == 2 and "error: " in done.stdout + done.stderr
    assert contents() == before


@pytest.mark.parametrize(
    "line",
    [
        "solve t.json -o s.json > log 2>&1",
        "solve t.json -o /dev/null --certificate /dev/null > /dev/null",
        "convert t.json --to csv -o /dev/stdout > log",
    ],
)
def test_what_loses_nothing_is_allowed(line):
    assert shell(line).returncode == 0


@pytest.mark.parametrize(
    "line",
    [
        "-o /dev/stderr --certificate /dev/fd/2 2> log",
        "-o /dev/stdout --certificate /dev/stderr > log 2>&1",
        "--certificate /dev/stderr --json > log 2>&1",
    ],
)
def test_two_outputs_may_not_meet_in_the_file_behind_standard_error(line):
    before = contents()
    assert shell(f"solve t.json {line}").returncode == 2
    after = contents()
    assert b"cannot both go to" in after.pop(Path("log")) and after == before


@pytest.mark.parametrize(
    ("target", "cause"),
    [("none/x", "No such file"), ("demands.csv/x", "Not a directory"), ("sub", "Is a directory")],
)
@pytest.mark.parametrize(
    "line",
    [
        "solve t.json -o new.json --certificate {}",
        "solve absent.json -o {}",
        "bound absent.json --certificate {}",
        "audit --only absent --html {}",
    ],
)
def test_an_output_with_no_place_is_refused_before_any_work(cli, line, target, cause):
    before = contents()
    status, out, err = cli(*shlex.split(line.format(target)))
    assert (status, out) == (2, "") and f"{target}: {cause}" in err
    assert contents() == before


@pytest.mark.parametrize(("solver", "status"), [(FAILS, 1), ("cat s.json", 0)])
@pytest.mark.parametrize("report", ["a/r.xml", "a/b/r.xml", "c/d/r.xml", "dangling.json/r.xml"])
def test_conform_makes_the_folder_of_its_report(cli, solver, status, report):
    line = f"conform --instance t.json --failures a/b --junit {report} -- {solver}"
    assert cli(*shlex.split(line)).status == status and Path(report).exists()


@pytest.mark.parametrize("report", ["demands.csv/a/x", "sub", "''", ".", "x --failures x/f"])
def test_conform_runs_nothing_if_its_report_has_no_place(cli, report):
    assert cli(*shlex.split(f"conform --junit {report} -- touch ran")).status == 2
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    "line", ["replay t.json c.jsonl --solution t.json --solution s.json", "bound t.json {0} {0}"]
)
def test_one_good_file_does_not_speak_for_two(cli, line):
    cli("bound", "t.json", "--certificate", "b.json")
    status, out, err = cli(*line.format("--check b.json").split())
    assert (status, out) == (2, "") and "takes one file, but was given 2 times" in err


@pytest.mark.parametrize("target", ["loop", "loop/s.json"])
def test_a_loop_of_links_is_an_error(cli, target):
    os.symlink("loop", "loop")
    status, _, err = cli("solve", "t.json", "-o", target)
    assert status == 2 and "symbolic links" in err and os.readlink("loop") == "loop"


@pytest.mark.parametrize("target", ["/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/3 3>>"])
def test_a_log_that_is_appended_to_keeps_its_lines(target):
    Path("log").write_text("earlier\n")
    assert shell(f"convert t.json --to json -o {target} log").returncode == 0
    assert Path("log").read_text() == "earlier\n" + Path("t.json").read_text()


def test_two_files_of_the_corpus_may_not_be_one(cli):
    os.symlink("index.csv", "sub/tenths.json")
    status, _, err = cli("generate", "corpus", "-o", "sub")
    assert status == 2 and "same file" in err and os.listdir("sub") == ["tenths.json"]


def test_a_rerun_leaves_the_saved_counterexample_alone(cli):
    assert cli("conform", "--instance", "t.json", "--", *shlex.split(FAILS)).status == 1
    [script] = Path("treecvrp-failures").glob("*.sh")
    before = contents()
    assert cli(*shlex.split(script.read_text().partition("&& treecvrp")[2])).status == 1
    assert before.items() <= contents().items()
