"""Files written by a release open whole. Each folder is named after the commit that wrote it.

NAME.json is from `convert`; NAME.HOW.json and NAME.HOW.jsonl are from `solve -o --certificate`,
with that schedule or method. Never regenerate them with a later commit.
"""

import json
from decimal import Decimal
from pathlib import Path

import pytest

import treecvrp
from treecvrp.formats import read_solution
from treecvrp.oracle.certificate import replay

FOLDER = Path(__file__).parent / "d35319f"
INSTANCES = ("rules", "decimals", "odd-ids")
RUNS = [f"{name}.{schedule}" for name in INSTANCES for schedule in ("sweep", "paper")]


def stored(text):
    """Read by the standard library, so that our reader is not compared with itself."""
    return json.loads(text, parse_float=Decimal)


def instance_of(name):
    return treecvrp.read(FOLDER / f"{name.split('.')[0]}.json")


@pytest.mark.parametrize("name", INSTANCES)
def test_an_instance_keeps_every_id_and_digit(name):
    assert instance_of(name).to_dict() == stored((FOLDER / f"{name}.json").read_bytes())


@pytest.mark.parametrize("name", [*RUNS, "rules.exact", "decimals.itp", "odd-ids.improve"])
def test_a_solution_keeps_every_field_and_is_accepted(name):
    instance, file = instance_of(name), FOLDER / f"{name}.json"
    document = read_solution(file, instance)
    assert document == stored(file.read_bytes())
    report = treecvrp.check(instance, document)
    assert (report.status, report.cost) == ("accepted", document["cost"])


@pytest.mark.parametrize("name", RUNS)
def test_a_certificate_replays_to_its_end_and_vouches_for_its_solution(cli, name):
    lines = (FOLDER / f"{name}.jsonl").read_bytes().splitlines()
    result, end = replay(instance_of(name), lines), stored(lines[-1])
    assert result.finished, result.message
    assert (result.steps, result.cost) == (len(lines) - 2, end["cost"])
    tree, run = FOLDER / f"{name.split('.')[0]}.json", FOLDER / f"{name}.jsonl"
    assert cli("replay", tree, run, "--solution", FOLDER / f"{name}.json").status == 0


def test_the_certificates_use_all_fifteen_rules_of_the_release():
    lines = [line for file in FOLDER.glob("*.jsonl") for line in file.read_bytes().splitlines()]
    assert len({stored(line).get("rule") for line in lines} - {None, "end"}) == 15
