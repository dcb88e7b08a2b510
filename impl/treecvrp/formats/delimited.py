"""Tables as people save them: find the header and the separator, and keep the columns wanted."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, compress, count, islice, repeat
from typing import NamedTuple

from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.fields import COLUMNS, key_of, places_of, warn_unused
from treecvrp.formats.numerals import with_points
from treecvrp.formats.sheets import Doubt, Role, Rows, Sheets, SparseRows, Uncomputed
from treecvrp.limits import MAX_TITLE_LINES, MAX_VERTICES

_SEPARATORS = ",;\t|"
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n|\Z)")
_FORMULA = re.compile(r"'*(?:[=+@\s]|-(?!\d+\Z))")
_HEADER_LINES = 10
"""A header's cells may be wrapped."""
_NARROW = 32
"""Up to this width, holding all cells at once is quicker than picking them row by row."""


class NoHeader(InputError):
    """No line names the columns wanted."""


@dataclass(frozen=True)
class Table:
    columns: dict[str, list[str]]
    lines: Sequence[int]
    separator: str
    unit: str = "line"
    doubts: Mapping[str, Sequence[Doubt]] | None = None

    def place(self, row: int) -> str:
        return f"{self.unit} {self.lines[row]}"

    def cells(self, column: str, role: Role) -> list[str]:
        """For use. Only now does it matter what a workbook leaves in doubt about them."""
        doubts = [d for d in (self.doubts or {}).get(column, ()) if d.role in (None, role)]
        for doubt in doubts:
            if doubt.refuses:
                raise InputError(doubt.message)
            warn(doubt.message)
        return self.columns[column]

    def names(self, column: str) -> list[str]:
        """Ids, without the apostrophe that `name_cell` adds."""
        cells = list(map(str.strip, self.cells(column, "id")))
        return list(map(unguarded, cells)) if "'" in "".join(cells) else cells

    def numbers(self, names: Sequence[str], decimal: str | None) -> list[list[str]]:
        """These columns, with a point as the decimal mark and no grouping."""
        columns = [self.cells(name, "number") for name in names]
        return with_points(columns, decimal, self.place, self.separator)


class _Header(NamedTuple):
    """A row that may be the header."""

    cells: list[str]
    line: int
    last_line: int
    separator: str
    unit: str = "line"


class _Search:
    """For a header with one of these layouts. Remembers the nearest miss."""

    def __init__(
        self, layouts: Sequence[Sequence[str]], optional: Collection[str], spare: Collection[str]
    ) -> None:
        self.layouts, self.optional, self.spare = layouts, optional, spare
        self.most, self.cause = 1, "no header was found"

    def columns_in(self, header: _Header) -> dict[str, int] | None:
        keys = [cell and key_of(cell) for cell in header.cells]
        where = f"{header.unit} {header.line}: " if header.line else ""
        for layout in self.layouts:
            found = {name: places for name in layout if (places := places_of(COLUMNS[name], keys))}
            if missing := [n for n in layout if n not in found and n not in self.optional]:
                if len(found) > self.most:
                    self.most = len(found)
                    self.cause = f"{where}the header has no {missing[0]} column"
                continue
            for name, places in found.items():
                if len(places) > 1 and name not in self.spare:
                    both = " and ".join(quoted(header.cells[i]) for i in places[:2])
                    raise InputError(f"{where}{both} could each be the {name} column; rename one")
            return {name: places[0] for name, places in found.items()}
        return None

    def failure(self, goes_on: bool) -> NoHeader:
        expected = " or ".join(dict.fromkeys(",".join(layout) for layout in self.layouts))
        limit = f", within the limit of {MAX_TITLE_LINES} lines above a header" * goes_on
        return NoHeader(f"{self.cause}; expected the columns {expected}{limit}")


def read_table(
    text: str | Sheets,
    *layouts: Sequence[str],
    optional: Collection[str] = (),
    spare: Collection[str] = (),
) -> Table:
    """The columns of the first layout whose header is found.

    A `spare` column will not be used, so it does not matter if two could be it.
    """
    search = _Search(layouts, optional, spare)
    if not isinstance(text, str):
        return _from_sheets(text, search)
    with _long_cells():
        return _from_text(text, search)


def has_header(text: str, *layouts: Sequence[str], optional: Collection[str] = ()) -> bool:
    """Whether this is a table, whatever its title resembles."""
    search = _Search(layouts, optional, optional)
    headers = _candidates(_top_lines(text[:100_000]), search)
    return any(map(search.columns_in, headers))


def _top_lines(text: str) -> list[str]:
    return [line[0] for line in islice(_LINE.finditer(text), MAX_TITLE_LINES + _HEADER_LINES)]


@contextmanager
def _long_cells() -> Iterator[None]:
    previous = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(previous)


def _from_sheets(sheets: Sheets, search: _Search) -> Table:
    goes_on = False
    for sheet in sheets:
        unit = "row" if sheet.name is None else f"sheet {quoted(sheet.name)}, row"
        title: list[str] = []
        for line, cells in sheet.top(MAX_TITLE_LINES + 1):
            header = _Header(cells, line, line, "\t", unit)
            if line > MAX_TITLE_LINES + 1:
                goes_on = True
            elif found := search.columns_in(header):
                _warn_of_title(" ".join(title), header)
                others = [s.name for s in sheets if s is not sheet and not s.is_empty()]
                warn_unused("sheets", others)
                rows, doubts = sheet.below(line, list(found.values()))
                by_name = {name: [d for d in doubts if d.column == i] for name, i in found.items()}
                return replace(_gather_sparse(rows, header, found), doubts=by_name)
            title += cells
        if search.most == 1 and (bare := [c for c in title if type(c) is Uncomputed]):
            search.cause = f"no header was found, and the formula {quoted(bare[0])} has no value"
    raise search.failure(goes_on)


def _from_text(text: str, search: _Search) -> Table:
    lines = _top_lines(text)
    for header in _candidates(lines, search):
        if found := search.columns_in(header):
            break
    else:
        raise search.failure(bool("".join(lines[MAX_TITLE_LINES + 1 :])))
    _warn_of_title("".join(lines[: header.line - 1]), header)
    body = text[sum(map(len, lines[: header.last_line])) :]
    if max(body.count("\n"), body.count("\r")) > 2 * MAX_VERTICES:
        raise InputError(f"the table is over the limit of {2 * MAX_VERTICES:,} lines")
    if _has_row_names(body, header):
        header = header._replace(cells=["", *header.cells])
        found = {name: i + 1 for name, i in found.items()}
    # Between spaces an empty cell vanishes, and those after it would move to other columns.
    by_spaces = header.separator == " "
    needed = len(header.cells) - (not header.cells[-1]) if by_spaces else max(found.values()) + 1
    rows = _rows(body, header, needed)
    return _split_plain(body, header, found) or _gather(rows, header, found)


def _candidates(lines: list[str], search: _Search) -> Iterator[_Header]:
    def split(i: int, separator: str) -> _Header:
        part = lines[i : i + _HEADER_LINES]
        reader = csv.reader(part, delimiter=separator, skipinitialspace=True)
        return _Header(next(reader), i + 1, i + reader.line_num, separator)

    filled = [i for i, line in enumerate(lines[: MAX_TITLE_LINES + 1]) if line.strip()]
    yield from (split(i, separator) for i in filled for separator in _SEPARATORS)
    if filled and search.most == 1:  # last, since a title has spaces too
        yield split(filled[0], " ")


def _warn_of_title(title: str, header: _Header) -> None:
    if title := title.strip():
        warn(f"skipped the text above the header on {header.unit} {header.line}: {quoted(title)}")


def _has_row_names(body: str, header: _Header) -> bool:
    """R's write.table starts each row with its number, in quotes, and gives that no header."""
    if not body.startswith(f'"1"{header.separator}'):
        return False
    first = next(csv.reader(io.StringIO(body, newline=""), delimiter=header.separator))
    return len(first) == len(header.cells) + 1 and first[-1] != ""


def _split_plain(body: str, header: _Header, found: dict[str, int]) -> Table | None:
    """The common case, quickly: no row needs attention."""
    separator, width = header.separator, len(header.cells)
    body = body.replace("\r\n", "\n").rstrip("\n")
    if '"' in body or "\r" in body or width > _NARROW or separator == " ":
        return None
    if set(map(str.count, body.split("\n"), repeat(separator))) != {width - 1}:
        return None
    cells = body.replace("\n", separator).split(separator)
    columns = [cells[i::width] for i in range(width)]
    if not any(all(map(str.strip, column)) for column in columns):  # a row may be empty
        return None
    _warn_of_columns([i for i, column in enumerate(columns) if any(column)], header, found)
    lines = range(header.last_line + 1, header.last_line + 1 + len(columns[0]))
    return Table({name: columns[i] for name, i in found.items()}, lines, separator)


def _rows(body: str, header: _Header, needed: int) -> Iterator[tuple[int, list[str]]]:
    """Each row with its line. One that has fewer cells than needed, or too many, is refused."""
    stream = io.StringIO(body, newline="")
    reader = csv.reader(stream, delimiter=header.separator, skipinitialspace=True, strict=True)
    width, line = len(header.cells), header.last_line + 1
    try:
        for row in reader:
            if (len(row) < needed and "".join(row).strip()) or "".join(row[width:]).strip():
                hint = len(row) > width and header.separator == ","
                raise InputError(
                    f"line {line}: {len(row)} fields, but the header has {width}"
                    + "; a name or a number with a comma needs quotes" * hint
                )
            yield line, row
            line = header.last_line + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: a quoted field is broken ({error})") from None


def _gather(rows: Rows, header: _Header, found: dict[str, int]) -> Table:
    """Holds only the cells that are used, however wide the header is."""
    columns: dict[str, list[str]] = {name: [] for name in found}
    lines: list[int] = []
    filled: set[int] = set()
    for line, row in rows:
        if "".join(row).strip():
            lines.append(line)
            filled.update(compress(count(), row))
            for name, i in found.items():
                columns[name].append(row[i] if i < len(row) else "")
    _warn_of_columns(sorted(filled), header, found)
    return Table(columns, lines, header.separator, header.unit)


def _gather_sparse(rows: SparseRows, header: _Header, found: dict[str, int]) -> Table:
    columns: dict[str, list[str]] = {name: [] for name in found}
    lines: list[int] = []
    filled: set[int] = set()
    for line, row in rows:
        if "".join(row.values()).strip():
            lines.append(line)
            filled.update(compress(row, row.values()))
            for name, i in found.items():
                columns[name].append(row.get(i, ""))
    _warn_of_columns(sorted(filled), header, found)
    return Table(columns, lines, header.separator, header.unit)


def _warn_of_columns(filled: list[int], header: _Header, found: dict[str, int]) -> None:
    unused = [i for i in filled if i not in found.values()]
    names = ["".join(header.cells[i : i + 1]).strip() or f"column {i + 1}" for i in unused]
    warn_unused("columns", names)


def name_cell(name: str) -> str:
    """An id that a spreadsheet will not run as a formula, whatever separator it splits at."""
    cell = "'" + name if _FORMULA.match(name) else name
    return '"' + cell.replace('"', '""') + '"' if re.search(r'[",;|\t\r\n]', cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def table_lines(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    return (",".join(row) + "\n" for row in chain([header], rows))
