import ast
import hashlib
import json
import re
from decimal import Decimal

import pytest
from certificates import DECIMALS, FAR, LONG, SHORT, TWO_CHAIN, records_of, replayed, run_of, step
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

import treecvrp
from treecvrp import InputError, Instance
from treecvrp.families import caterpillar, long_chain, path, short_chain, sibling_chains
from treecvrp.formats.json_text import dumps
from treecvrp.notation import parse
from treecvrp.oracle.certificate import certificate_lines, replay
from treecvrp.testing.strategies import instances
from treecvrp_spec.replay.operations import OPERATIONS
from treecvrp_spec.replay.text import FORMAT, fingerprint
from treecvrp_spec.replay.tours import TOUR_RULES

schedules = st.sampled_from(["sweep", "paper"])


@settings(max_examples=150)
@given(instances(), schedules)
def test_our_runs_replay(instance, schedule):
    solution = treecvrp.solve(instance, schedule, contracts=False, record=True)
    result = replay(instance, certificate_lines(solution))
    assert result.valid, result.message
    assert result.steps == len(solution.steps)
    assert result.lower_bound == solution.lower_bound <= solution.cost <= result.cost


@settings(max_examples=40)
@given(instances(), schedules, st.data())
def test_a_truncated_certificate_is_rejected(instance, schedule, data):
    text = "\n".join(map(dumps, records := records_of(instance, schedule)))
    assert not replay(instance, text[: data.draw(st.integers(0, len(text) - 1))].split("\n"))
    kept = data.draw(st.integers(0, len(records) - 1))
    assert "truncated" in replayed(instance, records[:kept]).reason


@settings(max_examples=40)
@given(instances(), st.data())
def test_a_certificate_for_another_instance_is_rejected(instance, data):
    rows, capacity = [list(row) for row in instance.rows()], instance.capacity
    row = data.draw(st.sampled_from(rows))
    if (column := data.draw(st.sampled_from([None, 3] if row[1] is None else [2, 3]))) is None:
        capacity += 1
    else:
        row[column] += 1
    result = replayed(Instance.from_rows(rows, capacity), records_of(instance))
    assert (result.valid, result.line) == (False, 1)
    assert "another instance" in result.reason


def _alterations(record):
    """Copies of a step that no run could go on from to the same end."""
    yield record | {"operands": [*record["operands"][:-1], "nowhere"]}
    yield record | {"operands": record["operands"] * 2}
    yield record | {"cost": record.get("cost", 0) + 1}
    for i, tour in enumerate(tours := record.get("tours", [])):
        first, *rest = tour["deliveries"]
        for other in (
            [],
            [tour, tour],
            [tour | {"count": tour["count"] + 1}],
            [tour | {"deliveries": [first | {"amount": first["amount"] + 1}, *rest]}],
            [tour | {"deliveries": [first | {"amount": first["amount"] - 1}, *rest]}],
        ):
            yield record | {"tours": [*tours[:i], *other, *tours[i + 1 :]]}


@settings(max_examples=80)
@given(instances(), schedules, st.data())
def test_an_altered_run_is_rejected_at_or_after_the_change(instance, schedule, data):
    records = records_of(instance, schedule)
    if len(records) > 2:
        at = data.draw(st.integers(1, len(records) - 2))
        for altered in _alterations(records[at]):
            result = replayed(instance, [*records[:at], altered, *records[at + 1 :]])
            assert not result.valid and result.line > at
    for key in ("steps", "cost", "lower_bound"):
        result = replayed(instance, [*records[:-1], records[-1] | {key: records[-1][key] + 1}])
        assert f'"{key}" is wrong' in result.reason


BAD_STEPS = [
    ("(1:0)", step("hang", "v1", new=0), "no demand of its own"),
    ("(1:1)", step("hang", "v1", new="depot"), "is in use"),
    ("(1:1)", step("hang", "v1"), "string or an integer"),
    ("(1:1)", step("prune", "v1"), "has demand"),
    ("(1:[(1:1)])", step("prune", "v1"), "not a leaf"),
    ("(1:0)", step("prune", "depot"), "depot is not a branch"),
    ("(1:0)", step("prune", "v1", {"v1": 1}), "takes no tours"),
    (TWO_CHAIN, step("splice", "v1"), "exactly one child"),
    (TWO_CHAIN, step("unzip", "v1"), "not the sum"),
    ("(1:0)", step("unzip", "v1"), "is a leaf"),
    (TWO_CHAIN, step("condense", "v1"), "traffic is not 1"),
    ("(1:[(1:1),(1:0)])", step("condense", "v1"), "prune it first"),
    ("(1:5),(1:6)", step("unite", "v1 v2"), "do not fit"),
    ("(1:5),(1:0)", step("unite", "v1 v2"), "no demand"),
    ("(1:5)", step("unite", "v1 v1"), "repeated"),
    ("(1:5),(1:[(1:1)])", step("unite", "v1 v3"), "not siblings"),
    ("(1:5),(1:[(1:1)])", step("unite", "v1 v2"), "not a leaf"),
    ("(1:5),(1:5),(1:5)", step("group", "v1 v2 v3", new=0), "at most 1.5Q"),
    ("(1:7),(1:7),(1:7)", step("group", "v1 v2 v3", new=0), "more than 2Q"),
    (f"{TWO_CHAIN},(1:3)", step("slide", "v1 v5"), "adds traffic"),
    ("(1:6),(1:5)", step("slide", "v1 v2"), "adds traffic"),
    ("(1:9)", step("peel", "v1", {"v1": 9}), "less than a full load"),
    ("(1:19)", step("peel", "v1", {"v1": 9}), "full loads"),
    ("(1:19)", step("peel", "v1", {"v1": 11}), "more than Q"),
    (
        "(0:20)",
        step("peel", "v1", {"v1": 11}, {"v1": 9}),
        "tour 1: the vehicle carries more than Q",
    ),
    ("(1:10)", step("peel", "v1", {"v1": 5}, {"v1": 5}), "over 4/3"),
    ("(1:30)", step("peel", "v1", *[{"v1": a} for a in (10, 10, 5, 5)]), "but LB drops by 6"),
    (FAR, step("three_leaves_far", "v2 v3 v4", {"v4": 7, "v2": 3}), "the near case"),
    ("(4:[(1:7),(1:7),(1:7)])", step("three_leaves_near", "v2 v3 v4"), "the far case"),
    ("(1:7),(1:7),(1:6)", step("three_leaves_near", "v1 v2 v3"), "at most 2Q"),
    ("(1:7),(1:7),(1:10)", step("three_leaves_near", "v1 v2 v3"), "0 < d < Q"),
    ("(1:7),(1:7),(1:7)", step("three_leaves_near", "v1 v2 v3", {"v1": 7}), "demand is left"),
    (
        "(4:[(0:7),(0:7),(0:7)])",
        step("three_leaves_far", "v2 v3 v4", {"v2": 5, "v3": 5}),
        "no leaf is emptied",
    ),
    (  # the far case as the paper prints it
        "(4:[(0:7),(0:7),(3:7)])",
        step("three_leaves_far", "v2 v3 v4", {"v2": 7, "v4": 3}),
        "cost 14, over 4/3 of the drop in LB, 8",
    ),
    (LONG, step("short_chain", "v6 v7"), "not short"),
    (TWO_CHAIN, step("short_chain", "v2 v3"), "not short"),
    (f"{TWO_CHAIN},(1:6),(1:6)", step("short_chain", "v5 v6"), "depot is not the top"),
    (SHORT, step("root_chain", "v1"), "is short"),
    (f"{LONG},{SHORT}", step("sibling_chains", "v1 v8"), "is short"),
    (LONG, step("root_chain", "v2"), "does not hang from the depot"),
    ("(1:[(1:6),(1:6)])", step("root_chain", "v1"), "three children"),
    ("(1:[(1:5),(1:5),(1:6)])", step("root_chain", "v1"), "can unite"),
    ("(1:[(1:7),(1:7),(1:7)])", step("root_chain", "v1"), "more than 2Q"),
    (f"(2:[{TWO_CHAIN},(1:9),(1:2)])", step("root_chain", "v1"), "can slide"),
    (f"(2:[{TWO_CHAIN},(1:9),(1:7)])", step("root_chain", "v1"), "more than 1.5Q"),
    (f"(2:[{TWO_CHAIN},(1:7),(1:6)])", step("root_chain", "v1"), "do not add one"),
    ("(1:11)", step("root_branch", "v1"), "traffic is not 1"),
    ("(1:[(1:1)])", step("root_branch", "v2"), "does not hang from the depot"),
    ("(1:1),(1:1)", step("root_branch", "v1", {"v1": 1, "v2": 1}), "outside"),
    ("(1:1)", step("root_branch", "v1", {"v1": 2}), "more than its demand"),
    ("(1:1)", step("root_branch", "v1", {"v1": 0}), "nothing is delivered"),
    ("(1:1)", step("root_branch", "v1", {"v1": -1}), "not negative"),
    ("(1:1)", step("root_branch", "v1", {"v1": True}), "must be a number"),
    ("(1:1)", step("root_branch", "v1", {"v1": Decimal("1e-999999999")}), "2000 digits"),
    ("(1:1)", step("root_branch", "v1", tours=[{"count": 0, "deliveries": [0]}]), "whole number"),
    ("(1:1)", step("root_branch", "v1", tours=[7]), '"deliveries" must be a list'),
]


@pytest.mark.parametrize(("tree", "bad", "reason"), BAD_STEPS, ids=[row[2] for row in BAD_STEPS])
def test_the_first_bad_step_is_named_with_its_reason(tree, bad, reason):
    instance = parse(f"{tree},(1:0)", 10)
    result = replayed(instance, run_of(instance, [step("prune", instance.ids[-1]), bad]))
    assert (result.valid, result.line, result.steps) == (False, 3, 1)
    assert result.reason.startswith(f"line 3, step 2 ({bad['rule']}): ")
    assert reason in result.reason


def test_demand_at_an_inner_vertex_is_neither_lost_nor_left():
    instance = Instance.from_rows([("d", None, 0, 0), ("a", "d", 1, 1), ("b", "a", 1, 1)], 10)
    assert "hang it first" in replayed(instance, run_of(instance, [step("splice", "a")])).reason
    assert 'ends with demand at "a"' in replayed(instance, run_of(instance, [])).reason


def test_lb_is_compared_even_if_a_precondition_lets_a_step_through(monkeypatch):
    def unguarded(holds, reason):
        if "LB" in reason:
            guarded(holds, reason)

    from treecvrp_spec.replay.text import need as guarded

    monkeypatch.setattr("treecvrp_spec.replay.operations.need", unguarded)
    instance = parse(f"{TWO_CHAIN},(1:3),(1:9)", 10)
    for bad in (step("unzip", "v1"), step("slide", "v1 v5"), step("unite", "v5 v6")):
        assert "changes LB" in replayed(instance, run_of(instance, [bad])).reason


def test_an_order_that_neither_schedule_takes_is_accepted():
    """Top down, with a branch as the guest, single peels, split units and no condensing."""
    instance = parse("(5:[(2:[(1:11),(1:[(1:27)])]),(1:[(1:1),(1:1)])])", 10)
    half = Decimal("0.5")
    steps = [
        step("slide", "v2 v6"),
        step("splice", "v1"),
        step("peel", "v5", {"v5": 10}),
        step("hang", "v3", new="under v3"),
        step("splice", "v4"),
        step("peel", "v5", {"v5": 10}),
        {"rule": "peel", "operands": ["under v3"]}
        | {
            "tours": [
                {"deliveries": [{"node": "under v3", "amount": a} for a in (half, 10 - half)]}
            ]
        },
        step("root_branch", "v2", {"v7": 1, "under v3": 1, "v8": 1, "v5": 7}),
    ]
    # The last tour goes down the edge to v6 twice.
    result = replayed(instance, run_of(instance, steps, 18 + 18 + 16 + 28))
    assert result.valid, result.message


def test_a_slid_branch_is_charged_at_its_new_depth():
    instance = parse("(5:[(1:11)]),(1:[(1:1)])", 10)
    steps = [step("slide", "v1 v3"), step("hang", "v4", new=0), step("splice", "v3")]
    steps += [step("peel", "v2", {"v2": 10}), step("root_branch", "v1", {0: 1, "v2": 1})]
    assert replayed(instance, run_of(instance, steps, 12 + 16)).valid


def test_a_leaf_may_be_the_host_of_a_slide_as_printed():
    """The host holds more than Q, so no unite or condense could stand in."""
    instance = parse("(2:[(3:14),(1:5)])", 10)
    steps = [step("slide", "v2 v3"), step("splice", "v1"), step("hang", "v2", new="w")]
    steps += [step("peel", "w", {"w": 10}), step("root_branch", "v2", {"w": 4, "v3": 5})]
    assert replayed(instance, run_of(instance, steps, 10 + 12)).finished


def test_with_a_light_leaf_as_host_slide_and_condense_come_to_condense_and_unite():
    instance = parse("(3:4),(2:[(1:2),(4:3)])", 10)
    for steps in (
        [step("slide", "v1 v2"), step("condense", "v1")],
        [step("condense", "v2"), step("unite", "v1 v2")],
    ):
        run = run_of(instance, [*steps, step("root_branch", "v1", {"v1": 9})], 20)
        assert replayed(instance, run).finished


@settings(max_examples=25)
@given(instances(), schedules, st.data())
def test_any_start_of_a_run_is_valid_as_partial_and_only_the_whole_is_finished(
    instance, schedule, data
):
    records = records_of(instance, schedule)
    kept = data.draw(st.integers(1, len(records) - 1))
    result = replayed(instance, records[:kept], partial=True)
    assert (result.valid, result.finished, result.steps) == (True, False, kept - 1)
    assert "unfinished" in result.reason and "4/3" not in result.reason
    assert replayed(instance, records, partial=True).finished


def test_partial_waives_nothing_but_the_closing_line():
    instance = parse("(1:5),(1:6)", 10)
    header, bad, end = run_of(instance, [step("unite", "v1 v2")])
    for records, reason in (
        ([], "no header"),
        ([header, bad], "do not fit"),
        ([header, end], "ends with demand"),
        ([header | {"instance_sha256": "0"}], "another instance"),
    ):
        result = replayed(instance, records, partial=True)
        assert not result and reason in result.reason


@pytest.mark.parametrize(
    "line",
    ["{", "[]", '{"rule": []}', '{"rule": "\\u001b"}', b"\xff", "[" * 10**5, "9" * 10**4],
    ids=range(7),
)
def test_a_malformed_line_is_invalid_not_an_error(line):
    instance = parse("(1:1)", 10)
    header = dumps(run_of(instance, [])[0])
    for lines in ([line], [header, line]):
        result = replay(instance, lines)
        assert (result.valid, result.line) == (False, len(lines))
        assert result.message.isprintable()


@pytest.mark.parametrize("key", ["format", "rule", "count", "node", "amount", "lower_bound"])
def test_a_repeated_key_is_rejected_at_any_depth_and_in_any_spelling(key):
    text = "\n".join(map(dumps, records_of(DECIMALS)))
    line = text[: text.index(f'"{key}"')].count("\n") + 1
    for spelling in (key, f"\\u{ord(key[0]):04x}{key[1:]}"):
        result = replay(DECIMALS, text.replace(f'"{key}"', f'"{spelling}": 1, "{key}"').split("\n"))
        assert (result.valid, result.reason) == (
            False,
            f'line {line}: the key "{key}" is repeated',
        )


def test_the_version_and_the_closing_line_bind():
    header, *rest = records_of(DECIMALS)
    assert replayed(DECIMALS, [header, *rest]).valid
    assert "format" in replayed(DECIMALS, [header | {"format": FORMAT + "0"}, *rest]).reason
    assert "after the closing" in replayed(DECIMALS, [header, *rest, rest[-1]]).reason


def test_the_hash_is_as_documented_and_ignores_the_order_of_rows():
    text = b"2.5\n32,c3a90a,0.5,7\n64,,0,0.5\nc3a90a,64,1.05,2.25\n"
    assert fingerprint(DECIMALS) == hashlib.sha256(text).hexdigest()
    instance = parse(f"{LONG},{SHORT},{FAR}", 10)
    shuffled = Instance.from_rows(list(instance.rows())[::-1], 10)
    assert shuffled.ids != instance.ids
    assert replayed(shuffled, records_of(instance)).valid


@pytest.mark.parametrize("family", [path, caterpillar, long_chain])
def test_deep_trees_replay_and_their_certificates_are_linear(family):
    instance = family(1500)
    lines = list(certificate_lines(treecvrp.solve(instance, contracts=False, record=True)))
    assert replay(instance, lines).valid
    assert sum(map(len, lines)) < 400 * len(instance.ids)


def test_a_real_tree_replays(real_trees):
    instance = treecvrp.read(real_trees / "ieee8500.csv", 11000)
    assert replayed(instance, records_of(instance)).valid


def test_the_checker_shares_no_logic_with_the_solver(root):
    shared = set()
    for file in (root / "spec/treecvrp_spec/replay").glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = {f"{getattr(node, 'module', '')}.{alias.name}" for alias in node.names}
                shared |= {name for name in names if "treecvrp" in name and ".replay." not in name}
    assert shared == {"treecvrp_spec.instance.Instance", "treecvrp_spec.instance.Amount"}


def _validator(root, name):
    schema = json.loads((root / f"impl/treecvrp/schemas/{name}.schema.json").read_text())
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


def test_what_we_write_meets_the_schemas_in_every_rule(root):
    schemas = {name: _validator(root, name) for name in ("instance", "solution", "certificate")}
    trees = f"(20:[(1:7),(1:7),(1:7)]),{FAR},(1:[(1:1),(1:1),(1:0)]),(1:6),(1:6),(1:6),(1:6)"
    rules = set()
    for instance in (
        DECIMALS,
        parse(trees, 10),
        short_chain(3),
        sibling_chains(3),
        parse(LONG, 10),
    ):
        schemas["instance"].validate(instance.to_dict())
        schemas["solution"].validate(treecvrp.solve(instance).to_dict())
        for record in records_of(instance) + records_of(instance, "paper"):
            schemas["certificate"].validate(record)
            rules.add(record.get("rule"))
    assert rules == {None, "end", *OPERATIONS, *TOUR_RULES}


@pytest.mark.parametrize(
    ("name", "document"),
    [
        ("instance", DECIMALS.to_dict() | {"capacity": 0}),
        ("instance", DECIMALS.to_dict() | {"nodes": DECIMALS.to_dict()["nodes"][1:]}),
        ("solution", {"tours": [{"count": 0, "deliveries": []}]}),
        ("certificate", step("unite", "a")),
        ("certificate", step("hang", "a")),
        ("certificate", step("peel", "a")),
    ],
)
def test_the_schemas_reject(root, name, document):
    assert not _validator(root, name).is_valid(document)


def test_the_manual_shows_a_valid_certificate(root):
    page = (root / "docs/certificates.md").read_text()
    lines = re.search(r"```jsonl\n(.*?)```", page, re.S)[1].splitlines()
    canonical = re.search(r"```text\n(.*?)```", page, re.S)[1]
    instance = Instance.from_rows([("d", None, 0, 0), ("a", "d", 9, 2), ("b", "a", 1, 16)], 10)
    assert replay(instance, lines).valid
    assert hashlib.sha256(canonical.encode()).hexdigest() == fingerprint(instance)
    assert all(f"| `{rule}` |" in page for rule in {**OPERATIONS, **TOUR_RULES})


def test_an_unrecorded_run_has_no_certificate():
    with pytest.raises(InputError, match="record=True"):
        certificate_lines(treecvrp.solve(DECIMALS))


def test_solve_then_replay_at_the_command_line(cli, root, tmp_path):
    village, file = root / "examples/village.csv", tmp_path / "run.jsonl"
    assert cli("solve", village, "--capacity", 10, "--certificate", file).status == 0
    assert cli("solve", village, "--capacity", 10, "--certificate", "-").out == file.read_text()
    good = cli("replay", village, file, "--capacity", 10, "--json")
    assert (good.status, json.loads(good.out)["valid"]) == (0, True)
    other = cli("replay", village, file, "--capacity", 11)
    assert other.status == 1 and "another instance" in other.out
    missing = cli("replay", village, tmp_path / "none", "--capacity", 10)
    assert missing.status == 2 and "none" in missing.err
