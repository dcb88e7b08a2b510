"""From a CSV file to what the commands print and how they exit, against the naive reading."""

import json
import re
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

import naive
import naive_bound
import naive_run
import pytest
from rich.console import Console

import treecvrp
from treecvrp.reports.summary import facts_table

SEEDS = range(2)


@pytest.fixture
def on(cli, tmp_path, monkeypatch):
    """Write a tree to a file, and give a function that runs a command on it."""
    monkeypatch.chdir(tmp_path)

    def write(tree):
        save("tree.csv", tree.csv(Random(0)))
        capacity = naive.text(tree.capacity)
        return lambda command, *more: cli(command, "tree.csv", *more, "--capacity", capacity)

    return write


def save(name, *lines):
    texts = (line if isinstance(line, str) else naive.json_text(line) for line in lines)
    Path(name).write_text("\n".join(texts), encoding="utf-8")
    return name


def loaded(text):
    return json.loads(text, parse_float=Fraction)


def records_in(text):
    return [loaded(line) for line in text.splitlines()]


def rows_in(outcome):
    return [tuple(re.split(r"  +", line.strip(), maxsplit=1)) for line in outcome.out.splitlines()]


def uneven_tree(seed):
    """LB, the heavy-vehicle bound and the cost are not all equal, so none passes for another."""
    rng = Random(seed)
    rows = [("d", None, 0, 0), ("hub", "d", 3, 0), ("far", "d", 9, 2)]
    rows += [(v, "hub", rng.choice([1, 2]), 6) for v in ("10", "9", "é")]
    tree = naive.tree_of(rows, 10, rng)
    # An odd seed has figures that Python would print with an exponent.
    tree.length = {v: length / 10 ** (9 * (seed % 2)) for v, length in tree.length.items()}
    return tree


@pytest.mark.parametrize("seed", SEEDS)
def test_solve_prints_the_figures_of_the_tours_that_it_saves(on, seed):
    run = on(tree := uneven_tree(seed))
    printed = run("solve", "-o", "tours.json", "--certificate", "run.jsonl")
    document = loaded(Path("tours.json").read_text("utf-8"))
    tours, records = naive.tours_in(document), records_in(Path("run.jsonl").read_text("utf-8"))
    cost, bound = naive.cost_of(tree, tours), tree.lower_bound()
    assert not naive.faults_of(tree, tours)
    assert bound < cost <= naive_run.cost_of_run(tree, records) <= bound * Fraction(4, 3)
    assert (document["cost"], document["lower_bound"]) == (cost, bound)
    assert printed.status == 0
    rows = rows_in(printed)
    assert rows[:4] == [
        ("cost", naive.text(cost)),
        ("LB", naive.text(bound)),
        ("ratio", naive.ratio_text(cost, bound)),
        ("vehicles", str(sum(count for count, _ in tours))),
    ]
    assert rows[4:6] == [("method", document["method"]), ("guarantee", document["guarantee"])]
    fired = Counter(record["rule"].replace("_", " ") for record in records[1:-1])
    fired["cascade"] = fired["root chain"] + 2 * fired["sibling chains"]
    table = dict(rows[rows.index(("step", "times")) + 1 :])
    assert table == {rule: str(times) for rule, times in fired.items() if times}
    option = ["--json"] if seed % 2 else ["-o", "-"]
    assert loaded(run("solve", *option).out) == document
    assert run("solve", "--certificate", "-").out == Path("run.jsonl").read_text("utf-8")
    assert len(list(Path().iterdir())) == 3


@pytest.mark.parametrize("seed", range(4))
def test_check_prints_the_naive_report(on, seed):
    run, rng = on(tree := uneven_tree(seed)), Random(seed)
    direct = naive.filled([(v, tree.demand[v]) for v in tree.subtree("d")], tree.capacity)
    cases = [(direct, {}), (direct, rng.choice(list(naive.claims_about(tree, direct))[1:]))]
    cases += [(tours, {}) for tours in list(naive.spoiled(tree, direct, rng))[seed::8]]
    cases += [([(4, [(v, d / 4)]) for v, d in tree.demand.items() if d], {})]
    for number, (tours, claims) in enumerate(cases, seed):
        wanted = naive.report_on(tree, tours, claims)
        save("tours.json", {"tours": naive.written(tours), **claims})
        outcome = run("check", "tours.json", *["--json"] * (number % 2))
        assert outcome.status == (0 if wanted["status"] == "accepted" else 1)
        if number % 2:
            found = loaded(outcome.out)
            assert found | {"problems": [p["kind"] for p in found["problems"]]} == wanted
            continue
        assert rows_in(outcome)[:4] == [
            ("verdict", wanted["status"]),
            ("cost", naive.text(wanted["cost"])),
            ("LB", naive.text(wanted["lower_bound"])),
            ("ratio", wanted["ratio"]),
        ]
        assert [kind for kind, _ in rows_in(outcome)[4:]] == wanted["problems"]


def test_check_reads_a_table_of_deliveries_to_the_last_digit(on):
    run = on(naive.tree_of([("a", "d", "1.5", "1.5"), ("d", None, 0, 0)], "0.5"))
    for error, status in [(0, 0), (naive.HAIR, 1), (-naive.HAIR, 1)]:
        save("tours.csv", "tour,count,node,amount", f"1,3,a,{naive.text(Fraction(1, 2) + error)}")
        assert run("check", "tours.csv").status == status


@pytest.mark.parametrize("seed", SEEDS)
def test_replay_prints_the_naive_verdict(on, seed):
    run, rng = on(tree := uneven_tree(seed)), Random(seed)
    steps, cost = naive_run.random_run(tree, rng)
    start, end = [naive_run.header(tree), *steps], naive_run.closing(tree, steps, cost)
    wrong = end | {"cost": cost - tree.length_unit}
    lie = f'line {len(steps) + 2}: "cost" is wrong: it is {naive.text(cost)}'
    for records, options, verdict, reason in [
        ([*start, wrong], ["-o", "tours.json"], "invalid", lie),
        (start, [], "invalid", "truncated"),
        (start, ["--partial"], "valid so far", f"at cost {naive.text(cost)};"),
        ([*start, end], ["-o", "tours.json"], "valid", f"cost {naive.text(cost)} <= 4/3"),
    ]:
        assert not Path("tours.json").exists()
        outcome = run("replay", save("run.jsonl", *records), *options)
        rows = rows_in(outcome)
        assert outcome.status == (verdict == "invalid")
        assert rows[:2] == [("verdict", verdict), ("steps accepted", str(len(steps)))]
        assert rows[2][0] == "reason" and reason in rows[2][1]
    document = loaded(Path("tours.json").read_text("utf-8"))
    tours = naive.tours_in(document)
    assert not naive.faults_of(tree, tours) and naive.cost_of(tree, tours) <= cost
    for given, valid in [(tours, True), (tours[1:], False)]:
        save("given.json", {"tours": naive.written(given)})
        outcome = run("replay", "run.jsonl", "--solution", "given.json", "--json")
        found = loaded(outcome.out)
        assert (outcome.status, found["valid"]) == (1 - valid, valid)
        assert (found["cost"], found["lower_bound"]) == (cost, tree.lower_bound())
    assert loaded(run("replay", "run.jsonl", "-o", "-").out) == document


@pytest.mark.parametrize("seed", SEEDS)
def test_bound_prints_the_naive_value(on, seed):
    run = on(tree := uneven_tree(seed))
    printed = run("bound", "--certificate", "bound.json")
    document = loaded(Path("bound.json").read_text("utf-8"))
    value, bound = naive_bound.value_of(tree, document), tree.lower_bound()
    rests_on = "heavy vehicles, checked by treecvrp"
    rows = [("LB", naive.text(bound)), ("optimum at least", naive.text(value))]
    rows += [("rests on", rests_on)]
    facts = {"lower_bound": bound, "optimum_at_least": value, "rests_on": rests_on}
    assert value > bound and (printed.status, rows_in(printed)) == (0, rows)
    save("forged.json", document | {"optimum_at_least": value + tree.length_unit})
    reason = f'"optimum_at_least" is wrong: it is {naive.text(value)}'
    good, bad = (
        run("bound", "--check", f, *["--json"] * seed) for f in ("bound.json", "forged.json")
    )
    assert (good.status, bad.status) == (0, 1)
    if seed:
        assert loaded(good.out) == {"valid": True, **facts}
        assert loaded(bad.out) == {"valid": False, "message": reason}
        assert loaded(run("bound", "--json").out) == facts
    else:
        assert rows_in(good) == [("verdict", "valid"), *rows]
        assert rows_in(bad) == [("verdict", "invalid"), ("reason", reason)]
        assert loaded(run("bound", "--certificate", "-").out) == document


TINY = naive.tree_of([("a", "d", "1e-9", 2), ("d", None, 0, 0)], 2)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("solve --json --certificate -", "--certificate and --json cannot both go to"),
        ("bound --json --certificate -", "--certificate and --json cannot both go to"),
        ("replay empty --json -o -", "--output and --json cannot both go to"),
        ("replay empty --partial -o out", "only a finished run has a solution"),
        ("replay empty --solution empty --solution empty", "--solution takes one file"),
        ("bound --check empty --check empty", "--check takes one file"),
        ("bound --check empty --method heavy", "--check does not go with"),
        ("bound --method guess", "unknown bound"),
        ("replay missing", "missing: "),
        ("bound --check missing", "missing: "),
        ("check empty --ratio x", "the ratio is 'x'"),
        ("check empty --demand 3 --unsplittable", "the demand of 'a', 3, is over"),
    ],
)
def test_bad_usage_gets_status_2_and_no_verdict(on, arguments, reason):
    save("empty", "{}")
    outcome = on(TINY)(*arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert outcome.err.startswith(f"error: {reason}")


def test_a_malformed_solution_is_blamed_by_name(on):
    run = on(TINY)
    save("tours.json", {"tours": [1]})
    save("run.jsonl", naive_run.header(TINY))
    outcome = run("replay", "run.jsonl", "--partial", "--solution", "tours.json")
    assert (outcome.status, outcome.err[:26]) == (2, "error: tours.json: tour 1:")


def test_solve_passes_each_option_on(on, monkeypatch):
    calls = []

    def spy(instance, *options, progress, **named):
        calls.append((*options, named))
        return treecvrp.solve(instance)

    monkeypatch.setattr("treecvrp.cli.commands.solve.solve", spy)
    options = "--method m --improve 1 --iterations 2 --seed 3 --time-limit 4 --schedule s"
    assert on(TINY)("solve", "--unchecked", "--unsplittable", *options.split()).status == 0
    named = {"method": "m", "improve": 1, "iterations": 2, "seed": 3, "time_limit": 4}
    assert calls == [("s", False, named | {"unsplittable": True, "record": False})]
    assert sorted(path.name for path in Path().iterdir()) == ["tree.csv"]


def test_check_holds_a_solution_to_what_its_options_say(on):
    run = on(TINY)
    save("tours.json", {"tours": naive.written([(2, [("a", 1)])])})
    loose = run("check", "tours.json", "--ratio", "5/2")
    assert (loose.status, rows_in(loose)[4:]) == (0, [("held to", "5/2 of LB")])
    whole = run("check", "tours.json", "--unsplittable")
    assert (whole.status, rows_in(whole)[5:6]) == (1, [("unsplittable", "yes")])


@pytest.mark.parametrize("command", ["check", "replay"])
def test_a_solution_is_read_with_the_given_encoding_and_decimal_mark(on, command):
    tree = naive.tree_of([("d", None, 0, 0), ("ж", "d", 1, 1500)], 1500)
    run = on(tree)
    peel = {"rule": "peel", "operands": ["ж"], "tours": naive.written([(1, [("ж", 1500)])])}
    save("run.jsonl", naive_run.header(tree), peel, naive_run.closing(tree, [peel], 2))
    Path("tours.csv").write_bytes("tour;node;amount\n1;ж;1.500\n".encode("cp1251"))
    Path("tree.csv").write_bytes("node;parent;length;demand\nd;;0;0\nж;d;1;1500\n".encode("cp1251"))
    files = ["tours.csv"] if command == "check" else ["run.jsonl", "--solution", "tours.csv"]
    for mark, status in [("comma", 0), ("point", 1)]:
        assert run(command, *files, "--encoding", "cp1251", "--decimal", mark).status == status


def test_a_long_list_of_problems_is_cut_and_says_so(on):
    run = on(TINY)
    for unknown, last in [(50, "unknown-vertex"), (51, "...")]:
        save("tours.json", {"tours": naive.written([(1, [("a", 2), *[("x", 0)] * unknown])])})
        rows = rows_in(run("check", "tours.json"))
        assert (len(rows), rows[-1][0]) == (4 + unknown, last)
    assert rows[-1][1].startswith("1 more")


def test_a_narrow_terminal_loses_no_digit(capsys):
    Console(width=30).print(facts_table([("optimum at least", 10**40)]))
    assert "".join(capsys.readouterr().out.split()) == f"optimumatleast{10**40}"


def test_a_rejected_step_is_explained_after_its_reason(on):
    save("run.jsonl", naive_run.header(TINY), {"rule": "prune", "operands": ["a"]})
    rows = rows_in(on(TINY)("replay", "run.jsonl"))
    assert rows[2] == ("reason", "line 2, step 1 (prune): the leaf has demand")
    assert "harm" in dict(rows[3:])


def test_notes_and_details_are_printed_with_the_verdict(on, monkeypatch):
    instance = replace(treecvrp.Instance.from_rows(TINY.rows(), 2), notes=("n",))
    details = {"is_best": False, "gap": Decimal("1e-9")}
    solution = replace(treecvrp.solve(instance), details=details, step_counts={"peel": 0})
    stopped = replace(treecvrp.bound(instance), stopped_by="time")
    monkeypatch.setattr("treecvrp.cli.inputs.read", lambda *_, **__: instance)
    monkeypatch.setattr("treecvrp.cli.commands.solve.solve", lambda *_, **__: solution)
    monkeypatch.setattr("treecvrp.cli.commands.bound.bound", lambda *_: stopped)
    run, note = on(TINY), ("note", "n")
    save("tours.json", {"tours": naive.written([(1, [("a", 2)])])})
    assert rows_in(run("solve"))[6:] == [("is best", "no"), ("gap", "0.000000001"), note]
    assert rows_in(run("bound"))[3:] == [("stopped by", "time"), note]
    assert rows_in(run("check", "tours.json"))[4:] == [note]
    assert loaded(run("check", "tours.json", "--json").out)["notes"] == ["n"]
