import json
from decimal import Decimal

import pytest
from certificates import DECIMALS, FAR, LONG, TWO_CHAIN, records_of, replayed, run_of, step
from hypothesis import given, settings
from hypothesis import strategies as st

from treecvrp import Instance
from treecvrp.families import path
from treecvrp.formats.json_text import dumps
from treecvrp.notation import parse
from treecvrp.testing.strategies import instances
from treecvrp_spec.replay.operations import OPERATIONS
from treecvrp_spec.replay.tours import TOUR_RULES


def why(tree, *steps, closed=False):
    instance = parse(tree, 10) if isinstance(tree, str) else tree
    records = run_of(instance, steps)
    return replayed(instance, records if closed else records[:-1], partial=True).explanation


def test_a_short_chain_is_named_at_its_level_with_the_step_that_it_needs():
    """The top level is long, and the one under it is short."""
    tree = "(1:[(1:[(1:[(1:55),(1:55),(1:55)]),(3:52),(2:53)]),(0:52),(0:53)])"
    found = why(parse(tree, 100), step("root_chain", "v1"))
    assert 'the level at "v2" is 2 from the depot, with d = 270, f = 3' in found.numbers
    assert '"v7" has stem 3, d = 52, f = 1; "v8" has stem 2, d = 53' in found.numbers
    assert found.branch == (
        '"v2"(1:["v3"(1:["v4"(1:55), "v5"(1:55), "v6"(1:55)]), "v7"(3:52), "v8"(2:53)])'
    )
    assert ("short_chain", ("v7", "v8")) in found.enabled


def test_the_enabled_steps_are_those_whose_preconditions_hold():
    found = why("(2:[(1:5),(1:6),(1:0)])", step("unite", "v2 v3"))
    assert found.enabled_is_complete
    assert sorted(map(str, found.enabled)) == [
        'hang("v2")',
        'hang("v3")',
        'prune("v4")',
        'slide("v2", "v4")',
        'slide("v3", "v4")',
        'unzip("v1")',
    ]
    assert found.numbers.endswith("together stems 2, d = 11, f = 2; a = 2")


HARMS = [
    ("(1:3)", step("prune", "v1"), "feasibility", "a demand of 3 is lost"),
    ("(1:19)", step("peel", "v1", {"v1": 11}), "feasibility", "tour 1 carries 11"),
    ("(1:1)", step("root_branch", "v1", {"v1": 2}), "feasibility", '2 to "v1", which needs 1'),
    ("(1:5),(2:6)", step("unite", "v1 v2"), "ratio", "LB rises from 6 to 12"),
    (TWO_CHAIN, step("unzip", "v1"), "ratio", "LB rises from 10 to 12"),
    (f"{TWO_CHAIN},(1:3)", step("slide", "v1 v5"), "ratio", "LB rises from 12 to 14"),
    (
        "(4:[(0:7),(0:7),(3:7)])",
        step("three_leaves_far", "v2 v3 v4", {"v2": 7, "v4": 3}),
        "ratio",
        "cost 14 for a drop of 8",
    ),
    ("(1:5),(1:5),(1:5)", step("group", "v1 v2 v3", new=0), "rule", "LB does not rise"),
    (FAR, step("three_leaves_far", "v2 v3 v4", {"v4": 7, "v2": 3}), "rule", "34 for a drop of 34"),
    ("(1:1)", step("root_branch", "v1", {"v1": 1}, cost=3), "rule", "cost 2 for a drop of 2"),
    ("(1:1)", step("prune", "nowhere"), "unknown", "cannot be made"),
    ("(1:5),(1:[(1:1)])", step("unite", "v1 v3"), "unknown", "cannot be made"),
]


@pytest.mark.parametrize(("tree", "bad", "breaks", "words"), HARMS, ids=[row[3] for row in HARMS])
def test_the_harm_of_a_step(tree, bad, breaks, words):
    found = why(tree, bad)
    assert found.breaks == breaks and words in found.harm


def test_the_rest_of_the_run_is_followed():
    tree, serve = "(1:7),(1:7),(1:7)", lambda v: step("root_branch", v, {v: 7})
    short = step("three_leaves_near", "v1 v2 v3", {"v1": 7}, {"v2": 7})
    assert why(tree, short).breaks == "unknown"
    assert why(tree, short, step("prune", "v1"), closed=True).breaks == "unknown"
    lost = why(tree, short, closed=True)
    assert lost.breaks == "feasibility" and 'at "v3" for good' in lost.harm
    saved = why(tree, short, serve("v3"), closed=True)
    assert saved.breaks == "rule" and "cost of 6, within 4/3 of LB 6" in saved.harm
    wasteful = step("root_branch", "v3", {"v3": 1}, {"v3": 1}, {"v3": 5})
    assert "cost of 10, over 4/3 of LB 6" in why(tree, short, wasteful, closed=True).harm


@pytest.mark.parametrize(
    ("tree", "short"),
    [
        ("(1:13)", step("peel", "v1", {"v1": 3})),
        ("(1:13)", step("peel", "v1", {"v1": 2})),
        (FAR, step("three_leaves_far", "v2 v3 v4", {"v2": 5, "v3": 5})),
        ("(1:7)", step("root_branch", "v1", {"v1": 6})),
    ],
)
def test_a_short_delivery_that_is_never_made_up_breaks_feasibility(tree, short):
    assert why(tree, short, closed=True).breaks == "feasibility"


def test_a_whole_load_is_not_blamed_for_what_a_peel_may_leave():
    assert why("(1:13)", step("peel", "v1", {"v1": 10}, cost=3), closed=True).breaks == "rule"


def test_the_longest_numbers_of_a_certificate_can_be_explained():
    tiny = Decimal("3" * 3000 + "e-4900")
    overloaded = step("root_branch", "v1", {"v2": 10**1999, "v3": tiny})
    assert why("(1:[(1:1),(1:1)])", overloaded).breaks == "feasibility"


def test_a_closing_line_is_explained_and_a_line_that_is_no_step_is_not():
    assert why(LONG, closed=True).harm.endswith("a demand of 30 is never served")
    assert why("(1:1)", step("root_branch", "v1", {"v1": 1}), closed=True).breaks == "rule"
    assert why("(1:1)", {"rule": ["peel"]}) is None
    assert replayed(DECIMALS, [*records_of(DECIMALS), step("prune", "2")]).explanation is None


def test_numbers_are_in_the_users_units_and_names_are_safe_to_print():
    header = records_of(DECIMALS)[0]
    result = replayed(DECIMALS, [header, {"rule": "splice", "operands": ["é\n"]}])
    assert result.explanation.branch == '"d"(0:0.5["\\u00e9\\n"(1.05:2.25["2"(0.5:7)])])'
    assert result.message.isprintable() and result.message.startswith(result.reason)
    assert all(text in result.message for _, text in result.explanation.rows())


def test_a_wide_or_deep_tree_gives_a_short_explanation():
    star = Instance.from_rows([(0, None, 0, 0), *((v, 0, 1, 6) for v in range(1, 1500))], 10)
    wide = why(star, step("unite", "700 1400"))
    assert '"700"(1:6), "1400"(1:6), ...1491 with d = 8946' in wide.branch
    assert not wide.enabled_is_complete
    deep = path(1500)
    for found in (wide, why(deep, step("prune", deep.ids[1]))):
        assert sum(len(text) for _, text in found.rows()) < 1000


@settings(max_examples=80)
@given(instances(), st.data())
def test_any_step_in_any_place_gets_a_verdict_and_enabled_operations_are_accepted(instance, data):
    records = records_of(instance)
    at = data.draw(st.integers(1, len(records) - 1))
    rule, (count, *_) = data.draw(st.sampled_from(list((OPERATIONS | TOUR_RULES).items())))
    operands = [*records[at].get("operands", []), *instance.ids[::-1]][:count]
    bad = records[at] | {"rule": rule, "operands": operands, "new": -1}
    result = replayed(instance, [*records[:at], bad, *records[at + 1 :]])
    assert result.valid or result.explanation is not None
    if result.line == at + 1:
        for rule, names in result.explanation.enabled:
            if rule in OPERATIONS:
                instead = {"rule": rule, "operands": list(names), "new": -1}
                assert replayed(instance, [*records[:at], instead], partial=True)


def test_at_the_command_line(cli, tmp_path):
    instance, tree, run = parse("(1:5),(2:6)", 10), tmp_path / "t.json", tmp_path / "run.jsonl"
    tree.write_text(dumps(instance.to_dict()))
    header, bad, _ = map(dumps, run_of(instance, [step("unite", "v1 v2")]))
    run.write_text(f"{header}\n{bad}\n")
    shown = cli("replay", tree, run, "--partial")
    assert shown.status == 1
    assert all(f"\n{row} " in shown.out for row in ("numbers", "branch", "enabled", "harm"))
    explanation = json.loads(cli("replay", tree, run, "--json").out)["explanation"]
    assert explanation["breaks"] == "ratio"
    assert {"rule": "root_branch", "operands": ["v1"]} in explanation["enabled"]
    run.write_text(f"{header}\n{dumps(step('hang', 'v1', new=0))}\n")
    shown = cli("replay", tree, run, "--partial")
    assert shown.status == 0 and "valid so far" in shown.out
    assert cli("replay", tree, run).status == 1


def test_the_manual_shows_a_real_rejection(root):
    bad = step("three_leaves_far", "v2 v3 v4", {"v2": 7, "v4": 3})
    page = (root / "docs/certificates.md").read_text()
    for label, text in why("(4:[(0:7),(0:7),(3:7)])", bad).rows():
        assert f"\n{label:16}{text}\n" in page
