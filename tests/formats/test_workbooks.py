"""A workbook's cell means what the sheet shows, or earns a warning."""

import io
import re
import tracemalloc
import zipfile
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter

import treecvrp
from treecvrp import InputError, Instance
from treecvrp.formats.number_formats import shows_digits, shows_text, shows_value

COLUMNS = ["node", "parent", "length", "demand"]
ROWS = [(1, None, 0, 0), (2, 1, 5, 3), (3, 2, 8, 6), (4, 2, 1, 6)]
TREE = Instance.from_rows(ROWS, 9)
SHEET, BOOK, STYLES = "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml"


def workbook(change=lambda book, sheet: None, rows=(COLUMNS, *ROWS)):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Net")
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
        change(book, sheet)
    return data.getvalue()


def edited(data, part, pattern, new):
    """With a change to the XML of one part, or of every part."""
    result, changes = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as packed:
        for name in old.namelist():
            text = old.read(name).decode()
            if part in (name, None):
                text, times = re.subn(pattern, new, text)
                changes += times
            packed.writestr(name, text)
    assert changes
    return result.getvalue()


def written(cell, value, number_format="General"):
    return workbook(lambda b, s: s.write(cell, value, b.add_format({"num_format": number_format})))


def with_cell(name, xml, data=None):
    """As a spreadsheet saves it: nothing asks for the formulas to be computed."""
    data = edited(data or workbook(), SHEET, f'<c r="{name}".*?</c>', f'<c r="{name}" {xml}</c>')
    return edited(data, BOOK, ' fullCalcOnLoad="1"', "")


def merged(area, rows=(COLUMNS, *ROWS)):
    merge = f'</sheetData><mergeCells><mergeCell ref="{area}"/></mergeCells>'
    return edited(workbook(rows=rows), SHEET, "</sheetData>", merge)


def strict(data):
    for old, new in (
        ("spreadsheetml/2006/main", "spreadsheetml/main"),
        ("officeDocument/2006/relationships", "officeDocument/relationships"),
    ):
        old, new = f"http://schemas.openxmlformats.org/{old}", f"http://purl.oclc.org/ooxml/{new}"
        data = edited(data, None, old, new)
    return data


def conditional(style):
    def add(book, sheet):
        sheet.conditional_format("A1:A9", {"type": "no_blanks", "format": book.add_format(style)})

    return workbook(add)


ARRAY = '><f t="array" ref="D4:D5">Old!A1:A2</f><v>6</v>'
NO_LAST_DEMAND = [COLUMNS, *ROWS[:3], ROWS[3][:3]]
COMPUTED = with_cell("D5", "><f>2*3</f><v>6</v>")
TWO_SHEETS = workbook(lambda book, _: book.add_worksheet("Old").write("A1", "last year"))

# Each with the warning that it must give, or None if it must give none.
SAME = {
    "plain": (workbook(), None),
    "Strict Open XML": (strict(workbook()), None),
    "prefixed tags": (
        edited(edited(workbook(), SHEET, r"<(/?)(?=\w)", r"<\1x:"), SHEET, "xmlns=", "xmlns:x="),
        None,
    ),
    "no cell names": (edited(written("B2", " "), SHEET, r' r="\w+"', ""), None),
    "an empty fill": (edited(workbook(), STYLES, "<fill>.*?</fill>", "<fill/>"), None),
    "a style that is not there": (with_cell("D5", 's="99"><v>6</v>'), None),
    "broken styles": (edited(workbook(), STYLES, "</fonts>", ""), "the styles are damaged"),
    "a line break in the header": (written("C1", "length\r\n(m)"), None),
    "a line break after an id": (written("A5", "4\r"), None),
    "runs and a phonetic guide": (
        with_cell("A5", 't="inlineStr"><is><r><t>4</t></r><rPh><t>yon</t></rPh></is>'),
        None,
    ),
    "a text with no kind": (with_cell("D5", "><is><t>6</t></is>"), None),
    "an indented value": (with_cell("A5", "><v>\n 4\n</v>"), None),
    "a lost link to the workbook": (edited(workbook(), "_rels/.rels", "workbook.xml", "a"), None),
    "broken links": (edited(workbook(), "_rels/.rels", "</Relationships>", ""), None),
    "two values for a cell": (with_cell("D5", '><v>1</v></c><c r="D5"><v>6</v>'), "two values"),
    "a conditional format": (conditional({"num_format": "000"}), "A2: the conditional format"),
    "a conditional colour": (conditional({"font_color": "red"}), None),
    "a zero shown as a dash": (written("D2", 0, '0;-0;"-"'), None),
    "a zero shown as a number": (written("D2", 0, '0;-0;"5"'), "D2: '0' is read as it is saved"),
    "a format with no end": (written("D5", 6, "[" * 100_000), "D5: '6' is read as it is saved"),
    "an array": (with_cell("D4", ARRAY), None),
    "noise in an array": (
        with_cell("D4", ARRAY, edited(workbook(), SHEET, '"D5"><v>6', '"D5"><v>6.000000000000001')),
        "D5: the formula's value",
    ),
    "a merged area from its far corner": (merged("D5:D4", NO_LAST_DEMAND), "is one merged"),
    "a merged area where only cells have numbers": (
        edited(merged("D6:D7", [[], [], *NO_LAST_DEMAND]), SHEET, r'<row r="\d+"', "<row"),
        "D7: 'D6:D7' is one merged",
    ),
    "a computed formula": (COMPUTED, None),
    "a formula that gave no text": (with_cell("D2", 't="str"><f>""</f><v></v>'), None),
    "a unit in the format": (written("D5", 6, '0.00" kg"'), None),
    "a merged title": (merged("A1:D1", [["North"], COLUMNS, *ROWS]), "above the header"),
    "two rows to a vertex": (merged("A5:A6", [COLUMNS, *ROWS, [7]]), None),
    "a merged demand": (merged("D4:D5", [COLUMNS, *ROWS[:3], (4, 2, 1)]), "'D4:D5' is one merged"),
    "a merged parent": (merged("B4:B5", [COLUMNS, *ROWS[:3], (4, 9, 1, 6)]), "is read as '2'"),
    "a cell merged across": (merged("A2:D2"), "only its first column holds the value"),
    "an error for no parent": (with_cell("D2", 't="e"><v>#N/A</v>'), "D2: '#N/A' is an error"),
    "noise in a computed number": (
        with_cell("D5", "><f>0.6/0.1</f><v>5.9999999999999991</v>"),
        "D5: the formula's value '5.999999999999999' is read to 15 digits, as '6'",
    ),
    "an id with zeros": (written("A5", 4, "000"), "A5: '4' is read as it is saved, but its format"),
    "a padded style number": (
        edited(written("A5", 4, "000"), SHEET, ' s="1"', ' s="01"'),
        "A5: '4' is read as it is saved, but its format",
    ),
    "an error with no value": (with_cell("D2", 't="e">'), "D2: '#N/A' is an error"),
    "a percentage": (written("D5", 6, "0%"), "D5: '6' is read as it is saved"),
    "a text with a prefix": (written("A5", "4", '"P-"@'), "A5: '4' is read as it is saved"),
    "a hidden row": (
        workbook(lambda _, s: s.set_row(3, options={"hidden": 1})),
        "A4: it is hidden",
    ),
    "a hidden column": (
        workbook(lambda _, s: s.set_column("D:D", options={"hidden": 1})),
        "D2 and 3 more: it is hidden",
    ),
    "a hidden sheet": (edited(workbook(), BOOK, "sheetId", 'state="hidden" sheetId'), "hidden"),
    "an empty sheet": (workbook(lambda book, _: book.add_worksheet()), None),
    "a broken sheet that is not used": (
        edited(TWO_SHEETS, "xl/worksheets/sheet2.xml", "<sheetData>", "<"),
        "sheets not used: 'Old'",
    ),
    "a lost sheet": (edited(TWO_SHEETS, BOOK, '"rId2"', '""'), "'Old', but does not hold it"),
    "a formula with no value beside the table": (
        with_cell("F9", 't="str"><f>2*3</f>', written("F9", 1)),
        None,
    ),
    **{
        f"a formula under {settings}": (
            edited(COMPUTED, BOOK, "<calcPr.*?>", settings),
            "D5: the formula's saved value '6' may be a placeholder",
        )
        for settings in ["", '<calcPr fullCalcOnLoad="true"/>', '<calcPr calcOnSave="0"/>']
    },
}


@pytest.mark.parametrize("way", SAME)
def test_the_same_tree(saved, caplog, way):
    data, warning = SAME[way]
    assert treecvrp.read(saved(data), 9) == TREE
    assert warning in caplog.text if warning else not caplog.text


@pytest.mark.parametrize("cell", ["A5", "B5", "C5", "D5"])
@pytest.mark.parametrize(
    "xml",
    [
        't="str"><f>2*3</f>',
        "><f>2*3</f><v/>",
        "><f>2*3</f><v>\n</v>",
        't="inlineStr"><f>2*3</f><is/>',
        '><f t="shared" si="0"/>',
    ],
)
def test_a_formula_with_no_value_is_refused(saved, cell, xml):
    with pytest.raises(
        InputError, match=f"sheet 'Net', cell {cell}: the formula .* no saved value"
    ):
        treecvrp.read(saved(with_cell(cell, xml)), 9)


def test_check_does_not_pass_over_a_client_whose_demand_was_never_computed(saved, cli):
    path = saved(with_cell("D5", 't="str"><f>2*3</f>'))
    tours = saved("tour,count,node,amount\n1,1,2,3\n1,1,3,6\n", "tours.csv")
    status, _, err = cli("check", path, tours, "--capacity", 9)
    assert status == 2 and "cell D5" in err
    assert treecvrp.read(path, 9, demand=6).demand == (0, 0, 6, 6)


def test_a_formula_with_no_value_in_a_file_beside_the_instance(saved):
    demands = with_cell("B2", "><f>2*3</f>", workbook(rows=[["node", "demand"], [3, 6]]))
    with pytest.raises(InputError, match=r"^demands: .*cell B2"):
        treecvrp.read(saved(workbook()), 9, demands=saved(demands, "demands"))
    tours = workbook(rows=[["tour", "count", "node", "amount"], [1, 1, 3, 6]])
    for cell in "A2", "B2", "C2", "D2":
        with pytest.raises(InputError, match=f"cell {cell}"):
            treecvrp.read_solution(saved(with_cell(cell, "><f>2*3</f>", tours)), TREE)


def test_a_formula_with_no_value_that_fills_other_cells(saved):
    data = workbook(rows=[["", *COLUMNS], *(["x", *row[:3]] for row in ROWS)])
    with pytest.raises(InputError, match=r"cell [B-E]2: the formula '=Old!A1:E4'"):
        treecvrp.read(saved(with_cell("A2", '><f t="array" ref="A2:E5">Old!A1:E4</f>', data)), 9)


@pytest.mark.parametrize("kind", ["array", "dataTable"])
def test_an_array_that_is_saved_only_in_its_first_cell(saved, caplog, kind):
    data = with_cell("D4", ARRAY.replace("array", kind), workbook(rows=NO_LAST_DEMAND))
    treecvrp.read(saved(data), 9)
    assert "cell D5: the formula '=Old!A1:A2' should fill this cell" in caplog.text


def test_a_header_of_formulas_with_no_value(saved):
    data = with_cell("A1", "><f>Old!A1</f>", workbook(rows=[["x"]]))
    with pytest.raises(InputError, match="the formula '=Old!A1' has no value"):
        treecvrp.read(saved(data), 9)


def test_xlsxwriters_zero_for_a_formula_is_warned_of(saved, caplog):
    assert treecvrp.read(saved(written("D5", "=2*3")), 9).demand == (0, 3, 6, 0)
    assert "cell D5: the formula's saved value '0' may be a placeholder" in caplog.text


@pytest.mark.parametrize("name", ["x005F_9", "a_x0041_", "a\x01b", "東京 \U0001f69a"])
def test_an_id_is_read_as_it_was_typed(saved, name):
    assert treecvrp.read(saved(written("A5", name)), 9).ids[3] == name


@pytest.mark.parametrize(
    ("data", "name", "warning"),
    [
        (written("A5", date(2031, 4, 2), "d-mmm"), "2031-04-02 00:00:00", "a date or a time"),
        (with_cell("A5", 't="d"><v>2031-04-02</v>'), "2031-04-02", "a date or a time"),
        (written("A5", 47940, 31), "47940", "its format '[built-in 31]'"),
        (with_cell("A5", 't="e"><f>Old!A1</f><v>#REF!</v>'), "#REF!", "an error value"),
        (with_cell("A5", 't="str"><v>p_x1000_y</v>'), "p\u1000y", "'p_x1000_y' has what may be"),
        (with_cell("A5", 't="str"><v>p_xD800_y</v>'), "p_xD800_y", "the escape of a character"),
        (written("A5", 0, '0;-0;"depot"'), "0", "its format"),
        (written("A5", -4, "0;0"), "-4", "its format"),
        (written("A5", 1.5, "0.00"), "1.5", "its format '0.00'"),
        (with_cell("A5", "><v>1234567890123456789</v>"), "1234567890123456789", "only 15 digits"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_id_that_the_spreadsheet_changed(saved, caplog, data, name, warning):
    assert treecvrp.read(saved(data), 9).ids[3] == name
    assert "cell A5: " in caplog.text and warning in caplog.text


@pytest.mark.parametrize(
    "xml", ['t="e"><v>#DIV/0!</v>', 't="d"><v>2031-04-02</v>', "><v>1e999</v>"]
)
def test_a_demand_that_is_no_number(saved, xml):
    with pytest.raises(InputError, match=r"sheet 'Net', row 5: demand .* is (not a number|out of)"):
        treecvrp.read(saved(with_cell("D5", xml)), 9)


@pytest.mark.parametrize(
    ("xml", "demand", "warning"),
    [
        ("><v>1.1000000000000001</v>", "1.1", None),
        ("><f>0.1*7</f><v>0.70000000000000007</v>", "0.7", "is read to 15 digits"),
        ("><v>0.70000000000000007</v>", "0.7000000000000001", "is read in full"),
        ("><f>100.7-100</f><v>0.70000000000000284</v>", "0.700000000000003", "shows it otherwise"),
    ],
)
def test_digits_that_the_sheet_does_not_show(saved, caplog, xml, demand, warning):
    *_, last = treecvrp.read(saved(with_cell("D5", xml)), 9).rows()
    assert last[3] == Decimal(demand)
    assert warning in caplog.text if warning else not caplog.text


@pytest.mark.parametrize(
    ("code", "number", "as_value", "as_id"),
    [
        ("General", "12.5", True, True),
        ("@", "12", True, True),
        ("0_ ;[Red]\\-0\\ ", "12", True, True),
        ("000", "123", True, True),
        ("000", "12", True, False),
        ("#,##0", "1234", True, False),
        ("[$€-407] 0.00", "1.25", True, False),
        ('"N;"0', "12", True, False),
        ('_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)', "12", True, True),
        ("0", "2.6", False, False),
        ("#,##0,", "12000", False, False),
        ('0"00"', "12", False, False),
        ("# ?/?", "0.3", False, False),
        (";;;", "12", False, False),
        ("[>9]0;0.0", "12", False, False),
    ],
)
def test_what_a_format_shows(code, number, as_value, as_id):
    assert (shows_value(code, number), shows_digits(code, number)) == (as_value, as_id)
    assert shows_text(code) == (code != ";;;")


@pytest.mark.parametrize("form", ["workbook", "text"])
def test_the_limit_above_a_header_is_named(saved, form):
    def titled(lines):
        rows = [["remark"]] * lines + [COLUMNS, *ROWS]
        text = "".join(",".join(map(str, row)).replace("None", "") + "\n" for row in rows)
        return saved(workbook(rows=rows) if form == "workbook" else text)

    assert treecvrp.read(titled(100), 9) == TREE
    with pytest.raises(InputError, match="the limit of 100 lines above a header"):
        treecvrp.read(titled(101), 9)


def test_a_sheet_before_the_table_is_read_only_at_its_top(saved):
    def add_table(book, _):
        sheet = book.add_worksheet("Table")
        for line, row in enumerate([COLUMNS, *ROWS]):
            sheet.write_row(line, 0, row)

    data = edited(workbook(add_table, [[n] for n in range(3000)]), SHEET, "</sheetData>", "<")
    assert treecvrp.read(saved(data), 9) == TREE


@pytest.mark.parametrize(
    "data",
    [
        edited(workbook(), SHEET, "</sheetData>", ""),
        with_cell("A5", 't="s"><v>99</v>'),
        merged("nowhere"),
        merged(""),
    ],
    ids=["cut XML", "a lost text", "a bad area", "no area"],
)
def test_damage_to_the_sheet_in_use_is_refused(saved, data):
    with pytest.raises(InputError, match="sheet 'Net', near row 5: the workbook is damaged"):
        treecvrp.read(saved(data), 9)


@pytest.mark.parametrize(
    ("end", "extra"),
    [
        ("</row>", '<c r="XFD1"><v>1</v></c>'),
        ("</worksheet>", "<mergeCells>" + '<mergeCell ref="D3:D999"/>' * 999 + "</mergeCells>"),
    ],
    ids=["far cells", "overlapping areas"],
)
def test_memory_follows_the_cells_that_are_saved(saved, end, extra):
    data = workbook(rows=[COLUMNS, ROWS[0], *((v, 1, 1, 1) for v in range(2, 900))])
    path = saved(edited(data, SHEET, end, extra + end))
    tracemalloc.start()
    try:
        assert sum(treecvrp.read(path, 9).demand) == 898
        assert tracemalloc.get_traced_memory()[1] < 50 * 2**20
    finally:
        tracemalloc.stop()
