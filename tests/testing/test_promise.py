import json
import shlex
from fractions import Fraction
from functools import partial

import pytest

from treecvrp import InputError, Instance, solve
from treecvrp.methods import METHODS
from treecvrp.testing import assert_conforms
from treecvrp.testing.promise import promised

conforms = partial(assert_conforms, examples=12, skip=("deep", "wide", "huge"), shrink_budget=5)


def solver(**options):
    return partial(solve, contracts=False, **options)


@pytest.mark.parametrize(
    "method", [m for m in METHODS[1:] if m.name != "exact"], ids=lambda m: m.name
)
def test_each_method_conforms_to_its_own_guarantee(method):
    ours = solver(method=method.name, unsplittable=method.unsplittable)
    outcome = conforms(ours, ratio=method.guarantee, unsplittable=method.unsplittable)
    assert outcome.cases_passed == len(outcome.cases) and outcome.generated_passed == 12


@pytest.mark.parametrize(
    ("options", "promise", "words"),
    [
        ({"method": "two-leaf"}, {"ratio": "three-chain"}, r"over \(sqrt\(41\) - 1\)/4 of LB"),
        ({"method": "itp"}, {"ratio": "sqrt2"}, r"over sqrt\(2\) of LB"),
        ({}, {"ratio": 1}, "over 1 of LB"),
        ({"unsplittable": True}, {"ratio": 1.5, "unsplittable": True}, "over 1.5 of LB"),
    ],
)
def test_a_ratio_that_the_solver_lacks_is_refuted(options, promise, words):
    with pytest.raises(AssertionError, match=words):
        conforms(solver(**options), examples=400, shrink_budget=0, **promise)


def test_a_splitting_solver_is_only_asked_what_need_not_be_split():
    def splitting(instance):
        asked.append(max(instance.demand) <= instance.capacity)
        return solve(instance, contracts=False)

    asked = []
    with pytest.raises(AssertionError, match=r"split: .* is served by 2 vehicles"):
        conforms(splitting, unsplittable=True)
    assert all(asked)


def test_the_search_is_steered_by_a_fraction_near_the_ratio():
    near = {r: promised(r, False, False).near_ratio() for r in (None, 1, 1000, "sqrt2", "3-2/Q")}
    assert near[None] == Fraction(4, 3) and 1 < near[1] < 1.001 and near[1000] > 9
    assert 1.414 < near["sqrt2"] < 1.415 and 2.99 < near["3-2/Q"] < 3
    with pytest.raises(InputError, match="feasible-only"):
        promised(2, False, True)


def test_the_command_reports_the_promise_and_reruns_with_it(cli, tmp_path):
    rows = [("r", None, 0, 0), ("a", "r", 1, 0), ("b", "a", 1, 4)]
    tree, answer = tmp_path / "tree.json", tmp_path / "answer.json"
    answer.write_text('{"tours": [{"count": 2, "deliveries": [{"node": "b", "amount": 2}]}]}')

    def conform(capacity, *options):
        tree.write_text(json.dumps(Instance.from_rows(rows, capacity).to_dict()))
        given = "--instance", tree, "--failures", tmp_path / "found", "--shrink-budget", 0
        return cli("conform", *given, *options, "--", "cat", answer)

    assert "cost <= 2 of LB" in conform(4, "--ratio", 2).out and conform(4).status == 1
    report = json.loads(conform(4, "--unsplittable", "--ratio", "3-2/Q", "--json").out)
    assert (report["held_to"], report["failure"]["kind"]) == ("(3 - 2/Q)", "split")
    again = cli(*shlex.split(report["failure"]["rerun"])[1:])
    assert again.status == 1 and "split: 'b'" in again.out
    refused = conform(3, "--unsplittable")
    assert refused.status == 2 and "'b', 4, is over the capacity" in refused.err
