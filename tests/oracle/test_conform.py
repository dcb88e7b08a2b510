"""`conform`, with real child processes, and the page that describes it."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import pytest

import treecvrp
from treecvrp.notation import parse
from treecvrp.oracle.certificate import certificate_lines, replay
from treecvrp.oracle.conform import Program
from treecvrp.oracle.conform_report import ConformReport
from treecvrp.oracle.evidence import save
from treecvrp.testing import large
from treecvrp.testing.corpus import Case, corpus
from treecvrp.testing.judging import Failure, Trial
from treecvrp.testing.search import Plan, search

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the solvers here are shell commands")

ONE_CLIENT = parse("(9:6)", 10)
ANSWER = '{"tours": [{"deliveries": [{"node": "v1", "amount": 6}]}]}'
BOTH_MODES = pytest.mark.parametrize("persistent", [False, True])
NEEDS_NODE = pytest.mark.skipif(shutil.which("node") is None, reason="the adapter needs node")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def conform(cli, *command, options=()):
    status, out, _ = cli("conform", "--json", "--shrink-budget", 0, *options, "--", *command)
    return status, json.loads(out)


@pytest.mark.parametrize(
    ("name", "kind", "case"),
    [
        ("printed-far-case", "over-bound", "printed-far-case"),
        ("printed-slide", "over-bound", "printed-slide"),
        ("overloader", "overload", "printed-far-case"),
        ("drops-depot-demand", "demand-unmet", "depot-demand"),
        ("uses-floats", "wrong-cost", "tenths"),
    ],
)
def test_a_wrong_program_is_caught(cli, root, name, kind, case):
    program = sys.executable, root / "tests" / "wrong_solvers.py", name
    status, report = conform(cli, *program, options=("--timeout", 60))
    failure = report["failure"]
    assert (status, failure["kind"], failure["found_on"]) == (1, kind, case)
    assert treecvrp.read(failure["file"]) == next(c.instance for c in corpus() if c.name == case)


@pytest.mark.parametrize(
    ("script", "kind", "words"),
    [
        ("echo oops >&2; exit 7", "crash", "status 7; its standard error ends:\n  oops"),
        ("kill -9 $$", "crash", "signal 9"),
        (f"echo '{ANSWER}'; exit 1", "crash", "status 1"),
        ("yes", "flood", "16 MiB"),
        ("yes >&2", "flood", "16 MiB"),
        ("true", "malformed", "printed nothing"),
        (f"echo solving; echo '{ANSWER}'", "malformed", "is not JSON: line 1"),
        (r"printf '\377'", "malformed", "not UTF-8"),
        ("echo '[]'", "malformed", '"tours"'),
        (f"echo '{ANSWER.replace('6', 'NaN')}'", "malformed", "not a number"),
        (f"echo '{ANSWER}' # {{certificate}}", "no-certificate", "no file"),
        (f"echo '{ANSWER}'; echo '{{}}' > {{certificate}}", "bad-certificate", "line 1"),
    ],
)
def test_misbehaviour_is_a_reported_failure(cli, script, kind, words):
    status, report = conform(cli, "sh", "-c", script)
    assert (status, report["passed"], report["failure"]["kind"]) == (1, False, kind)
    assert words in report["failure"]["message"]


@pytest.mark.parametrize(
    ("script", "kind", "words"),
    [
        ("echo oops >&2; exit 7", "crash", "status 7 while an answer was due; its standard"),
        ("read line; kill -9 $$", "crash", "signal 9"),
        ("read line", "crash", "status 0"),
        ("sleep 100 & exit 3", "crash", "status 3"),
        (f"cat > /dev/null; echo '{ANSWER}'", "hang", "flush"),
        (f"printf '{ANSWER}'; sleep 100", "hang", "whole line"),
        ("exec >&- <&-; sleep 100", "hang", "whole line"),
        ("cat /dev/zero", "flood", "16 MiB"),
        ("yes >&2", "flood", "16 MiB"),
        ("yes > {certificate}", "flood", "16 MiB"),
        ("echo solving; cat", "malformed", "is not JSON: line"),
        (r"printf '\377\n'; cat", "malformed", "not UTF-8"),
        (f"echo '{ANSWER}'; sleep 100 # {{certificate}}", "no-certificate", "no file"),
    ],
)
def test_a_persistent_solver_is_held_to_the_same_limits(script, kind, words):
    program = Program(["sh", "-c", script], 0.3 if kind == "hang" else 60, persistent=True)
    failure = program.judge(ONE_CLIENT)
    assert failure.kind == kind and words in failure.message


@pytest.mark.parametrize(
    ("on_large", "status", "words"),
    [
        ("echo too deep >&2", 1, "exited without one when its input was closed"),
        ("sleep 100", 0, "deep-240 timed out"),
    ],
)
def test_giving_up_on_a_large_tree_is_not_taken_for_slowness(
    cli, monkeypatch, on_large, status, words
):
    with_only(
        monkeypatch, ladders=[iter([Case("deep-240", large.large_tree("deep", 240), "deep")])]
    )
    script = f"while read line; do {on_large}; done"
    options = "--persistent", "--timeout", 0.3, "--shrink-budget", 0
    run = cli("conform", *options, "--", "sh", "-c", script)
    assert run.status == status and words in run.out


def with_only(monkeypatch, cases=(), **stages):
    monkeypatch.setattr("treecvrp.cli.commands.conform.full_plan", lambda *_: Plan(cases, **stages))


@pytest.mark.parametrize(
    ("parting", "warnings"),
    [
        ("echo", []),
        ("echo done", ["after its last answer it printed 'done' on standard output"]),
        ("kill -9 $$", ["after its last answer it was ended by signal 9"]),
    ],
)
def test_a_fault_after_the_last_answer_earns_a_warning(cli, parting, warnings):
    treecvrp.write(ONE_CLIENT, "tree.json")
    script = f"while read line; do echo '{ANSWER}'; done; {parting}"
    options = "--persistent", "--instance", "tree.json"
    status, report = conform(cli, "sh", "-c", script, options=options)
    assert (status, report["warnings"]) == (0, warnings)


def test_the_rerun_of_a_whole_run_generates_no_more_before_a_large_tree(cli, monkeypatch):
    with_only(
        monkeypatch, [Case("first", ONE_CLIENT)], ladders=[iter([Case("", ONE_CLIENT, "deep")])]
    )
    script = f"read line; echo '{ANSWER}'; read line; exit 1"
    failure = conform(cli, "sh", "-c", script, options=["--persistent"])[1]["failure"]
    assert not failure["repeats"] and "--examples 0 " in failure["rerun"]


def test_the_rerun_keeps_a_name_that_is_not_utf8(cli, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    command = "sh", "-c", 'printf %s "$0" >> names; exit 1', os.fsdecode(b"caf\xe9's")
    script = conform(cli, *command)[1]["failure"]["script_file"]
    assert subprocess.run(["sh", script], capture_output=True).returncode == 1
    assert Path("names").read_bytes() == b"caf\xe9's" * 2


def test_a_solver_that_never_reads_cannot_block_us():
    program = Program(["sleep", "100"], 0.3, persistent=True)
    assert program.judge(large.large_tree("wide", 6000)).kind == "hang"


def test_one_process_serves_all_and_is_restarted_only_after_a_failure():
    answer = f"echo; echo '{ANSWER}'; head -c 9000000 /dev/zero >&2"  # the limit is per instance
    script = f"echo >> starts; for i in 1 2 3; do read line; {answer}; done; read line; exit 5"
    with Program(["sh", "-c", script], 60, persistent=True).running() as judge:
        failures = [judge(ONE_CLIENT).failure for _ in range(5)]
    assert [failure and failure.kind for failure in failures] == [None] * 3 + ["crash", None]
    assert Path("starts").read_text() == "\n\n"


def test_a_certificate_does_not_serve_twice():
    Path("run").write_text("".join(certificate_lines(treecvrp.solve(ONE_CLIENT, record=True))))
    script = f"cp run {{certificate}}; while read line; do echo '{ANSWER}'; done"
    with Program(["sh", "-c", script], 60, persistent=True).running() as judge:
        assert judge(ONE_CLIENT).failure is None
        assert judge(ONE_CLIENT).failure.kind == "no-certificate"


@NEEDS_NODE
def test_a_failure_that_needs_earlier_instances_reruns_them(cli, root):
    source = (root / "examples" / "adapter.js").read_text()
    leaky = source.replace("  const tours = [];\n", "") + "var tours = [];\n"
    Path("leaky.js").write_text(leaky)
    _, report = conform(cli, "node", "leaky.js", options=("--persistent", "--feasible-only"))
    failure = report["failure"]
    assert (failure["found_on"], failure["repeats"]) == (corpus()[1].name, False)
    status, out, _ = cli(*shlex.split(failure["rerun"])[1:])
    assert status == 1 and "A fresh process does not fail" in out


@NEEDS_NODE
def test_the_adapter_reads_a_document_of_many_lines(root):
    text = json.dumps(ONE_CLIENT.to_dict(), indent=1)
    out = subprocess.check_output(["node", root / "examples" / "adapter.js"], input=text, text=True)
    assert treecvrp.check(ONE_CLIENT, json.loads(out))


@NEEDS_NODE
@pytest.mark.parametrize("limit", [("--budget", 0), ("--examples", 0)])
def test_a_pass_with_nothing_generated_says_so(cli, root, monkeypatch, limit):
    monkeypatch.setattr(large, "SIZES", ())
    options, command = (*limit, "--persistent", "--feasible-only"), root / "examples" / "adapter.js"
    status, out, _ = cli("conform", *options, "--junit", "out.xml", "--", "node", command)
    assert status == 0 and "Warning: no generated instance was run" in out
    assert "Warning: no generated" in Path("out.xml").read_text()
    assert "no generated" in conform(cli, "node", command, options=options)[1]["warnings"][0]


def test_every_instance_given_is_run(cli):
    treecvrp.write(ONE_CLIENT, "six.json")
    treecvrp.write(parse("(9:7)", 10), "seven.json")
    for first, second in ("six.json", "seven.json"), ("seven.json", "six.json"):
        given = "--instance", first, "--instance", second
        status, out, _ = cli("conform", *given, "--shrink-budget", 0, "--", "echo", ANSWER)
        assert status == 1 and "seven.json" in out and "--instance six.json" not in out


def test_a_failure_saves_the_output_the_certificate_and_a_marked_picture(cli):
    treecvrp.write(parse("(9:[(1:2),(1:2)])", 10), "tree.json")
    tours = [{"deliveries": [{"node": v, "amount": 2}]} for v in ("v2", "v3")]
    Path("answer").write_text(json.dumps({"tours": tours}))
    command = "sh", "-c", "cat answer; echo '{}' > {certificate}; echo thinking >&2"
    failure = conform(cli, *command, options=("--instance", "tree.json"))[1]["failure"]
    assert failure["kind"] == "over-bound" and "In its certificate, line 1" in failure["message"]
    saved = [
        Path(failure[f"{key}_file"]).read_text() for key in ("output", "certificate", "errors")
    ]
    assert saved == [Path("answer").read_text(), "{}\n", "thinking\n"]
    picture = Path(failure["picture_file"]).read_text()
    assert picture.count('stroke="#ffe08a"') == 1 and ">1 +1<" in picture
    out = cli("conform", "--instance", "tree.json", "--shrink-budget", 0, "--", "cat", "answer").out
    assert "on the edges above: v1 (2 for 1)\n" in out
    assert not Path(failure["certificate_file"]).exists()


@pytest.mark.parametrize(
    "tours",
    [
        '{"deliveries": [{"node": "<b>", "amount": 6}]}',
        '{"count": 0.5, "deliveries": [{"node": "v1", "amount": 12}]}',
        '{"count": 1e300, "deliveries": [{"node": "v1", "amount": -0.25}]}',
        '{"deliveries": []}',
    ],
)
def test_infeasible_tours_are_drawn_too(cli, tours):
    status, report = conform(cli, "echo", f'{{"tours": [{tours}]}}')
    picture = ElementTree.parse(report["failure"]["picture_file"]).getroot()
    assert status == 1 and report["failure"]["kind"] in "".join(picture.itertext())


@pytest.mark.parametrize(("least", "advised"), [(2**30, True), (1, False)])
def test_skipping_is_advised_only_if_the_failure_needs_the_topic(tmp_path, least, advised):
    def judge(instance):
        return Trial(Failure("crash" if max(instance.length) >= least else "other", ""))

    cases = [case for case in corpus() if case.name == "depth-past-32-bits"]
    outcome, program = search(judge, Plan(cases, shrink_budget=60)), Program(["true"], 1)
    saved = save(outcome.counterexample, program, tmp_path, [])
    assert ("--skip sums-32" in ConformReport(program, 0, [], outcome, saved).text()) == advised


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def has_ended(pid_file):
    ps = ["ps", "-o", "stat=", "-p", Path(pid_file).read_text().strip()]
    return subprocess.run(ps, capture_output=True, text=True).stdout.strip()[:1] in ("", "Z")


@BOTH_MODES
def test_a_hang_is_ended_with_all_that_it_started(persistent):
    command = ["sh", "-c", "sleep 100 & echo $! > pid; wait"]
    failure = Program(command, 1, persistent=persistent).judge(ONE_CLIENT)
    assert failure.kind == "hang"
    assert eventually(lambda: has_ended("pid"))


@BOTH_MODES
def test_a_right_answer_passes_and_its_stray_process_is_ended(persistent):
    script = f"sleep 100 & echo $! > pid; echo '{ANSWER}'"
    assert Program(["sh", "-c", script], 60, persistent=persistent).judge(ONE_CLIENT) is None
    assert eventually(lambda: has_ended("pid"))


@pytest.mark.parametrize(
    ("persistent", "name"), [(False, "SIGTERM"), (True, "SIGTERM"), (False, "SIGHUP")]
)
def test_the_solver_does_not_outlive_a_terminated_run(persistent, name):
    number = signal.Signals[name]
    by_default = partial(signal.signal, number, signal.SIG_DFL)  # even under nohup
    command = [sys.executable, "-m", "treecvrp", "conform", *["--persistent"] * persistent, "--"]
    script = "sleep 0.2; echo $$ > draft; mv draft pid; exec sleep 100"
    with subprocess.Popen([*command, "sh", "-c", script], preexec_fn=by_default) as run:
        started = eventually(Path("pid").exists)
        run.send_signal(number)
    assert started and run.returncode == 128 + number
    assert eventually(lambda: has_ended("pid"))


def test_our_certificates_replay_on_the_whole_corpus():
    for name, instance, _ in corpus():
        solution = treecvrp.solve(instance, contracts=False, record=True)
        run = replay(instance, certificate_lines(solution))
        assert run and solution.cost <= run.cost, name


def test_tours_may_not_cost_more_than_their_certificate():
    instance = parse("(9:[(1:2),(1:2)])", 10)
    Path("run").write_text("".join(certificate_lines(treecvrp.solve(instance, record=True))))
    detour = [{"node": v, "amount": 1} for v in ("v2", "v3", "v2", "v3")]
    Path("answer").write_text(json.dumps({"tours": [{"deliveries": detour}]}))
    failure = Program(["sh", "-c", "cat answer; cp run {certificate}"], 60).judge(instance)
    assert failure == ("uncertified-cost", "the tours cost 26, more than the certified run's 22")


def test_reports_keep_a_solvers_text_as_text(cli):
    script = r"printf '\033[2J<b>&\000' >&2; exit 1"
    status, out, _ = cli("conform", "--junit", "out.xml", "--", "sh", "-c", script)
    assert status == 1 and r"\x1b[2J<b>&\x00" in out
    assert shlex.split(out.splitlines()[-1])[-3:] == ["sh", "-c", script]
    suite = ElementTree.parse("out.xml").getroot()
    assert suite.find("testcase[@name='one-client']/failure").text == out.rstrip()
    counts = [int(suite.get(key)) for key in ("tests", "failures", "skipped")]
    assert counts == [len(corpus()) + 2, 1, len(corpus()) + 1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-- ./absent", "cannot run './absent'"),
        ("--timeout 0 -- true", "--timeout"),
        ("--budget nan -- true", "--budget"),
        ("--skip hard -- true", "choose from decimals, large"),
        ("--instance absent.json -- true", "absent.json"),
    ],
)
def test_bad_usage(cli, arguments, cause):
    status, out, err = cli("conform", *arguments.split())
    assert (status, out) == (2, "") and cause in err


def blocks(root, language):
    page = (root / "docs" / "conformance.md").read_text()
    return re.findall(rf"(?s)```{language}\n(.*?)```", page)


@NEEDS_NODE
def test_the_commands_of_the_page_print_what_it_shows(root, monkeypatch):
    Path("examples").symlink_to(root / "examples")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    sessions = re.split(r"(?m)^\$ ", "".join(blocks(root, "console")))[1:]
    assert sessions
    for command, _, shown in (session.partition("\n") for session in sessions):
        run = subprocess.run(command, shell=True, capture_output=True, text=True)
        assert run.returncode == shown.startswith("FAILED"), run.stderr
        pattern = ".*".join(map(re.escape, shown.split("...")))
        assert re.match(pattern, run.stdout), run.stdout
    suite = ElementTree.parse("conform.xml").getroot()
    assert (suite.get("failures"), suite.get("skipped")) == ("0", "0")


def test_the_json_and_python_of_the_page(root, monkeypatch):
    instance, solution = blocks(root, "json")
    Path("instance.json").write_text(instance)
    assert treecvrp.check(treecvrp.read("instance.json"), json.loads(solution))
    monkeypatch.setattr(large, "SIZES", (240,))
    page = {"__name__": "page"}
    exec(*blocks(root, "python"), page)
    page["test_conforms"]()
    page["test_is_accepted_on_chains"]()
