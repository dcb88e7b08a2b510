import json
import random
import subprocess
import sys
from importlib.resources import files

import pytest
from crowded import crowded
from jsonschema import Draft202012Validator

import treecvrp
from treecvrp.bounds import Bound
from treecvrp.bounds.result import ON_CUTS, ON_HEAVY, ON_LB
from treecvrp.notation import parse
from treecvrp_spec.configuration import Cut, Piece, combined_bound, rounding
from treecvrp_spec.optimum import optimum
from treecvrp_spec.replay.text import Rejected

TREE = parse("(9:[(4:4),(4:4),(4:4),(4:4),(4:4)]),(1:[(5:6),(5:6),(5:6)])", 10)
SCHEMA = json.loads((files("treecvrp") / "schemas/bound.schema.json").read_text())


@pytest.fixture(scope="module")
def text():
    return json.dumps(treecvrp.bound(TREE, "lp").certificate())


@pytest.fixture
def tree_file(tmp_path):
    (tmp_path / "tree.json").write_text(json.dumps(TREE.to_dict()))
    return tmp_path / "tree.json"


def test_a_certificate_meets_its_schema_and_gives_the_bound_back(text):
    document = json.loads(text)
    Draft202012Validator(SCHEMA).validate(document)
    assert document["pieces"] and document["prices"]
    assert Bound.from_certificate(TREE, text).optimum_at_least == 120 == optimum(TREE)


@pytest.mark.parametrize(
    ("divisor", "multiplier", "allowed"),
    [(1, -1, True), (2, 1, True), (2, 0, True), (2, -1, False)],
)
def test_the_schema_and_the_checker_allow_the_same_multipliers(text, divisor, multiplier, allowed):
    document = json.loads(text)
    add_cut(document, divisor=divisor, multiplier=multiplier)
    assert Draft202012Validator(SCHEMA).is_valid(document) is allowed
    if allowed:
        assert Bound.from_certificate(TREE, json.dumps(document)).value == 120
    else:
        with pytest.raises(Rejected, match="negative multiplier"):
            Bound.from_certificate(TREE, json.dumps(document))


def test_the_command_refuses_a_bound_that_the_prices_do_not_give(cli, tree_file):
    forged = tree_file.with_name("bound.json")
    forged.write_text(json.dumps(treecvrp.bound(TREE).certificate() | {"optimum_at_least": 500}))
    outcome = cli("bound", tree_file, "--check", forged, "--json")
    refusal = {"valid": False, "message": '"optimum_at_least" is wrong: it is 112'}
    assert (outcome.status, json.loads(outcome.out)) == (1, refusal)


def test_only_a_bound_that_equals_lb_rests_on_it():
    def found(prices, pieces):
        bound = Bound(TREE, combined_bound(TREE, prices, pieces), prices, pieces)
        again = Bound.from_certificate(TREE, json.dumps(bound.certificate()))
        return again.optimum_at_least, again.rests_on

    zeros = [0] * len(TREE.ids)
    assert found(zeros, []) == (110, ON_LB)
    assert found(zeros, [Piece(range(1, 7), 10, 1, {}, [])]) == (34, ON_CUTS)
    assert found([0, 0, 1, *zeros[3:]], []) == (108, ON_HEAVY)


def test_rounding_is_subadditive():
    for divisor in range(1, 9):
        for demand in range(divisor):
            f = [rounding(load, demand, divisor) for load in range(40)]
            assert f[0] == 0 and all(f[a] + f[b] >= f[a + b] for a in range(20) for b in range(20))


def spoiled(piece, instance, draw):
    """One small change, so that the multipliers stay nearly the best."""
    cuts, v, at = list(piece.cuts), draw.choice(piece.edges), draw.randrange(len(piece.cuts) + 1)
    size = draw.choice([1, 10, 100]) * piece.scale // 100
    match draw.randrange(5):
        case 0:
            return piece._replace(units=max(1, piece.units + draw.randint(-3, 3)))
        case 1:
            charged = draw.randint(0, instance.length[v]) * piece.scale
            return piece._replace(traffic={**piece.traffic, v: charged})
        case 2:
            cuts[at : at + 1] = []
        case 3:
            cuts.append(Cut(v, draw.random() < 0.3, 1, draw.choice([-size, size])))
        case 4:
            cuts.append(Cut(v, draw.random() < 0.3, draw.randint(2, piece.units + 2), size))
    return piece._replace(cuts=cuts)


def test_climbing_from_good_multipliers_never_passes_the_optimum():
    climbed = 0
    for seed in range(200):
        instance, draw = crowded(seed, 5, 14), random.Random(seed)
        instance = parse("(9:[(4:4),(4:4),(4:4),(4:4),(4:4)])", 10) if not seed else instance
        found = treecvrp.bound(instance, "lp")
        if not found.pieces:
            continue
        (piece,), value, best = found.pieces, found.value, optimum(instance)
        for _ in range(100):
            trial = spoiled(piece, instance, draw)
            new = combined_bound(instance, found.prices, [trial])
            assert new <= best, instance
            if new >= value:
                piece, value = trial, new
        climbed += 1
    assert climbed >= 8


def first(document):
    return document["pieces"][0]


def add_cut(document, **fields):
    cut = {"node": first(document)["edges"][0], "own": False, "divisor": 3, "multiplier": 1}
    first(document)["cuts"].append(cut | fields)


def charge(document, amount):
    first(document)["traffic"][first(document)["edges"][0]] = amount


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda d: d.update(optimum_at_least=122), "is wrong: it is 120"),
        (lambda d: d.update(optimum_at_least=118), "is wrong: it is 120"),
        (lambda d: d.update(optimum_at_least="120"), "must be a number"),
        (lambda d: d.update(format="treecvrp-bound/2"), "the format"),
        (lambda d: d.update(instance_sha256="0" * 64), "another instance"),
        (lambda d: d.update(prices={}), "is wrong: it is 118"),
        (lambda d: d.update(pieces=[]), "is wrong: it is 112"),
        (lambda d: d.update(prices={"nowhere": 1}), "unknown"),
        (lambda d: d.update(prices={TREE.ids[1]: 0.5}), "whole number"),
        (lambda d: d.update(prices={TREE.ids[1]: True}), "whole number"),
        (lambda d: d.pop("pieces"), "must be a list"),
        (lambda d: d["pieces"].append(7), "must be a list"),
        (lambda d: d["pieces"].append(first(d)), "listed twice"),
        (lambda d: first(d)["edges"].append(TREE.ids[2]), "listed twice"),
        (lambda d: first(d)["edges"].append(TREE.ids[0]), "distinct edges"),
        (lambda d: first(d)["edges"].append(TREE.ids[-1]), "one top edge"),
        (lambda d: first(d)["edges"].append([]), "named by a string"),
        (lambda d: first(d).update(edges=[]), "distinct edges"),
        (lambda d: first(d).update(units=0), "from 1 to 1000"),
        (lambda d: first(d).update(units=10**9), "from 1 to 1000"),
        (lambda d: first(d).update(scale=0), "scale must be positive"),
        (lambda d: charge(d, -1), "within the length"),
        (lambda d: charge(d, 9 * first(d)["scale"] + 1), "within the length"),
        (lambda d: add_cut(d, multiplier=-1), "negative multiplier"),
        (lambda d: add_cut(d, divisor=0), "divisor must be positive"),
        (lambda d: add_cut(d, node=TREE.ids[-1]), "outside its piece"),
        (lambda d: add_cut(d, own=1), "true or false"),
        (lambda d: add_cut(d, multiplier=10**4000), "negative"),
    ],
)
def test_a_spoiled_certificate_is_rejected(text, spoil, reason):
    document = json.loads(text)
    spoil(document)
    with pytest.raises(Rejected, match=reason):
        Bound.from_certificate(TREE, json.dumps(document))


def test_the_command_saves_a_certificate_that_is_checked_with_no_solver(cli, tree_file):
    saved = tree_file.with_name("bound.json")
    outcome = cli("bound", tree_file, "--method", "lp", "--certificate", saved, "--json")
    document = json.loads(outcome.out)
    assert (outcome.status, document["lower_bound"], document["optimum_at_least"]) == (0, 110, 120)
    code = "import sys; sys.modules.update(ortools=None, numpy=None); "
    code += "from treecvrp.cli import main; main()"
    command = [sys.executable, "-c", code, "bound", tree_file, "--check", saved, "--json"]
    checked = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    assert checked | {"stopped_by": "done"} == document | {"valid": True}
    other = cli("bound", tree_file, "--capacity", 11, "--check", saved)
    assert other.status == 1 and "another instance" in other.out


@pytest.mark.parametrize("content", [b"", b"[]", b"\xff\x00", b'{"format": "treecvrp-bound/1"'])
def test_a_malformed_certificate_is_invalid(cli, tree_file, content):
    tree_file.with_name("bound.json").write_bytes(content)
    outcome = cli("bound", tree_file, "--check", tree_file.with_name("bound.json"), "--json")
    assert (outcome.status, json.loads(outcome.out)["valid"]) == (1, False)


def test_the_default_is_heavy_vehicles(cli, tree_file):
    words = " ".join(cli("bound", tree_file).out.split())
    assert words == "LB 110 optimum at least 112 rests on heavy vehicles, checked by treecvrp"
    printed = cli("bound", tree_file, "--certificate", "-").out
    assert Bound.from_certificate(TREE, printed).value == 112


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--method best", "unknown bound 'best'"),
        ("--time-limit 1", "for the LP"),
        ("--method lp --time-limit nan", "finite"),
        ("--check missing.json", "missing.json"),
        ("--check missing.json --method lp", "does not go with"),
        ("--certificate - --json", "standard output"),
        ("--certificate {tree}", "would overwrite"),
    ],
)
def test_senseless_options_are_refused(cli, tree_file, options, words):
    outcome = cli("bound", tree_file, *(word.format(tree=tree_file) for word in options.split()))
    assert (outcome.status, outcome.out) == (2, "") and words in outcome.err
