"""Delimited text as people save it: find the header, the separator and the decimal mark."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, compress, islice, repeat

from treecvrp.errors import InputError, quoted
from treecvrp.formats.options import warn
from treecvrp.limits import MAX_TITLE_LINES, MAX_VERTICES

# Names for each column, in tiers. A later tier counts only if no column has an earlier name.
_NAMES = {
    "node": ("node", "id nodeid vertex vertexid child childid", "name nodename label bus customer"),
    "parent": ("parent", "parentid parentnode parentname predecessor pred upstream"),
    "length": ("length", "len distance dist edgelength branchlength", "weight cost"),
    "demand": ("demand", "demands load quantity qty", "amount"),
    "from": ("from", "source src fromnode frombus node1 bus1", "u start tail"),
    "to": ("to", "target dst destination tonode tobus node2 bus2", "v end head"),
    "tour": ("tour", "route"),
    "count": ("count", "vehicles"),
    "amount": ("amount", "quantity qty load"),
}
_SEPARATORS = ",;\t|"
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n|\Z)")
_UNIT = re.compile(r"[(\[].*|[ _](?:m|km|ft|mi|kg|t|w|kw)$")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}
_FORMULA = re.compile(r"'*(?:[=+@\s]|-(?!\d+\Z))")


@dataclass(frozen=True)
class Table:
    columns: dict[str, list[str]]
    lines: Sequence[int]
    separator: str

    def place(self, row: int) -> str:
        return f"line {self.lines[row]}"

    def names(self, column: str) -> list[str]:
        """Ids, without the apostrophe that `name_cell` adds."""
        cells = list(map(str.strip, self.columns[column]))
        return list(map(unguarded, cells)) if "'" in "".join(cells) else cells

    def numbers(self, names: Sequence[str], decimal: str | None) -> list[list[str]]:
        """These columns, with a point as the decimal mark and no grouping."""
        columns = [list(map(str.strip, self.columns[name])) for name in names]
        if decimal is None:
            if self._has_decimal_commas(columns):
                return [[cell.replace(",", ".") for cell in column] for column in columns]
            return columns
        mark, group = ",." if decimal == "comma" else ".,"
        for column in columns:
            for row, cell in enumerate(column):
                whole, point, fraction = cell.partition(mark)
                if group in fraction or (group in whole and not _GROUPED[group].fullmatch(whole)):
                    cause = f"is not a number with a decimal {decimal}"
                    raise InputError(f"{self.place(row)}: {quoted(cell)} {cause}")
                column[row] = whole.replace(group, "") + ("." if point else "") + fraction
        return columns

    def _has_decimal_commas(self, columns: list[list[str]]) -> bool:
        text = "".join(map("".join, columns))
        # Semicolons come from places where a point groups thousands.
        mark = "," if "," in text else "." if self.separator == ";" and "." in text else None
        if mark is None:
            return False
        marked = [(row, c) for column in columns for row, c in enumerate(column) if mark in c]
        if mark == "," and "." in text:
            cause = "has a comma, but the table also has numbers with a point"
        elif all(_GROUPED[mark].fullmatch(cell) for _, cell in marked):
            cause = f"is ambiguous: '{mark}' may mark decimals or thousands"
        else:
            return mark == ","
        row, cell = min(marked)
        raise InputError(
            f"{self.place(row)}: {quoted(cell)} {cause}; pass --decimal comma or --decimal point"
        )


def read_table(text: str, *layouts: Sequence[str], optional: Collection[str] = ()) -> Table:
    """The columns of the first layout whose header is found."""
    line, end, separator, header, found = _find_header(text, layouts, optional)
    body = text[end:]
    if max(body.count("\n"), body.count("\r")) > 2 * MAX_VERTICES:
        raise InputError(f"the table is over the limit of {2 * MAX_VERTICES:,} lines")
    cells, lines = _split_plain(body, separator, len(header), line) or _split(
        body, separator, len(header), max(found.values()) + 1, line
    )
    columns = [cells[i :: len(header)] for i in range(len(header))]
    if not any(all(map(str.strip, column)) for column in columns):
        filled = [bool("".join(row).strip()) for row in zip(*columns, strict=True)]
        columns = [list(compress(column, filled)) for column in columns]
        lines = list(compress(lines, filled))
    if unused := [i for i, c in enumerate(columns) if i not in found.values() and any(c)]:
        shown = ", ".join(quoted(header[i].strip() or f"column {i + 1}") for i in unused[:10])
        warn(f"columns not used: {shown}")
    return Table({name: columns[i] for name, i in found.items()}, lines, separator)


def _find_header(
    text: str, layouts: Sequence[Sequence[str]], optional: Collection[str]
) -> tuple[int, int, str, list[str], dict[str, int]]:
    """The header's line, where it ends, its separator, its cells, and the columns among them."""
    nearest = 1, "no header was found"
    for line, match in enumerate(islice(_LINE.finditer(text), MAX_TITLE_LINES + 1), 1):
        for separator in _SEPARATORS:
            try:
                header = next(csv.reader([match[0]], delimiter=separator, skipinitialspace=True))
            except csv.Error:
                continue
            keys = [re.sub(r"[\W_]", "", _UNIT.sub("", c.strip().casefold())) for c in header]
            for layout in layouts:
                found = {name: places for name in layout if (places := _columns_for(name, keys))}
                missing = [name for name in layout if name not in found and name not in optional]
                if missing:
                    if len(found) > nearest[0]:
                        nearest = len(found), f"line {line}: the header has no {missing[0]} column"
                    continue
                for name, places in found.items():
                    if len(places) > 1:
                        both = " and ".join(quoted(header[i]) for i in places[:2])
                        raise InputError(
                            f"line {line}: {both} could each be the {name} column; rename one"
                        )
                if title := text[: match.start()].strip():
                    warn(f"skipped the text above the header on line {line}: {quoted(title)}")
                return line, match.end(), separator, header, {n: p[0] for n, p in found.items()}
    expected = " or ".join(",".join(layout) for layout in layouts)
    raise InputError(f"{nearest[1]}; expected the columns {expected}")


def _columns_for(name: str, keys: list[str]) -> list[int]:
    for tier in map(str.split, _NAMES[name]):
        if places := [i for i, key in enumerate(keys) if key in tier]:
            return places
    return []


def _split_plain(
    body: str, separator: str, width: int, above: int
) -> tuple[list[str], Sequence[int]] | None:
    """All cells, row after row, and the rows' lines: quickly, if no row needs attention."""
    body = body.replace("\r\n", "\n").rstrip("\n")
    if '"' in body or "\r" in body:
        return None
    if set(map(str.count, body.split("\n"), repeat(separator))) != {width - 1}:
        return None
    cells = body.replace("\n", separator).split(separator)
    return cells, range(above + 1, above + 1 + len(cells) // width)


def _split(
    body: str, separator: str, width: int, needed: int, above: int
) -> tuple[list[str], Sequence[int]]:
    stream = io.StringIO(body, newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
    cells: list[str] = []
    lines, line = [], above + 1
    try:
        for row in reader:
            if len(row) == width:
                cells += row
                lines.append(line)
            elif "".join(row).strip():
                if len(row) < needed or "".join(row[width:]).strip():
                    hint = len(row) > width and separator == ","
                    raise InputError(
                        f"line {line}: {len(row)} fields, but the header has {width}"
                        + "; a name or a number with a comma needs quotes" * hint
                    )
                cells += (row + [""] * width)[:width]
                lines.append(line)
            line = above + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: a quoted field is broken ({error})") from None
    return cells, lines


def name_cell(name: str) -> str:
    """An id that a spreadsheet will not run as a formula, whatever separator it splits at."""
    cell = "'" + name if _FORMULA.match(name) else name
    return '"' + cell.replace('"', '""') + '"' if re.search(r'[",;|\t\r\n]', cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def table_lines(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    return (",".join(row) + "\n" for row in chain([header], rows))
