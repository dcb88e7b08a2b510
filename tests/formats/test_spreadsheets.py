"""What pandas, R and Excel write."""

import io
import tracemalloc
import zipfile
from decimal import Decimal
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import treecvrp
from treecvrp import InputError, Instance

COLUMNS = ["node", "parent", "length", "demand"]
HEAD = ",".join(COLUMNS) + "\n"
ROWS = [(1, None, 0, 0), (2, 1, 1.5, 4), (3, 2, 2000, 7)]
TREE = Instance.from_rows(ROWS, 9)
FRAME = pd.DataFrame(ROWS, columns=COLUMNS)
BODY = "2,1,1.5,4\n3,2,2000,7\n"

SAME = {
    "pandas": FRAME.to_csv(index=False),
    "pandas with its index": FRAME.to_csv(),
    "pandas in German": FRAME.to_csv(sep=";", decimal=","),
    "pandas records": FRAME.to_json(orient="records"),
    **{
        f"{mark} at the depot": f"{HEAD}1,{mark},{mark},{mark}\n{BODY}"
        for mark in ["NA", "nan", "#N/A", "<NA>", "NULL", "None", "\\N", "-"]
    },
    "R's write.table": '"node" "parent" "length" "demand"\n"1" 1 NA NA 0\n"2" 2 1 1.5 4\n'
    '"3" 3 2 2e+03 7\n',
    **{
        f"thousands by {ord(gap):x}": f"{HEAD}1,,,\n{BODY}".replace("2000", f"2{gap}000")
        for gap in " \xa0\u202f'"
    },
    "a long unused cell": f'shape,{HEAD}"{"0 1," * 50_000}",1,,,\n,2,1,1.5,4\n,3,2,2000,7\n',
    "a wrapped header": f'node,parent,"length\n(km)",demand\n1,,,\n{BODY}',
    "a title in a code page": f"Übersicht\n{HEAD}1,,,\n{BODY}".encode("cp1252"),
    "a remark in a code page": f"{HEAD[:-1]},remark\n1,,,,Süd\n{BODY}".encode("cp1252"),
}


@pytest.mark.parametrize("way", SAME)
def test_the_same_tree(saved, way):
    assert treecvrp.read(saved(SAME[way]), 9) == TREE


def test_a_float_parent_that_could_be_two_ids_is_refused(saved):
    with pytest.raises(InputError, match=r"line 4: unknown parent '7\.0'"):
        treecvrp.read(saved(HEAD + "7,,0,0\n007,7,1,1\nx,7.0,1,1\n"), 9)


def test_ids_that_differ_by_a_zero_stay_apart(saved):
    tree = treecvrp.read(saved(HEAD + "1,,0,0\n1.0,1,1,1\n1.10,1.0,1,1\n1.1,1.10,1,1\n"), 9)
    assert tree.ids == ("1", "1.0", "1.10", "1.1") and tree.parent == (-1, 0, 1, 2)


@pytest.mark.parametrize(
    "rows",
    [
        FRAME,
        FRAME.convert_dtypes(),
        FRAME.set_index("node"),
        FRAME[COLUMNS[::-1]].rename(columns=str.title),
        pd.DataFrame(ROWS),
        list(FRAME.itertuples(index=False)),
        FRAME.to_numpy(),
    ],
)
def test_a_data_frame(rows):
    assert Instance.from_rows(rows, 9) == TREE


def test_only_a_demand_may_be_nan_below_the_depot(caplog):
    nan = float("nan")
    assert Instance.from_rows([("d", nan, nan, nan), ("a", "d", 1, nan)], 9).demand == (0, 0)
    assert "1 demand(s) are NaN and are read as 0, from row 2" in caplog.text
    with pytest.raises(InputError, match="row 2: length 'nan' is not a number"):
        Instance.from_rows([("d", nan, 0, 0), ("a", "d", nan, 1)], 9)


def test_a_very_wide_header_takes_little_memory(saved):
    rows = "".join(f"{v},0,1,1\n" for v in range(1, 1001))
    path = saved(HEAD[:-1] + "," * 16_000 + "\n0,,0,0\n" + rows)
    tracemalloc.start()
    try:
        assert len(treecvrp.read(path, 9).ids) == 1001
        assert tracemalloc.get_traced_memory()[1] < 40 * 10**6  # padded rows would take 128 MB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("edges", "warning"),
    [
        ("from,to,length,demand\n1,2,1.5,4\n2,3,2000,7\n", "the vertex which its edge leads to"),
        ("from,to,length,demand\n1.0,2,1.5,4\n2.0,3,2000,7\n", "the vertex which its edge"),
    ],
)
def test_an_edge_list_with_demands(saved, caplog, edges, warning):
    assert treecvrp.read(saved(edges), 9, depot=1) == TREE and warning in caplog.text


def test_demands_on_edges_that_lead_to_the_depot_are_refused(saved):
    with pytest.raises(InputError, match=r"line 2: .* do not all lead away from the depot"):
        treecvrp.read(saved("from,to,length,demand\n2,1,1,4\n2,3,1,7\n"), 9, depot=1)


def test_edges_listed_in_both_directions(saved, caplog):
    edges = "u,v,length\n1,2,1.5\n2,1,1.5\n3,2,2000\n2,3,{}\n"
    options = {"depot": 1, "demands": saved("node,demand\n2.0,4\n3.0,7\n1.0,NA\n", "demands")}
    assert treecvrp.read(saved(edges.format(2000)), 9, **options) == TREE
    assert "every edge is listed in both directions" in caplog.text
    with pytest.raises(InputError, match=r"line 3: .* closes a cycle with line 2"):
        treecvrp.read(saved(edges.format(1999)), 9, **options)


def test_an_accent_stored_in_two_ways_is_one_vertex(saved):
    whole, apart = "Zo\xeb", "Zoe\u0308"
    edges = saved(f"from,to,length\nd,{whole},1\n{apart},x,2\n")
    demands = saved(f"node,demand\n{apart},3\n", "demands")
    tree = treecvrp.read(edges, 9, depot=apart, demands=demands)
    assert tree.ids == (whole, "d", "x") and tree.demand == (3, 0, 0)
    assert treecvrp.check(tree, {"tours": [{"deliveries": [{"node": apart, "amount": 3}]}]})


@pytest.mark.parametrize(
    ("written", "decimal", "capacity"),
    [("2.000", "comma", 2000), ("2,5", "comma", 2.5), ("2.5", "comma", 2.5), ("2.000", None, 2)],
)
def test_the_decimal_mark_reaches_the_options(saved, written, decimal, capacity):
    tree = treecvrp.read(
        saved(HEAD + "d,,0,0\na,d,1,0\n"), written, demand=written, decimal=decimal
    )
    assert tree == Instance.from_rows([("d", None, 0, 0), ("a", "d", 1, capacity)], capacity)


def test_a_capacity_that_could_be_two_numbers_is_refused(saved):
    with pytest.raises(InputError, match="--capacity: '2,000' is ambiguous"):
        treecvrp.read(saved(HEAD + "d,,0,0\n"), "2,000")


def test_the_options_reach_a_demand_table(saved):
    demands = saved("node;demand\nSüd;1.200\n".encode("cp1252"), "demands")
    path = saved((HEAD + "d,,0,0\nSüd,d,1,0\n").encode("cp1252"))
    tree = treecvrp.read(path, 9, demands=demands, encoding="cp1252", decimal="comma")
    assert tree.demand == (0, 1200)


def test_a_point_between_tabs_may_group_thousands(saved, caplog):
    path = saved((HEAD + "d,,0,0\na,d,3.125,1\n").replace(",", "\t"))
    assert treecvrp.read(path, 9, decimal="comma").length == (0, 3125) and not caplog.text
    assert list(treecvrp.read(path, 9).rows())[1][2] == Decimal("3.125")
    assert "line 3: the point in '3.125' is read as a decimal point" in caplog.text


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def test_a_workbook(saved, caplog):
    path = saved(workbook(About=[["a feeder"]], Tree=[["North"], [], COLUMNS, *ROWS]), "t.xlsx")
    # A cell that holds a number has no decimal mark to be mistaken.
    assert treecvrp.read(path, 9) == treecvrp.read(path, 9, decimal="comma") == TREE
    assert "sheets not used: 'About'" in caplog.text and "row 3: 'North'" in caplog.text


def test_a_solution_in_a_workbook(saved):
    path = saved(workbook(Tours=[["Tour", "Node", "Amount"], [1, 2, 4], [2, 3, 7]]))
    assert treecvrp.check(TREE, treecvrp.read_solution(path, TREE)).cost == 4006


def archive(member):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as packed:
        packed.writestr(member, "text")
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (workbook(A=[COLUMNS, ROWS[0], (2, 1, 1, "=2+2")]), r"'A', cell D3: the formula '=2\+2'"),
        (workbook(A=[COLUMNS, *ROWS])[:900], "the workbook is damaged"),
        (archive("xl/workbook.xml"), "the workbook is damaged"),
        (archive("content.xml"), "a zip archive, or a workbook other than .xlsx"),
    ],
    ids=["a formula never computed", "cut short", "hollow", "another archive"],
)
def test_a_bad_workbook(saved, data, message):
    with pytest.raises(InputError, match=message):
        treecvrp.read(saved(data, "t.xlsx"), 9)


def test_text_is_never_written_under_the_name_of_a_workbook(saved, cli):
    path = saved(SAME["pandas"])
    for command in ["solve"], ["convert", "--to", "csv"], ["explain", "--as", "text"]:
        status, _, err = cli(*command, path, "--capacity", 9, "-o", "out.XLSX")
        assert status == 2 and "workbooks are read, not written" in err
    with pytest.raises(InputError, match="workbooks are read, not written"):
        treecvrp.write_solution(treecvrp.solve(TREE), "out.xlsx")
    assert list(Path().iterdir()) == [Path(path)]
