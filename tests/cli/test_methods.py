import gc
import json

import pytest

from treecvrp import InputError, check, solve
from treecvrp.families import random_tree
from treecvrp.notation import parse

TREE = random_tree(60, seed=3)


@pytest.fixture
def solve_village(cli, root):
    return lambda *options: cli("solve", root / "examples/village.csv", "--capacity", 10, *options)


@pytest.mark.parametrize(
    ("options", "method", "guarantee"),
    [
        ("", "becker", "4/3"),
        ("--method itp", "itp", "2 - 1/Q"),
        ("--improve 0.05", "becker+improve", "4/3"),
        ("--method itp --iterations 20 --seed 5", "itp+improve", "2 - 1/Q"),
        ("--method exact --time-limit 60", "exact", "cost = OPT"),
        ("--method exact --improve 0.05 --schedule paper", "exact", "cost = OPT"),
    ],
)
def test_each_method_states_its_guarantee(solve_village, options, method, guarantee):
    outcome = solve_village(*options.split(), "--json")
    document = json.loads(outcome.out)
    assert (outcome.status, document["method"]) == (0, method)
    assert guarantee in document["guarantee"]
    assert document["guarantee"] in solve_village(*options.split()).out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--method best", "unknown method 'best'"),
        ("--time-limit 1", "for the exact method"),
        ("--seed 1", "a seed needs"),
        ("--method itp --schedule paper", "no schedule"),
        ("--method itp --certificate -", "own run"),
        ("--method exact --certificate -", "own run"),
        ("--improve 1 --certificate -", "own run"),
        ("--improve -1", "not negative"),
        ("--improve nan", "finite"),
        ("--method exact --time-limit inf", "finite"),
        ("--iterations -1", "from 0 up"),
        ("--certificate - --json", "standard output"),
        ("--certificate same -o ./same", "same file"),
    ],
)
def test_senseless_options_are_refused(solve_village, options, words):
    outcome = solve_village(*options.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert words in outcome.err


@pytest.mark.parametrize("options", [{"improve": True}, {"improve": "1"}, {"iterations": 1.5}])
def test_limits_of_the_wrong_type_are_refused(options):
    with pytest.raises(InputError, match="must be a"):
        solve(TREE, **options)


def test_a_small_bound_is_printed_with_no_exponent(cli, tmp_path):
    (tmp_path / "tree.csv").write_text("node,parent,length,demand\nd,,0,0\na,d,0.00000001,1\n")
    out = cli("solve", tmp_path / "tree.csv", "--capacity", 1, "--method", "exact").out
    assert "optimum at least 0.00000002" in " ".join(out.split())


def test_a_seed_and_iterations_repeat_an_improvement():
    one, again = (solve(TREE, iterations=200, seed=7) for _ in range(2))
    assert one.to_dict() == again.to_dict() and one.details["seed"] == 7
    assert check(TREE, one) and one.cost < solve(TREE).cost


def test_the_exact_method_starts_from_the_improved_solution():
    hinted = solve(TREE, method="exact", iterations=200, seed=7, time_limit=0)
    assert hinted.cost <= solve(TREE, iterations=200, seed=7).cost < solve(TREE).cost


def test_ctrl_c_while_finding_the_hint_skips_the_exact_search(monkeypatch):
    def interrupt(instance):
        raise KeyboardInterrupt

    monkeypatch.setattr("treecvrp.heuristics.improve.partition", interrupt)
    details = solve(parse(f"(9:[{'(4:2)' * 5}])", 5), method="exact").details
    assert (details["optimal"], details["optimum_at_least"]) == (False, 76)


@pytest.mark.parametrize("method", ["becker", "three-chain", "two-leaf", "itp"])
def test_a_run_leaves_nothing_for_the_garbage_collector(method):
    gc.collect()
    gc.disable()
    try:
        solve(TREE, method=method)
        assert gc.collect() == 0
    finally:
        gc.enable()


def test_the_garbage_collector_is_left_as_it_was():
    with pytest.raises(InputError):
        solve(TREE, schedule="none")
    assert gc.isenabled()
    gc.disable()
    try:
        solve(TREE)
        assert not gc.isenabled()
    finally:
        gc.enable()
