"""Tables as people save them, and the refusals: each names its place and its cause."""

import io
import subprocess
import sys
from decimal import Decimal

import pytest

import treecvrp
from treecvrp import InputError, Instance

HEAD = "node,parent,length,demand\n"
CLEAN = HEAD + "NA,,0,0\n007,NA,1.5,12\nЮж,007,1000,0\n"
ROWS = [("NA", None, 0, 0), ("007", "NA", Decimal("1.5"), 12), ("Юж", "007", 1000, 0)]


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(content, name="tree.csv"):
    with open(name, "wb") as stream:
        stream.write(content if isinstance(content, bytes) else content.encode())
    return name


SAME = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"]},
    "unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "decimal comma": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal comma": CLEAN.replace("1.5", '"1,5"'),
    "semicolons": CLEAN.replace(",", ";"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "spelled numbers": CLEAN.replace("1000", "1e3").replace("12", "12.0"),
    "spaces": CLEAN.replace(",", " , "),
    "title": 'Feeder "7; north, 2024\n\n' + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n  \n"),
    "rows of separators": CLEAN + ",,,\n , ,,\n",
    "empty cells": CLEAN.replace("1000,0", "1000,").replace("NA,,0,0", "NA,,,"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "null parent": CLEAN.replace("NA,,0", "NA,NULL,NULL"),
    "synonyms": "Load (kW),Name,Distance [m],Parent_ID, ID\n"
    '0,x,0,,NA\n12,"y,\nz",1.5,NA,007\n0,,1000,007,Юж',
}


@pytest.mark.parametrize("way", SAME)
def test_a_table_saved_another_way_is_the_same_instance(way):
    assert list(treecvrp.read(saved(SAME[way]), 10).rows()) == ROWS


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    assert list(treecvrp.read("-", 10).rows()) == ROWS


def test_what_is_left_aside_is_said(caplog):
    treecvrp.read(saved("Title\nnode,parent,length,demand,colour\nd,,0,0,red\n"), 1)
    assert "'Title'" in caplog.text and "'colour'" in caplog.text


def test_a_code_page_is_asked_for():
    path = saved(CLEAN.encode("cp1251"))
    with pytest.raises(InputError, match=r"line 4: byte 0xDE .*--encoding"):
        treecvrp.read(path, 10)
    assert list(treecvrp.read(path, 10, encoding="cp1251").rows()) == ROWS


def test_an_accent_stored_apart_names_the_same_vertex():
    assert treecvrp.read(saved(HEAD + "\xe9,,0,0\na,e\u0301,1,1\n"), 1).ids == ("\xe9", "a")


@pytest.mark.parametrize(
    ("cell", "point", "comma"), [("1,250", "1250", "1.25"), ("1.250", "1.25", "1250")]
)
def test_an_ambiguous_mark_is_asked_for(cell, point, comma):
    path = saved(f"node;parent;length;demand\nd;;0;0\na;d;{cell};1\n")
    with pytest.raises(InputError, match=r"line 3: .* ambiguous.*--decimal"):
        treecvrp.read(path, 1)
    for mark, length in ("point", point), ("comma", comma):
        assert list(treecvrp.read(path, 1, decimal=mark).rows())[1][2] == Decimal(length)


def test_nothing_is_rounded():
    length, demand = "0.1000000000000000000000000000000001", 10**30 + 1
    instance = treecvrp.read(saved(f"{HEAD}d,,0,0\na,d,{length},{demand}\n"), "2.5")
    assert list(instance.rows())[1] == ("a", "d", Decimal(length), demand)
    assert instance.to_dict()["capacity"] == Decimal("2.5")


def test_an_edge_list_with_a_demand_table():
    edges = saved("Source;Target;Weight\n007;NA;1,5\n007;Юж;1000\n")
    demands = saved("id,qty\n007,12\n", "demands.csv")
    assert list(treecvrp.read(edges, 10, depot="NA", demands=demands).rows()) == ROWS


def test_depot_and_demand_override_the_file():
    instance = treecvrp.read(saved(CLEAN), 10, depot="Юж", demand=3)
    rows = [("Юж", None, 0, 0), ("007", "Юж", 1000, 0), ("NA", "007", "1.5", 3)]
    assert instance == Instance.from_rows(rows, 10)


def test_a_cycle_is_cut_at_its_longest_edge_on_request(cli):
    graph = [saved("from,to,length\na,b,9\nb,c,1\nc,a,2\n"), "--depot=a", "--demand=1"]
    status, out, _ = cli("solve", *graph, "--capacity=1", "--tree=mst")
    assert status == 0 and "guarantee is for the derived tree" in out
    assert treecvrp.read(graph[0], 1, depot="a", demand=1, tree="mst").length == (0, 2, 1)


Q = "--capacity=5"
TREE = HEAD + "d,,0,0\n"
EDGES = "from,to,length\na,b,1\n"
ON_EDGES = f"{Q} --depot=a --demand=1"
JSON = '{"capacity": 5, "nodes": [{"id": "d", "parent": null, "length": 0, "demand": 0}, %s]}'
REFUSED = {
    "cycle": (TREE + "a,b,1,1\nb,a,1,1\n", Q, "line 3: the parents form a cycle, 'a' -> 'b'"),
    "own parent": (TREE + "a,a,1,1\n", Q, "line 3: the parents form a cycle"),
    "no depot": (HEAD + "a,b,1,1\nb,a,1,1\n", Q, "there is no depot"),
    "no depot row": (HEAD + "a,d,1,1\n", Q, "line 2: unknown parent 'd' of 'a'; there is no depot"),
    "two depots": (TREE + "\ne,,0,0\n", Q, "line 4: two depots"),
    "unknown parent": (TREE + "a,x,1,1\n", Q, "line 3: unknown parent 'x'"),
    "parent's case": (TREE + "a,D,1,1\n", Q, "ids are text, so it is not 'd'"),
    "repeated id": (TREE + "d,d,1,1\n", Q, "line 3: id 'd' is repeated (first at line 2)"),
    "empty id": (TREE + ",d,1,1\n", Q, "line 3: the id is empty"),
    "negative length": (TREE + "a,d,-1,1\n", Q, "line 3: length '-1' is negative"),
    "negative demand": (TREE + "a,d,1,-1\n", Q, "line 3: demand '-1' is negative"),
    "word": (TREE + '"a\nb",d,1,1\nc,d,far,1\n', Q, "line 5: length 'far' is not a number"),
    "nan": (TREE + "a,d,1,NaN\n", Q, "line 3: demand 'NaN' is not a number"),
    "no length": (TREE + "a,d,,1\n", Q, "line 3: length is missing"),
    "depot's length": (HEAD + "d,,4,0\n", Q, "line 2: the depot has no edge"),
    "exponent": (TREE + "a,d,1e999999999,1\n", Q, "line 3: length '1e999999999' is out of range"),
    "small exponent": (TREE + "a,d,1,1e-999999999\n", Q, "out of range"),
    "digits": (TREE + "a,d,1," + "9" * 5000, Q, "out of range"),
    "no capacity": (TREE, "", "the capacity is missing; pass --capacity"),
    "zero capacity": (TREE, "--capacity=0", "capacity '0' is not positive"),
    "negative capacity": (TREE, "--capacity=-2", "capacity '-2' is not positive"),
    "empty file": (" \n", Q, "the file is empty"),
    "header only": (HEAD, Q, "there are no vertices"),
    "no header": ("d,,0,0\n", Q, "no header was found; expected the columns node,parent"),
    "no column": ("node,parent,demand\nd,,0\n", Q, "line 1: the header has no length column"),
    "no demands": ("node,parent,length\nd,,0\n", Q, "no demand column"),
    "two columns": ("node,parent,len,dist,demand\n", Q, "'len' and 'dist' could each be"),
    "bare decimal comma": (TREE + "a,d,1,5,2\n", Q, "line 3: 5 fields, but the header has 4"),
    "short row": (TREE + "a,d,1\n", Q, "line 3: 3 fields"),
    "both marks": (TREE + 'a,d,"1,5",2.5\n', Q, "line 3: '1,5' has a comma, but"),
    "wrong mark": (TREE + "a,d,1.5,2\n", f"{Q} --decimal=comma", "line 3: '1.5' is not a number"),
    "open quote": (TREE + '"a,d,1,1\nb,d,1,1\n', Q, "line 3: a quoted field is broken"),
    "workbook": ("PK\x03\x04", Q, "save the table as CSV"),
    "encoding": (TREE, f"{Q} --encoding=klingon", "the encoding 'klingon' is unknown"),
    "edge cycle": (EDGES + "b,a,1\n", ON_EDGES, "line 3: the edge from 'b' to 'a' closes a cycle"),
    "forest": (EDGES + "c,d,1\n", ON_EDGES, "no path joins 'c' to the depot 'a'"),
    "edge's end": (EDGES + "b,,1\n", ON_EDGES, "line 3: the edge's end is empty"),
    "edges, no depot": (EDGES, f"{Q} --demand=1", "pass --depot"),
    "edges, no demands": (EDGES, f"{Q} --depot=a", "pass --demands"),
    "unknown depot": (TREE, f"{Q} --depot=x", "the depot 'x' is not a vertex"),
    "json syntax": ('{"nodes":\n [}', "", "line 2, column 3"),
    "json value": (JSON % '{"id":"a","parent":"d","length":true}', "", "node 2: length 'True'"),
    "json exponent": (JSON % '{"id":"a","parent":"d","length":1e999999999}', "", "out of range"),
    "json key twice": (JSON % '{"id":"a","demand":1,"demand":2}', "", "'demand' is repeated"),
    "json surrogate": (JSON % r'{"id":"\ud800"}', "", r"node 2: id '\ud800' has a lone surrogate"),
    "json nesting": (JSON % ("[" * 100_000), "", "nested too deeply"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refusal(cli, case):
    text, options, message = REFUSED[case]
    status, out, err = cli("solve", saved(text), *options.split())
    assert (status, out) == (2, "")
    assert "error: tree.csv: " in err and message in err


@pytest.mark.parametrize(
    ("rows", "message"),
    [("x,1", "line 2: id 'x' is not in"), ("d,1\nd,2", "line 3: id 'd' is rep"), ("d,-1", "negat")],
)
def test_a_bad_demand_table_is_the_file_blamed(rows, message):
    with pytest.raises(InputError, match=f"^demands.csv: .*{message}"):
        treecvrp.read(saved(TREE), 1, demands=saved("node,demand\n" + rows, "demands.csv"))


@pytest.mark.parametrize("limit", ["files.MAX_FILE_BYTES", "instance.MAX_VERTICES"])
def test_size_limits(monkeypatch, limit):
    monkeypatch.setattr(f"treecvrp.{limit}", 2)
    with pytest.raises(InputError, match="over the limit of 2"):
        treecvrp.read(saved(CLEAN), 1)


def test_reading_a_table_loads_no_optional_library():
    code = f"import sys, treecvrp; treecvrp.read({saved(CLEAN)!r}, 1); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "treecvrp.formats" in loaded
    assert not {"networkx", "dendropy", "vrplib", "numpy"} & set(loaded)
