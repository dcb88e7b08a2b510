"""The cells of one sheet of an .xlsx file, as they are saved."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from treecvrp.errors import quoted
from treecvrp.formats.options import library
from treecvrp.formats.xlsx import Book, Tab, is_on, tag_of, text_of, unescaped


class Cell(NamedTuple):
    column: int
    kind: str
    """Its `t`: "n" for a number, "b" for a truth value, "e" for an error, "d" for a date."""
    value: str | None
    style: str
    formula: str | None
    """Its own, or that of the array which it is part of."""


class Area(NamedTuple):
    """Columns count from 0, and rows from 1."""

    name: str
    columns: range
    rows: range


class Grid:
    """One pass over a sheet. What it says about its cells is complete when `rows` has ended."""

    def __init__(self, book: Book, tab: Tab) -> None:
        self._book, self._tab = book, tab
        self._references = library("openpyxl.utils.cell")
        self._line = 0
        self.may_be_uncomputed = book.may_be_uncomputed
        self.merged: list[Area] = []
        self.arrays: list[tuple[Area, Cell]] = []
        """Where one formula, saved in the first cell, fills several."""
        self._open_arrays: list[tuple[Area, Cell]] = []
        self.conditional: list[tuple[Area, str]] = []
        """Where a number format applies under some condition."""
        self.hidden_rows: list[int] = []
        self.hidden_columns: list[range] = []

    def place(self) -> str:
        """How far the pass has come, as the start of a message."""
        return (
            f"sheet {quoted(self._tab.name)}" + f", near row {self._line}" * bool(self._line) + ": "
        )

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        """Only the filled rows, and their filled cells."""
        for element in self._book.elements(self._tab.part):
            if element.tag.endswith(("}c", "}v")):  # most are, and their row reads them
                continue
            if (tag := tag_of(element)) == "row":
                self._line = self._number_of(element)
                if cells := list(self._cells(element)):
                    if is_on(element, "hidden"):
                        self.hidden_rows.append(self._line)
                    yield self._line, cells
                element.clear()
            elif tag == "mergeCell":
                self.merged.append(self._area(element.get("ref", "")))
            elif tag == "col" and is_on(element, "hidden"):
                first, last = (int(float(element.get(end, 0))) for end in ("min", "max"))
                self.hidden_columns.append(range(first - 1, last or first))
            elif tag == "conditionalFormatting":
                codes = (self._book.conditional_formats.get(r.get("dxfId", "")) for r in element)
                if code := next((code for code in codes if code not in (None, "General")), None):
                    names = element.get("sqref", "").split()
                    self.conditional += [(self._area(name), code) for name in names]
            elif tag == "sheetCalcPr":
                self.may_be_uncomputed |= is_on(element, "fullCalcOnLoad")

    def array_over(self, column: int) -> str | None:
        """The formula that fills this column of the current row from another cell."""
        for area, cell in self._open_arrays:
            if column in area.columns and self._line in area.rows:
                return cell.formula
        return None

    def _number_of(self, row: Element) -> int:
        """A row need not say its number, and its cells may say it instead."""
        if number := row.get("r"):
            return int(float(number))
        numbers = ("".join(filter(str.isdecimal, cell.get("r", ""))) for cell in row)
        return int(next(filter(None, numbers), self._line + 1))

    def _cells(self, row: Element) -> Iterator[Cell]:
        space, column = row.tag.removesuffix("row"), -1
        for element in row.findall(space + "c"):
            letters = element.get("r", "").rstrip("0123456789$").lstrip("$")
            column = (
                self._references.column_index_from_string(letters) - 1 if letters else column + 1
            )
            kind, value = self._value(element, space)
            style = element.get("s", "").strip().lstrip("+0") or "0"
            if (formula := element.find(space + "f")) is not None:
                yield (cell := Cell(column, kind, value, style, formula.text or ""))
                if formula.get("t") in ("array", "dataTable") and ":" in formula.get("ref", ""):
                    self._open_array(self._area(formula.attrib["ref"]), cell)
            elif value is not None:
                source = self.array_over(column) if self._open_arrays else None
                if value or source is not None:
                    yield Cell(column, kind, value, style, source)

    def _value(self, cell: Element, space: str) -> tuple[str, str | None]:
        """With its kind. Only a text can be empty; any other value is then missing."""
        kind, value = cell.get("t", "n"), cell.findtext(space + "v")
        if kind == "inlineStr" or not value:
            string = cell.find(space + "is")
            if string is not None and (len(string) or (string.text or "").strip()):
                return "s", text_of(string)
        if kind == "e" and not (value or "").strip() and cell.find(space + "f") is None:
            return kind, "#N/A"  # an error that does not say which
        if value is None:
            return kind, None
        if kind == "str" or (kind == "inlineStr" and value):
            return kind, unescaped([value])
        if (value := value.strip()) and kind == "s":
            return kind, self._book.string(int(value))
        return kind, value or None

    def _open_array(self, area: Area, cell: Cell) -> None:
        self.arrays.append((area, cell))
        self._open_arrays = [
            (other, first)
            for other, first in self._open_arrays
            if self._line in other.rows and cell.column not in other.columns
        ] + [(area, cell)]

    def _area(self, name: str) -> Area:
        left, top, right, bottom = self._references.range_boundaries(name)
        if not (left or top):
            raise ValueError(f"{quoted(name)} is no range of cells")
        # "A:B" has no rows, and "1:2" no columns. Either corner may come first.
        left, right = sorted([left or 1, right or 2**14])
        top, bottom = sorted([top or 1, bottom or 2**20])
        return Area(name, range(left - 1, right), range(top, bottom + 1))
