"""The parts of an .xlsx file as they are saved, each read only as far as it is needed.

Not through a library's reader. openpyxl's changes some names and refuses some valid files.
calamine's gives the same empty text for an empty cell, an error and a formula with no value.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import IO, NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from treecvrp.errors import InputError, printable, quoted, warn
from treecvrp.formats.options import library
from treecvrp.limits import MAX_FILE_BYTES

_VALUE_TAG = re.compile(rb"<(?:\w+:)?(?:v|is|f)[\s>]")
_GLANCE = 2**16


class Cell(NamedTuple):
    column: int
    kind: str
    """Its `t`: "n" for a number, "b" for a truth value, "e" for an error, "d" for a date."""
    value: str | None
    style: str
    formula: str | None


class Area(NamedTuple):
    """Columns count from 0, and rows from 1."""

    name: str
    columns: range
    rows: range


class Tab(NamedTuple):
    name: str
    is_hidden: bool
    part: str


@contextmanager
def naming_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile and the decompressors raise all kinds
        cause = printable(str(error)[:200])
        raise InputError(f"the workbook is damaged ({cause}); save the table as CSV") from None


def _tag(element: Element) -> str:
    """Without the namespace, which differs in Strict Open XML."""
    return element.tag.rpartition("}")[2]


def _is_on(element: Element | None, flag: str) -> bool:
    return element is not None and element.get(flag) in ("1", "true")


def _unescaped(text: str) -> str:
    """`_x000D_` is a carriage return, and two such escapes may be the halves of one character."""
    if "_x" not in text:
        return text
    halves: str = library("openpyxl.utils.escape").unescape(text)
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def _text(string: Element) -> str:
    """Its runs, without the phonetic guide that Japanese cells have."""
    runs = (t for part in string for t in (part if _tag(part) == "r" else [part]))
    return "".join([_unescaped(t.text or "") for t in runs if _tag(t) == "t"])


class Book:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        members = self._archive.infolist()
        if sum(member.file_size for member in members) > MAX_FILE_BYTES:
            raise InputError(f"unpacked, the file is over the limit of {MAX_FILE_BYTES:,} bytes")
        self._members = {m.filename.replace("\\", "/").lstrip("/").lower(): m for m in members}
        main = dict(self._links("").values()).get("officeDocument", "xl/workbook.xml")
        root = self._root(main) if main.endswith(".xml") and main in self._members else None
        if root is None or _tag(root) != "workbook":
            raise InputError(
                "the file is a zip archive, or a workbook other than .xlsx; "
                "unpack it, or save the table as CSV or .xlsx"
            )
        links = self._links(main)
        self._parts = dict(links.values())
        self.tabs: list[Tab] = []
        for sheet in root.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            kind, part = links.get(link, ("", ""))
            name = _unescaped(sheet.get("name", ""))
            if part not in self._members:
                warn(f"the workbook lists the sheet {quoted(name)}, but does not hold it")
            elif kind == "worksheet":
                self.tabs.append(Tab(name, sheet.get("state", "visible") != "visible", part))
        self.from_1904 = _is_on(root.find("{*}workbookPr"), "date1904")
        self.may_be_uncomputed = _may_be_uncomputed(root.find("{*}calcPr"))
        self._strings: list[str] = []
        self._more_strings = self._read_strings()

    def _open(self, part: str) -> IO[bytes]:
        if part not in self._members:
            raise ValueError(f"{part} is missing")
        return self._archive.open(self._members[part])

    def _root(self, part: str) -> Element:
        with self._open(part) as stream:
            return ElementTree.parse(stream).getroot()

    def elements(self, part: str) -> Iterator[Element]:
        """Each as it ends."""
        with self._open(part) as stream:
            for _, element in ElementTree.iterparse(stream):
                yield element

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the name of each part that this one refers to."""
        folder, name = posixpath.split(part)
        if (listing := posixpath.join(folder, "_rels", f"{name}.rels")) not in self._members:
            return {}
        links = {}
        for link in self._root(listing):
            path = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
            path = posixpath.normpath(path).lstrip("/").lower()
            kind = link.get("Type", "").rpartition("/")[2]
            links[link.get("Id", "")] = kind, path if path in self._members else unquote(path)
        return links

    def _read_strings(self) -> Iterator[str]:
        for element in self.elements(self._parts.get("sharedStrings", "xl/sharedstrings.xml")):
            if _tag(element) == "si":
                yield _text(element)
                element.clear()

    def string(self, index: int) -> str:
        while len(self._strings) <= index and (text := next(self._more_strings, None)) is not None:
            self._strings.append(text)
        if not 0 <= index < len(self._strings):
            raise ValueError(f"there is no text number {index}")
        return self._strings[index]

    @cached_property
    def number_formats(self) -> dict[str, str]:
        """By style. No more of a style is looked at, so no more can be wrong with it."""
        if (part := self._parts.get("styles", "xl/styles.xml")) not in self._members:
            return {}
        try:
            root = self._root(part)
        except ElementTree.ParseError:
            warn("the styles are damaged, so a date or a number format cannot be noticed")
            return {}
        built_in = library("openpyxl.styles.numbers").BUILTIN_FORMATS
        codes = {str(number): code for number, code in built_in.items()}
        for own in root.iterfind("{*}numFmts/{*}numFmt"):
            codes[own.get("numFmtId", "")] = own.get("formatCode") or "General"
        numbers = [style.get("numFmtId", "0") for style in root.iterfind("{*}cellXfs/{*}xf")]
        # Each language has further built-in formats, which the file does not spell out.
        return {str(i): codes.get(n, f"[built-in {n}]") for i, n in enumerate(numbers)}

    def is_empty(self, tab: Tab) -> bool:
        """At a glance; in doubt it is not."""
        try:
            with naming_damage(), self._open(tab.part) as stream:
                start = stream.read(_GLANCE)
        except InputError:
            return False
        return len(start) < _GLANCE and b"\0" not in start and not _VALUE_TAG.search(start)


def _may_be_uncomputed(settings: Element | None) -> bool:
    """A program that cannot compute formulas asks the spreadsheet to, or says nothing of it."""
    return (
        settings is None
        or settings.get("calcId") == "0"
        or _is_on(settings, "fullCalcOnLoad")
        or not {"0", "false"}.isdisjoint(
            [settings.get("calcCompleted"), settings.get("calcOnSave")]
        )
    )


class Grid:
    """One pass over a sheet. What it says about its cells is complete when `rows` has ended."""

    def __init__(self, book: Book, tab: Tab) -> None:
        self._book, self._tab = book, tab
        self._references = library("openpyxl.utils.cell")
        self.may_be_uncomputed = book.may_be_uncomputed
        self.merged: list[Area] = []
        self.arrays: list[tuple[Area, Cell]] = []
        """Where one formula, saved in the first cell, fills several."""
        self.hidden_rows: list[int] = []
        self.hidden_columns: list[range] = []

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        """Only the filled rows, and their filled cells."""
        line = 0
        for element in self._book.elements(self._tab.part):
            if element.tag.endswith(("}c", "}v")):  # most are, and their row reads them
                continue
            if (tag := _tag(element)) == "row":
                line = int(float(element.get("r", line + 1)))
                if cells := list(self._cells(element)):
                    if _is_on(element, "hidden"):
                        self.hidden_rows.append(line)
                    yield line, cells
                element.clear()
            elif tag == "mergeCell":
                self.merged.append(self._area(element.attrib["ref"]))
            elif tag == "col" and _is_on(element, "hidden"):
                first = int(element.attrib["min"])
                self.hidden_columns.append(range(first - 1, int(element.get("max", first))))
            elif tag == "sheetCalcPr":
                self.may_be_uncomputed |= _is_on(element, "fullCalcOnLoad")

    def _cells(self, row: Element) -> Iterator[Cell]:
        space, column = row.tag.removesuffix("row"), -1
        for element in row.findall(space + "c"):
            letters = element.get("r", "").rstrip("0123456789$").lstrip("$")
            column = (
                self._references.column_index_from_string(letters) - 1 if letters else column + 1
            )
            kind, value = element.get("t", "n"), element.findtext(space + "v")
            if kind == "s" and value:
                value = self._book.string(int(value))
            elif kind == "inlineStr" and (string := element.find(space + "is")) is not None:
                kind, value = "s", _text(string)
            else:  # only a formula for text can come to ""
                value = _unescaped(value) if value else value if kind == "str" else None
            formula = element.find(space + "f")
            if value or formula is not None:
                source = None if formula is None else formula.text or ""
                yield (cell := Cell(column, kind, value, element.get("s", "0"), source))
                if formula is not None and formula.get("t") == "array" and formula.get("ref"):
                    self.arrays.append((self._area(formula.attrib["ref"]), cell))

    def _area(self, name: str) -> Area:
        left, top, right, bottom = self._references.range_boundaries(name)
        # "A:B" has no rows, and "1:2" no columns.
        columns = range((left or 1) - 1, right or 2**14)
        return Area(name, columns, range(top or 1, (bottom or 2**20) + 1))
