"""From bytes to text. What a file marks is believed; a code page is never guessed."""

import codecs
import re

from treecvrp.errors import InputError, quoted
from treecvrp.files import Source, read_bytes

_MARKS = {  # UTF-32 first: its little-endian mark starts with UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive; save the table as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save the table as CSV",
    b"\x1f\x8b": "compressed; unpack it first",
}
_XML_DECLARATION = re.compile(rb"""<\?xml[^>]{0,80}encoding=["']([\w.-]+)""")


def read_text(source: Source, encoding: str | None = None) -> str:
    data = read_bytes(source)
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"the file is {what}")
    encoding = _marked(data) or encoding or _evident(data)
    try:
        text = data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"line {line}: byte 0x{data[error.start]:02X} is not {encoding.upper()}. Save the file "
            "as UTF-8, or name an instance's code page with --encoding: cp1252 (Western), "
            "cp1250, cp1251 (Cyrillic), gbk, cp932, cp949..."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"the encoding {quoted(encoding)} is unknown") from None
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def _evident(data: bytes) -> str:
    if declared := _XML_DECLARATION.match(data):
        return declared[1].decode()
    # Every format starts with ASCII, which UTF-16 pads with zero bytes.
    if data[1:4:2] == b"\0\0":
        return "utf-16-le"
    return "utf-16-be" if data[0:4:2] == b"\0\0" else "utf-8"
