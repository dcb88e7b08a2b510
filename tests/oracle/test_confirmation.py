"""`judge` has the last word on a certificate, and its routes can be saved."""

import json
from decimal import Decimal

import pytest
from certificates import DECIMALS, records_of, replayed, run_of, step
from hypothesis import given, settings
from hypothesis import strategies as st

import treecvrp
from treecvrp.formats.json_text import dumps
from treecvrp.notation import parse
from treecvrp.testing.strategies import instances
from treecvrp_spec.replay import Outcome, text, tours


@settings(max_examples=60)
@given(instances(), st.sampled_from(["sweep", "paper"]))
def test_the_routes_of_a_run_are_a_solution_of_that_run(instance, schedule):
    records = records_of(instance, schedule)
    solution = replayed(instance, records).solution
    report = treecvrp.check(instance, solution.to_dict())
    assert report and report.cost == solution.cost <= records[-1]["cost"]
    assert replayed(instance, records, solution=solution).valid


def test_routes_are_put_in_depth_first_order():
    instance = parse("(7:[(0:2),(0:3)]),(1:4)", 10)
    steps = [step("slide", "v1 v4"), step("root_branch", "v1", {"v2": 2, "v4": 4, "v3": 3})]
    solution = replayed(instance, run_of(instance, steps, 16)).solution
    assert (solution.routes, solution.cost) == ([(1, ((2, 2), (3, 3), (4, 4)))], 16)


def test_a_huge_count_of_tiny_loads_is_split_only_where_a_client_runs_out():
    instance, count = parse("(0:[(0:1),(0:2)])", 10), 2 * 10**30
    tour = {"count": count, "deliveries": [{"node": "v1", "amount": Decimal("0.75e-30")}] * 2}
    steps = [step("condense", "v1"), step("root_branch", "v1", tours=[tour])]
    solution = replayed(instance, run_of(instance, steps)).solution
    visits = sorted([stop.node for stop in tour.deliveries] for tour in solution.tours)
    assert visits == [["v2"], ["v2", "v3"], ["v3"]]
    assert solution.vehicles == count and treecvrp.check(instance, solution.to_dict())


@pytest.mark.parametrize("amount", [1, Decimal("0.3")])
def test_a_tour_of_many_stops_and_vehicles_gives_few_deliveries(amount):
    size, count, rows = 200, 201, [("d", None, 0, 0), ("h", "d", 0, 0)]
    for i in range(1, size + 1):  # each pool's last client runs out at another vehicle
        rows += [(f"a{i}", "h", 0, i * amount), (f"b{i}", f"a{i}", 0, (count - i) * amount)]
    instance, names = treecvrp.Instance.from_rows(rows, 10**6), [row[0] for row in rows[2::2]]
    tour = {"count": count, "deliveries": [{"node": name, "amount": amount} for name in names]}
    steps = [*(step("condense", name) for name in names), step("root_branch", "h", tours=[tour])]
    records = run_of(instance, steps)
    solution = replayed(instance, records).solution
    assert sum(len(stops) for _, stops in solution.routes) < 30 * size
    assert solution.vehicles == count and treecvrp.check(instance, solution.to_dict())
    assert replayed(instance, records, solution=solution).valid


def waive(monkeypatch, words):
    """A bug in the checker of steps: it lets pass whatever it would refuse in these words."""
    monkeypatch.setattr(tours, "need", lambda holds, why: text.need(holds or words in why, why))


@pytest.mark.parametrize("partial", [False, True])
def test_an_overload_that_the_steps_let_pass_is_refused(monkeypatch, partial):
    waive(monkeypatch, "more than Q")
    instance = parse("(3:20)", 10)
    records = run_of(instance, [step("peel", "v1", {"v1": 11}, {"v1": 9})], 12)
    result = replayed(instance, records[:-1] if partial else records, partial=partial)
    assert (result.valid, result.finished, result.solution) == (False, False, None)
    assert result.line == (2 if partial else 3)
    assert "tour 1 carries 11, over the capacity of 10" in result.reason


@pytest.mark.parametrize("partial", [False, True])
def test_a_cost_that_the_steps_understate_is_refused(monkeypatch, partial):
    monkeypatch.setattr(tours, "walk_length", lambda stops: 5)
    instance = parse("(3:4)", 10)
    records = run_of(instance, [step("root_branch", "v1", {"v1": 4})], 5)
    result = replayed(instance, records[:-1] if partial else records, partial=partial)
    assert not result and "they cost 6, and LB is 6" in result.reason


@pytest.mark.parametrize("claim", [{"cost": 5}, {"lower_bound": 7}])
def test_a_closing_line_that_the_steps_let_pass_is_refused(monkeypatch, claim):
    monkeypatch.setattr("treecvrp_spec.replay._need_claim", lambda *_: None)
    instance = parse("(3:4)", 10)
    *records, end = run_of(instance, [step("root_branch", "v1", {"v1": 4})], 6)
    assert replayed(instance, [*records, end])
    assert "they cost 6, and LB is 6" in replayed(instance, [*records, end | claim]).reason


@pytest.mark.parametrize("partial", [False, True])
def test_a_miscount_of_the_steps_does_not_spare_the_closing_line(monkeypatch, partial):
    instance = parse("(3:4)", 10)
    monkeypatch.setattr("treecvrp_spec.replay.replay", lambda *_: Outcome(7, 0, 6))
    assert not replayed(instance, run_of(instance, [], 0), partial=partial)


def test_a_truncation_that_the_steps_let_pass_is_refused(monkeypatch):
    instance = parse("(3:4)", 10)
    monkeypatch.setattr("treecvrp_spec.replay.replay", lambda *_: Outcome(0, 0, 6))
    assert not replayed(instance, run_of(instance, [], 0)[:-1])


@pytest.fixture
def files(tmp_path):
    treecvrp.write(DECIMALS, tmp_path / "tree.json")
    (tmp_path / "run.jsonl").write_text("\n".join(map(dumps, records_of(DECIMALS))))
    return tmp_path / "tree.json", tmp_path / "run.jsonl"


@pytest.mark.parametrize("name", ["tours.json", "tours.csv", "tours.sol"])
def test_the_command_saves_the_routes(cli, files, name):
    saved = files[0].with_name(name)
    outcome = cli("replay", *files, "-o", saved, "--json")
    keys = "valid message line steps cost lower_bound reason finished explanation"
    assert (outcome.status, list(json.loads(outcome.out))) == (0, keys.split())
    checked = json.loads(cli("check", files[0], saved, "--json").out)
    assert (checked["status"], checked["cost"]) == ("accepted", json.loads(outcome.out)["cost"])


def test_the_command_prints_the_routes(cli, files):
    printed = cli("replay", *files, "-o", "-")
    assert printed.status == 0 and treecvrp.check(DECIMALS, json.loads(printed.out))


def test_nothing_is_saved_unless_the_verdict_is_valid(cli, files):
    saved, other = files[0].with_name("tours.json"), files[0].with_name("other.json")
    other.write_text('{"tours": []}')
    assert cli("replay", *files, "--capacity", 3, "-o", saved).status == 1
    assert cli("replay", *files, "--solution", other, "-o", saved).status == 1
    assert not saved.exists()


def test_an_output_that_cannot_be_is_refused(cli, files):
    for options, words in (
        (["-o", "-", "--partial"], "does not go with --partial"),
        (["-o", "-", "--json"], "cannot both go to standard output"),
        (["-o", files[1]], "would overwrite"),
    ):
        outcome = cli("replay", *files, *options)
        assert (outcome.status, outcome.out) == (2, "") and words in outcome.err
