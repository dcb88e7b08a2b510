import csv
import json

import pytest

import treecvrp
from treecvrp import families
from treecvrp.steps import STEPS
from treecvrp.testing.corpus import corpus
from treecvrp_spec.optimum import optimum


@pytest.mark.parametrize("name", families.FAMILIES)
def test_a_family_depends_on_its_seed_alone(cli, name):
    first, again, other = (cli("generate", name, "-n", 5, "--seed", s) for s in (1, 1, 2))
    assert first.status == 0 and first == again
    assert (first == other) == name.startswith("tight")
    assert json.loads(first.out) == families.FAMILIES[name](5, 1, None).to_dict()


def test_shapes():
    assert families.star(3).parent == (-1, 0, 1, 1, 1)
    assert families.path(3).parent == (-1, 0, 1, 2)
    assert families.caterpillar(3).parent == (-1, 0, 1, 1, 3, 3, 5)


@pytest.mark.parametrize("p", [3, 4, 9])
@pytest.mark.parametrize("capacity", [22, 23, None])
def test_chains_go_straight_to_their_lemmas(p, capacity):
    def steps(family, seed):
        instance = family(p, seed, capacity)
        solution = treecvrp.solve(instance, "paper", record=True)
        return [step.rule for step in solution.steps if step.rule != "cascade"]

    for seed in range(3):
        assert steps(families.long_chain, seed) == ["root_chain"]
        assert steps(families.short_chain, seed)[0] == "short_chain"
        assert steps(families.sibling_chains, seed)[0] == "sibling_chains"


@pytest.mark.parametrize("n", [1, 2, 3])
def test_the_tight_family(n):
    instance = families.tight(n)
    assert (treecvrp.solve(instance).lower_bound, optimum(instance)) == (6 * n + 4, 8 * n + 4)


def test_the_extension_names_the_format(cli, tmp_path):
    assert cli("generate", "star", "-o", tmp_path / "star.csv") == (0, "", "")
    assert treecvrp.read(tmp_path / "star.csv", capacity=100) == families.star(10)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("bush", "unknown family 'bush'"),
        ("path -n 0", "size is 0"),
        ("short-chain -n 2", "at least 3"),
        ("star -n 99999999999", "over the limit"),
        ("star --capacity 0", "capacity is 0"),
        ("star --seed -1", "seed is -1"),
        ("long-chain -n 5 --capacity 13", "at least 14"),
        ("tight -n 1 --capacity 5", "its own capacity, 12"),
        ("corpus", "-o FOLDER"),
    ],
)
def test_refusals(cli, arguments, cause):
    status, out, err = cli("generate", *arguments.split())
    assert (status, out) == (2, "") and cause in err


def test_the_corpus_reaches_every_step():
    runs = [treecvrp.solve(case.instance, "paper", False).step_counts for case in corpus()]
    assert {step for counts in runs for step in counts if counts[step]} == set(STEPS)


def test_the_exported_corpus(cli, tmp_path):
    assert cli("generate", "corpus", "-o", tmp_path).status == 0
    with (tmp_path / "index.csv").open() as index:
        rows = {row["file"].removesuffix(".json"): row for row in csv.DictReader(index)}
    assert list(rows) == [case.name for case in corpus()]
    for case in corpus():
        assert treecvrp.read(tmp_path / rows[case.name]["file"]) == case.instance
    known = {name: (row["lower_bound"], row["optimum"]) for name, row in rows.items()}
    assert known["printed-far-case"] == ("88", "88")
    assert known["printed-slide"] == ("52", "52")
    assert known["tight-2"] == ("16", "20")
    assert known["tenths"] == ("0.6", "0.6")
    assert known["random"][1] == rows["random"]["proof"] == ""
