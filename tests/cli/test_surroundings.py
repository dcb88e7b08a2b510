"""Consoles, pipes and disks, in real processes."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import treecvrp
from treecvrp.decimals import ratio_text

HEAD = "node,parent,length,demand\nd,,0,0\n"
SOLVE = "solve", "t.csv", "--capacity", "9"
CHECK = "check", "t.csv", "--capacity", "9"


@pytest.fixture(autouse=True)
def _desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("t.csv").write_text(HEAD + "Đà\x1b[2J,d,3,4\n", encoding="utf-8")
    Path("none.json").write_text('{"tours": []}')
    Path("good.sol").write_text("Route #1: 1\n")


def run(*arguments, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, "-m", "treecvrp", *arguments]
    return subprocess.run(
        command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment
    )


def test_version(cli):
    assert cli("--version") == (0, f"treecvrp {treecvrp.__version__}\n", "")


def test_a_console_that_cannot_show_a_name():
    done = run(*CHECK, "none.json", PYTHONIOENCODING="cp1252")
    assert (done.returncode, done.stderr) == (1, b"")
    assert b"'\\u0110\xe0\\x1b[2J' receives 0" in done.stdout


def test_a_piped_file_is_utf8_in_any_locale():
    done = run("convert", *SOLVE[1:], "--to", "csv", PYTHONIOENCODING="ascii")
    assert done.stdout == Path("t.csv").read_bytes()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device plays a full disk")
@pytest.mark.parametrize(
    "arguments", [SOLVE, (*SOLVE, "-o", "/dev/full"), ("convert", *SOLVE[1:]), ["--version"]]
)
def test_a_full_disk(arguments):
    with open("/dev/full", "w") as full:
        done = run(*arguments, stdout=full)
    [line] = done.stderr.splitlines()
    assert done.returncode == 2 and line.endswith(b"No space left on device")


@pytest.mark.parametrize(
    ("arguments", "status"), [(["good.sol"], 0), (["good.sol", "--json"], 0), (["none.json"], 1)]
)
def test_a_closed_pipe_keeps_the_verdict(arguments, status):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        done = run(*CHECK, *arguments, stdout=pipe)
    assert (done.returncode, done.stderr) == (status, b"")


@pytest.mark.parametrize(
    "arguments",
    [
        (*CHECK, "none.json"),
        ("explain", *SOLVE[1:]),
        ("explain", *SOLVE[1:], "--as", "dot"),
        ("convert", *SOLVE[1:], "--to", "newick"),
    ],
)
def test_a_name_sends_no_escape_code_to_a_terminal(arguments):
    screen, terminal = pytest.importorskip("pty").openpty()
    with open(screen, "rb", buffering=0) as shown, open(terminal, "wb") as stream:
        run(*arguments, stdout=stream)
        text = shown.read(10_000)
    assert b"x1b[2J" in text and b"\x1b[2J" not in text


@pytest.mark.parametrize(
    ("cost", "bound", "shown"),
    [
        (4, 3, "1.3333"),
        (4 * 10**9 - 1, 3 * 10**9, "1.3333"),
        (4 * 10**9 + 1, 3 * 10**9, "1.3334"),
        (3, 3, "1.0000"),
        (10**9 + 1, 10**9, "1.0001"),
    ],
)
def test_a_ratio_shows_on_which_side_of_a_bound_it_is(cost, bound, shown):
    assert ratio_text(cost, bound) == shown


def test_exactly_four_thirds_is_shown_within_the_bound(cli):
    Path("t.csv").write_text(HEAD + "a,d,1,2\nb,d,2,1\n")
    Path("s.sol").write_text("Route 1: 0 - 1 (1) - 0\nRoute 2: 0 - 1 (1) - 2 (1) - 0\n")
    for form in [], ["--json"]:
        status, out, _ = cli(*CHECK, "s.sol", *form)
        assert status == 0 and "1.3333" in out
