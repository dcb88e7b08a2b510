"""Formats round-trip, and a reader given anything returns a valid instance or an InputError."""

import re
from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import treecvrp
from treecvrp import InputError, Instance
from treecvrp.formats.instances import WRITERS
from treecvrp.formats.numbering import locations
from treecvrp_spec.instance import Metric

AWKWARD = st.text("ab0 1'\"=-+@,;|\t\n()[]:&<é中_.", min_size=1, max_size=4)
NAMES = (AWKWARD | st.text(st.characters(exclude_categories=["C"]), min_size=1)).filter(
    lambda name: name == name.rstrip()
)


def decimals(least, most):
    return st.builds("{}e-{}".format, st.integers(least, most), st.sampled_from([0, 0, 3]))


@st.composite
def trees(draw, demands=decimals(0, 10**25), capacities=decimals(1, 10**25)):  # noqa: B008
    ids = draw(st.lists(NAMES, min_size=1, max_size=7, unique=True))
    rows = [(ids[0], None, 0, draw(demands))]
    for i, name in enumerate(ids[1:]):
        rows.append((name, ids[draw(st.integers(0, i))], draw(decimals(0, 10**25)), draw(demands)))
    return Instance.from_rows(rows, draw(capacities))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("formats")


@settings(max_examples=120)
@given(instance=trees())
def test_trees_round_trip(folder, instance):
    assert treecvrp.from_networkx(treecvrp.to_networkx(instance)) == instance
    for form in "csv", "json", "node-link", "graphml", "newick":
        (folder / "tree").write_bytes("".join(WRITERS[form](instance)).encode())
        capacity = instance.user_amount(instance.capacity) if form == "csv" else None
        assert treecvrp.read(folder / "tree", capacity, format=form) == instance


@settings(max_examples=40)
@given(instance=trees(demands=decimals(1, 99)))
def test_matrices_keep_distances_when_every_vertex_is_a_client(folder, instance):
    for form in "vrplib", "dimacs":
        (folder / "matrix").write_text("".join(WRITERS[form](instance)))
        back = treecvrp.read(folder / "matrix", tree="mst")
        for i, v in enumerate(locations(instance)[1:], 1):
            w = back.index[str(i)]
            assert back.user_amount(back.demand[w]) == instance.user_amount(instance.demand[v])
            there = instance.user_length(Metric(instance).depth[v])
            assert back.user_length(Metric(back).depth[w]) == there


@settings(max_examples=50)
@given(instance=trees(st.decimals(0, 9, places=1), st.sampled_from([Decimal("2.5"), 7])))
def test_solutions_round_trip(folder, instance):
    solution = treecvrp.solve(instance)
    for name in "tours.json", "tours.csv", "tours.sol":
        treecvrp.write_solution(solution, folder / name)
        report = treecvrp.check(instance, treecvrp.read_solution(folder / name, instance))
        assert report and report.cost == solution.cost


SAMPLE = Instance.from_rows([("d", None, 0, 1), ("a", "d", "1.5", 2), ("b", "a", 2, 3)], 4)
INSTANCES = {form: "".join(WRITERS[form](SAMPLE)) for form in WRITERS.keys() - {"numbers"}} | {
    "edges": "from;to;length\nd;a;1,5\na;b;2\nb;d;3\n",
    "points": "2 4\n1 2\n0 0\n1 1.5\n2 0\n",
    "coordinates": "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"
    "DEMAND_SECTION\n1 0\n2 1\nDEPOT_SECTION\n2\n-1\n",
}
SOLUTIONS = [
    "Route 1: 0 - 1 ( 2 ) - 0\nRoute #2: 2\nCost 10\n",
    "tour,count,node,amount\n1,1,a,2\n",
    '{"cost": 3, "tours": [{"count": 1, "deliveries": [{"node": "a", "amount": 2}]}]}',
]
SCRAPS = st.sampled_from(
    [
        *"\n\r\0\"',;:()[]{}<>- 0²",
        *["", "", "-1", "1e999999999", "9" * 5000, "0.5", "NaN", "null", "true", "[]", "{}"],
        *['"a"', r'"\ud800"', "a", "d", "EOF", "_SECTION", "\udcff"],
    ]
)


@st.composite
def damaged(draw, text):
    pieces = re.findall(r'"\w*"|[\w.]+|\W', text)
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(pieces)))
        end = start + draw(st.sampled_from([0, 1, 1, 1, 2, 9, 999]))
        pieces[start:end] = [draw(SCRAPS | st.sampled_from(pieces))]
    return "".join(pieces).encode(errors="surrogateescape")


@pytest.mark.parametrize("form", sorted(INSTANCES))
@settings(max_examples=120)
@given(data=st.data())
def test_a_damaged_instance_is_valid_or_refused(folder, form, data):
    (folder / "damaged").write_bytes(data.draw(damaged(INSTANCES[form])))
    options = {"demand": 1, "depot": "d"} if form == "edges" else {}
    with suppress(InputError):
        instance = treecvrp.read(folder / "damaged", 4, tree="mst", **options)
        assert all(0 <= u < v for v, u in enumerate(instance.parent) if v)
        assert min(instance.length + instance.demand) >= 0 < instance.capacity
        assert len(instance.index) == len(instance.ids) and all(map(str.encode, instance.ids))


@settings(max_examples=200)
@given(content=st.sampled_from(SOLUTIONS).flatmap(damaged) | st.binary())
def test_a_damaged_solution_is_judged_or_refused(folder, content):
    (folder / "damaged").write_bytes(content)
    with suppress(InputError):
        report = treecvrp.check(SAMPLE, treecvrp.read_solution(folder / "damaged", SAMPLE))
        assert not report.feasible or report.cost >= report.lower_bound
