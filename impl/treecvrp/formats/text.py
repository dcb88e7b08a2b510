"""From bytes to text. What a file marks is believed; a code page is never guessed."""

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from treecvrp.errors import InputError, quoted, warn
from treecvrp.files import Source, blaming, read_bytes
from treecvrp.formats.foreign import binary_kind
from treecvrp.formats.sheets import Frame, Sheets
from treecvrp.ids import composed

_MARKS = {  # UTF-32 first: its little-endian mark starts with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_DECLARATION = re.compile(rb"""<\?xml[^>]{0,80}encoding=["']([\w.-]+)""")
_ADVICE = (
    "Save the file as UTF-8, or name its code page with --encoding: cp1252 (Western), cp1250, "
    "cp1251 (Cyrillic), gbk, cp932, cp949..."
)
STRAY_BYTE = re.compile("[\udc80-\udcff]")
"""Stands in the text for a byte that is not UTF-8. No id or number can hold one."""


@contextmanager
def opened(
    source: Source, encoding: str | None = None, ids: Iterable[str] | None = None
) -> Iterator[str | Sheets]:
    """The text or the sheets of a file or a data frame. Errors in the block name the file.

    Given `ids`, the file is one beside an instance, and need not share its `encoding`.
    """
    if hasattr(source, "itertuples"):
        yield [Frame(source)]
        return
    with blaming(source):
        data = read_bytes(source)
        if data.startswith(b"PK\x03\x04"):
            from treecvrp.formats.workbooks import workbook_sheets  # zipfile is slow to load

            yield workbook_sheets(data)
            return
        if what := binary_kind(data):
            raise InputError(f"the file is {what}")
        if encoding and ids is not None:
            encoding = _spelling(data, encoding, ids)
        text, whole = _decoded(data, _marked(data) or encoding or _evident(data))
        del data
        if not text or text.isspace():
            raise InputError("the file is empty")
        try:
            yield text
        except InputError as error:
            if not whole:
                _blame_bytes(text, str(error))
            raise
        if not whole:
            warn(f"{_stray(text)}; it is in a part that is not used")


def read_text(source: Source, encoding: str | None = None) -> str:
    """The text of a file in which every byte counts."""
    with opened(source, encoding) as content:
        if not isinstance(content, str):
            raise InputError("the file is a workbook, not text")
        if stray := STRAY_BYTE.search(content):
            raise InputError(f"the text has a lone surrogate, {quoted(stray[0])}")
        return content


def _decoded(data: bytes, encoding: str) -> tuple[str, bool]:
    """The text, and whether every byte was decoded."""
    try:
        return data.decode(encoding).lstrip("\ufeff"), True
    except UnicodeDecodeError as error:
        if codecs.lookup(encoding).name == "utf-8":
            return data.decode(encoding, "surrogateescape").lstrip("\ufeff"), False
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        byte = f"byte 0x{data[error.start]:02X}"
        raise InputError(f"line {line}: {byte} is not {encoding.upper()}. {_ADVICE}") from None
    except (LookupError, ValueError):
        raise InputError(f"the encoding {quoted(encoding)} is unknown") from None


def _stray(text: str, byte: str | None = None, line: int = 1) -> str:
    """Name the first stray byte, or the first such as `byte`, from `line` on if there is one."""
    pattern = re.compile(byte) if byte else STRAY_BYTE
    rows = list(enumerate(re.split(r"\r\n?|\n", text), 1))
    for number, row in rows[line - 1 :] + rows:
        if found := pattern.search(row):
            return f"line {number}: byte 0x{ord(found[0]) - 0xDC00:02X} is not UTF-8"
    return _stray(text)


def _blame_bytes(text: str, message: str) -> None:
    """Raise the true cause, if the refusal with this message is due to bytes that are not UTF-8."""
    if "\0" in text[:4000]:
        raise InputError("the file is binary, and no format that is read") from None
    if shown := re.search(r"\\u(dc[89a-f][0-9a-f])", message):
        line = re.match(r"line (\d+)", message)
        where = _stray(text, chr(int(shown[1], 16)), int(line[1]) if line else 1)
        raise InputError(f"{where}. {_ADVICE}") from None
    warn(f"{_stray(text)}, which may be the cause. {_ADVICE}")


def _spelling(data: bytes, encoding: str, ids: Iterable[str]) -> str:
    """`encoding`, unless UTF-8, which we write, spells the ids at least as well."""
    letters, fits = set(composed("\n".join(ids))), {}
    for name in _evident(data), encoding:
        with suppress(ValueError, LookupError):
            found = {letter for letter in set(composed(data.decode(name))) if not letter.isascii()}
            fits[name] = len(found & letters) - len(found - letters)
    return max(fits, key=fits.__getitem__, default=encoding)


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def _evident(data: bytes) -> str:
    if declared := _XML_DECLARATION.match(data):
        return declared[1].decode()
    # Every format starts with ASCII, which UTF-16 pads with zero bytes.
    if data[1:4:2] == b"\0\0":
        return "utf-16-le"
    return "utf-16-be" if data[0:4:2] == b"\0\0" else "utf-8"
