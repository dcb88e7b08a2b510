"""The parts of an .xlsx file as they are saved, each read only as far as it is needed.

Not through a library's reader. openpyxl's changes some names and refuses some valid files.
calamine's gives the same empty text for an empty cell, an error and a formula with no value.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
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
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_HALF = re.compile("[\ud800-\udfff]")
_LONGEST_FORMAT = 1000
"""Excel allows 255 characters, and matching a format's brackets takes quadratic time."""


class Escaped(str):
    """A text that may have been meant as it is `saved`, such as `p_x1000_y2000`."""

    saved: str


class Tab(NamedTuple):
    name: str
    is_hidden: bool
    part: str


@contextmanager
def naming_damage(place: Callable[[], str] = str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile and the decompressors raise all kinds
        cause = printable(str(error)[:200])
        raise InputError(
            f"{place()}the workbook is damaged ({cause}); save the table as CSV"
        ) from None


def tag_of(element: Element) -> str:
    """Without the namespace, which differs in Strict Open XML."""
    return element.tag.rpartition("}")[2]


def is_on(element: Element | None, flag: str) -> bool:
    return element is not None and element.get(flag) in ("1", "true")


def unescaped(runs: list[str]) -> str:
    """`_x000D_` is a carriage return, and two such escapes may be the halves of one character."""
    if "_x" not in (saved := "".join(runs)):
        return saved
    halves = "".join(map(library("openpyxl.utils.escape").unescape, runs))
    text = halves.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    # openpyxl escapes nothing, and no writer needs to escape a character that can be seen.
    seen = (chr(int(code, 16)) for run in runs for code in _ESCAPE.findall(run))
    if (is_broken := _HALF.search(text)) or any(c.isprintable() and c not in "_ " for c in seen):
        text = Escaped(saved if is_broken else text)
        text.saved = saved
    return text


def text_of(string: Element) -> str:
    """Its runs, without the phonetic guide that Japanese cells have."""
    parts = (t for part in string for t in (part if tag_of(part) == "r" else [part]))
    return unescaped([t.text or "" for t in parts if tag_of(t) == "t"] or [string.text or ""])


class Book:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        members = self._archive.infolist()
        if sum(member.file_size for member in members) > MAX_FILE_BYTES:
            raise InputError(f"unpacked, the file is over the limit of {MAX_FILE_BYTES:,} bytes")
        self._members = {m.filename.replace("\\", "/").lstrip("/").lower(): m for m in members}
        main = self._main()
        root = self._root(main) if main.endswith(".xml") and main in self._members else None
        if root is None or tag_of(root) != "workbook":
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
            name = unescaped([sheet.get("name", "")])
            if part not in self._members:
                warn(f"the workbook lists the sheet {quoted(name)}, but does not hold it")
            elif kind == "worksheet":
                self.tabs.append(Tab(name, sheet.get("state", "visible") != "visible", part))
        self.from_1904 = is_on(root.find("{*}workbookPr"), "date1904")
        self.may_be_uncomputed = _may_be_uncomputed(root.find("{*}calcPr"))
        self._strings: list[str] = []
        self._more_strings = self._read_strings()

    def _main(self) -> str:
        with suppress(ElementTree.ParseError):
            if (part := dict(self._links("").values()).get("officeDocument", "")) in self._members:
                return part
        return "xl/workbook.xml"

    def _open(self, part: str) -> IO[bytes]:
        if part not in self._members:
            raise ValueError(f"{part} is missing")
        return self._archive.open(self._members[part])

    def _root(self, part: str) -> Element:
        with self._open(part) as stream:
            try:
                return ElementTree.parse(stream).getroot()
            except ElementTree.ParseError as error:
                raise ElementTree.ParseError(f"{part}: {error}") from None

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
            if tag_of(element) == "si":
                yield text_of(element)
                element.clear()

    def string(self, index: int) -> str:
        while len(self._strings) <= index and (text := next(self._more_strings, None)) is not None:
            self._strings.append(text)
        if not 0 <= index < len(self._strings):
            raise ValueError(f"there is no text number {index}")
        return self._strings[index]

    @cached_property
    def _styles(self) -> Element:
        if (part := self._parts.get("styles", "xl/styles.xml")) in self._members:
            try:
                return self._root(part)
            except ElementTree.ParseError:
                warn("the styles are damaged, so a date or a number format cannot be noticed")
        return Element("styleSheet")

    @cached_property
    def conditional_formats(self) -> dict[str, str]:
        """By conditional style, the number format of each that has one."""
        found = (style.find("{*}numFmt") for style in self._styles.iterfind("{*}dxfs/{*}dxf"))
        return {str(i): _code(own) for i, own in enumerate(found) if own is not None}

    @cached_property
    def number_formats(self) -> dict[str, str]:
        """By style. No more of a style is looked at, so no more can be wrong with it."""
        root = self._styles
        built_in = library("openpyxl.styles.numbers").BUILTIN_FORMATS
        codes = {str(number): code for number, code in built_in.items()}
        for own in root.iterfind("{*}numFmts/{*}numFmt"):
            codes[own.get("numFmtId", "")] = _code(own)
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


def _code(number_format: Element) -> str:
    return number_format.get("formatCode", "")[:_LONGEST_FORMAT] or "General"


def _may_be_uncomputed(settings: Element | None) -> bool:
    """A program that cannot compute formulas asks the spreadsheet to, or says nothing of it."""
    return (
        settings is None
        or settings.get("calcId") == "0"
        or is_on(settings, "fullCalcOnLoad")
        or not {"0", "false"}.isdisjoint(
            [settings.get("calcCompleted"), settings.get("calcOnSave")]
        )
    )
