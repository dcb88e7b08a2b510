"""A workbook as its owner sees it. A cell is read as it shows, or there is a doubt about it."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from treecvrp.errors import quoted, warn
from treecvrp.formats.number_formats import GENERAL_WIDTH, shows_digits, shows_text, shows_value
from treecvrp.formats.numerals import Typed
from treecvrp.formats.options import library
from treecvrp.formats.sheets import Doubt, Role, Rows, Sheets, SparseRows, Uncomputed, cell_text
from treecvrp.formats.xlsx import Book, Escaped, Tab, naming_damage
from treecvrp.formats.xlsx_grid import Area, Cell, Grid

_DIGITS = 15
"""A spreadsheet shows no more. Those beyond are the noise of its binary arithmetic."""
_RESAVE = "recalculate the workbook in a spreadsheet, and save it"


class _Cause(NamedTuple):
    words: str
    """With a place for the cell's text, and one for a detail."""
    role: Role | None = None


_UNCOMPUTED = _Cause("the formula {detail} has no saved value; " + _RESAVE)
_PLACEHOLDER = _Cause("the formula's saved value {text} may be a placeholder; " + _RESAVE)
_UNFILLED = _Cause("the formula {detail} should fill this cell, which is read as empty; " + _RESAVE)
_TWICE = _Cause("the file holds two values for this cell, and {text} is read, not {detail}")
_ESCAPED = _Cause("{detail} has what may be the escape of a character, and is read as {text}")
_ERROR = _Cause("{text} is an error value")
_DATE = _Cause("this is a date or a time, and is read as {text}")
_ROUNDED = _Cause("the formula's value {detail} is read to 15 digits, as {text}")
_LONG = _Cause("{text} is read in full, but a spreadsheet shows only 15 digits of it")
_SHOWN = "{text} is read as it is saved, but its format {detail} shows it otherwise"
_SHOWN_ID, _SHOWN_NUMBER = _Cause(_SHOWN, "id"), _Cause(_SHOWN, "number")
_CONDITIONAL = _Cause("the conditional format {detail} may show it otherwise than it is read")
_MERGED_DOWN = _Cause("{detail} is one merged cell, and each of its rows is read as {text}")
_MERGED_ACROSS = _Cause("{detail} is one merged cell, and only its first column holds the value")
_HIDDEN = _Cause("it is hidden, and is read all the same")

_Row = tuple[int, dict[int, str]]


def workbook_sheets(data: bytes) -> Sheets:
    """The visible sheets first."""
    with naming_damage():
        book = Book(data)
    return [_Sheet(book, tab) for tab in sorted(book.tabs, key=lambda tab: tab.is_hidden)]


class _Doubts:
    """The first cell for each cause in each column, and how many there are."""

    def __init__(self, columns: Collection[int]) -> None:
        self.columns = columns
        self._first: dict[tuple[int, _Cause], tuple[int, str]] = {}
        self._times: Counter[tuple[int, _Cause]] = Counter()

    def add(self, line: int, column: int, cause: _Cause, text: str = "", detail: str = "") -> None:
        if column not in self.columns:
            return
        if (key := (column, cause)) not in self._first:
            self._first[key] = line, cause.words.format(text=quoted(text), detail=quoted(detail))
        self._times[key] += 1

    def add_once(self, line: int, column: int, cause: _Cause, text: str, detail: str) -> None:
        if (column, cause) not in self._first:
            self.add(line, column, cause, text, detail)

    def listed(self, sheet: str, may_be_uncomputed: bool) -> Iterator[Doubt]:
        letters = library("openpyxl.utils.cell").get_column_letter
        for (column, cause), (line, words) in self._first.items():
            if cause != _PLACEHOLDER or may_be_uncomputed:
                more = f" and {n:,} more" if (n := self._times[column, cause] - 1) else ""
                place = f"sheet {quoted(sheet)}, cell {letters(column + 1)}{line}{more}"
                yield Doubt(column, f"{place}: {words}", cause.role, cause == _UNCOMPUTED)


class _Sheet:
    def __init__(self, book: Book, tab: Tab) -> None:
        self._book, self._tab, self.name = book, tab, tab.name

    def is_empty(self) -> bool:
        return self._book.is_empty(self._tab)

    def top(self, last: int) -> Rows:
        grid, rows = Grid(self._book, self._tab), []
        with naming_damage(grid.place):
            for line, cells in grid.rows():
                row = self._row(grid, line, cells, _Doubts(()))
                rows.append((line, [row.get(i, "") for i in range(max(row) + 1)]))
                if line > last or len(rows) > last:  # a row's number may repeat
                    break
        return rows

    def below(self, header: int, columns: Collection[int]) -> tuple[SparseRows, list[Doubt]]:
        if self._tab.is_hidden:
            warn(f"the table is read from the hidden sheet {quoted(self.name)}")
        grid, doubts = Grid(self._book, self._tab), _Doubts(columns)
        with naming_damage(grid.place):
            rows = [
                (n, self._row(grid, n, cells, doubts)) for n, cells in grid.rows() if n > header
            ]
        rows.sort(key=lambda row: row[0])
        lines = [line for line, _ in rows]
        _doubt_arrays(grid, header, doubts)
        _merge(rows, lines, grid.merged, doubts)
        _doubt_conditional(grid, lines, doubts)
        _doubt_hidden(grid, lines, doubts)
        return (
            [(line, row) for line, row in rows if _is_filled(row, columns)],
            list(doubts.listed(self.name, grid.may_be_uncomputed)),
        )

    def _row(self, grid: Grid, line: int, cells: list[Cell], doubts: _Doubts) -> dict[int, str]:
        row: dict[int, str] = {}
        for cell in cells:
            text, causes = self._read(cell)
            if row.get(cell.column, text) != text:
                causes.append((_TWICE, row[cell.column]))
            row[cell.column] = text
            for cause, detail in causes:
                doubts.add(line, cell.column, cause, text, detail)
        for column in doubts.columns if grid.arrays else ():
            if column not in row and (formula := grid.array_over(column)) is not None:
                doubts.add(line, column, _UNFILLED, "", f"={formula}")
        return row

    def _read(self, cell: Cell) -> tuple[str, list[tuple[_Cause, str]]]:
        """Its text, and each cause for doubt with its detail."""
        _, kind, value, style, formula = cell
        if value is None:
            return Uncomputed(f"={formula}"), [(_UNCOMPUTED, f"={formula}")]
        causes = [] if formula is None else [(_PLACEHOLDER, "")]
        code = self._book.number_formats.get(style, "General")
        if kind == "e":
            return value, [*causes, (_ERROR, "")]
        if kind == "b":
            return "FALSE" if value in ("0", "false") else "TRUE", causes
        if kind == "d" or (kind == "n" and _is_date(code)):
            return _date(value, kind, code, self._book.from_1904), [*causes, (_DATE, "")]
        if kind == "n":
            with suppress(ValueError):
                text, more = _number(value, code, formula is not None)
                return text, causes + more
        if isinstance(value, Escaped):
            causes.append((_ESCAPED, value.saved))
            value = str(value)
        return value, causes if shows_text(code) else [*causes, (_Cause(_SHOWN), code)]


def _number(saved: str, code: str, computed: bool) -> tuple[str, list[tuple[_Cause, str]]]:
    if code == "General" and saved.isdecimal() and len(saved) <= GENERAL_WIDTH:  # most are
        return Typed(int(saved)), []
    number = int(saved) if saved.strip("+- ").isdecimal() else float(saved)
    if isinstance(number, float) and not math.isfinite(number):
        return saved, [(_ERROR, "")]
    text, causes = cell_text(number), []
    if len(text.partition("e")[0].replace(".", "").strip("-0")) > _DIGITS:
        if not computed:
            return text, [(_LONG, "")]
        causes.append((_ROUNDED, text))
        text = cell_text(float(format(float(saved), f".{_DIGITS}g")))
    if not shows_digits(code, text):
        causes.append((_SHOWN_ID, code))
    if not shows_value(code, text):
        causes.append((_SHOWN_NUMBER, code))
    return text, causes


@lru_cache(maxsize=1024)
def _is_date(code: str) -> bool:
    return bool(library("openpyxl.styles.numbers").is_date_format(code))


def _date(saved: str, kind: str, code: str, from_1904: bool) -> str:
    dates = library("openpyxl.utils.datetime")
    try:
        if kind == "d":
            return str(dates.from_ISO8601(saved))
        epoch = dates.MAC_EPOCH if from_1904 else dates.WINDOWS_EPOCH
        is_span = library("openpyxl.styles.numbers").is_timedelta_format(code)
        return str(dates.from_excel(float(saved), epoch, is_span))
    except (OverflowError, ValueError):
        return "#VALUE!"


def _doubt_arrays(grid: Grid, header: int, doubts: _Doubts) -> None:
    """A formula may be outside the table and fill it, in rows that the file does not hold."""
    for area, cell in grid.arrays:
        cause = _UNCOMPUTED if cell.value is None else _PLACEHOLDER
        for column in doubts.columns:
            if column in area.columns and area.rows.stop > header + 1:
                line = max(area.rows.start, header + 1)
                doubts.add_once(line, column, cause, cell.value or "", f"={cell.formula}")


def _within(lines: list[int], area: Area) -> range:
    return range(bisect_left(lines, area.rows.start), bisect_left(lines, area.rows.stop))


def _doubt_conditional(grid: Grid, lines: list[int], doubts: _Doubts) -> None:
    for area, code in grid.conditional:
        for column in doubts.columns:
            if column in area.columns and (inside := _within(lines, area)):
                doubts.add_once(lines[inside[0]], column, _CONDITIONAL, "", code)


def _doubt_hidden(grid: Grid, lines: list[int], doubts: _Doubts) -> None:
    hidden = set(grid.hidden_rows)
    for i, column in enumerate(doubts.columns):
        is_hidden = any(column in span for span in grid.hidden_columns)
        for line in lines:
            if is_hidden or (i == 0 and line in hidden):  # one column speaks for a row
                doubts.add(line, column, _HIDDEN)


def _merge(rows: list[_Row], lines: list[int], areas: list[Area], doubts: _Doubts) -> None:
    """A merged cell shows its first value beside each of its rows, and hides any other."""
    covered = []
    done = dict.fromkeys(doubts.columns, 0)  # areas may overlap, and a cell is in the first
    for area in sorted(areas, key=lambda area: area.rows.start):
        left, inside = area.columns.start, _within(lines, area)
        starts_here = inside and lines[inside[0]] == area.rows.start
        shown = rows[inside[0]][1].get(left, "") if starts_here else ""
        for column in (column for column in done if column in area.columns):
            for line, row in rows[max(inside.start, done[column]) : inside.stop]:
                if (line, column) != (area.rows.start, left):
                    hid = row.pop(column, "")
                    if shown or hid or not starts_here:
                        covered.append((line, row, column, area, shown))
            done[column] = max(done[column], inside.stop)
    # A row with nothing of its own is the lower half of the one above.
    own = {line for line, row, *_ in covered if any(map(row.get, doubts.columns))}
    for line, row, column, area, shown in covered:
        if line in own and column == area.columns.start:
            row[column] = shown
            doubts.add(line, column, _MERGED_DOWN, shown, area.name)
        elif line in own:
            doubts.add(line, column, _MERGED_ACROSS, "", area.name)


def _is_filled(row: dict[int, str], columns: Collection[int]) -> bool:
    """A formula with no value, beside the table, does not make a row of it."""
    return any(x and (i in columns or type(x) is not Uncomputed) for i, x in row.items())
