"""Workbooks and data frames as rows of text, so that the rules for tables apply to them."""

import io
import warnings
from collections.abc import Iterator, Sequence
from numbers import Number
from typing import Any, NamedTuple

from treecvrp.errors import InputError, printable
from treecvrp.formats.numerals import Typed
from treecvrp.formats.options import library
from treecvrp.ids import is_nan, whole_text
from treecvrp.limits import MAX_FILE_BYTES


class Sheet(NamedTuple):
    name: str | None
    """None for a data frame."""
    rows: list[list[str]]


Sheets = list[Sheet]


def _cell(value: object) -> str:
    if isinstance(value, str):
        return value
    if value is None or is_nan(value):
        return ""
    if isinstance(value, Number) and not isinstance(value, bool):
        return Typed(whole_text(value) or value)
    return str(value)


def _cells(values: Sequence[object]) -> list[str]:
    """Up to the last that is filled: a formatted row reaches to the edge of the sheet."""
    end = len(values)
    while end and values[end - 1] is None:
        end -= 1
    return list(map(_cell, values[:end]))


def frame_sheets(frame: Any) -> Sheets:
    """An index counts as a column if it has a name."""
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    rows = map(_cells, frame.itertuples(index=False, name=None))
    return [Sheet(None, [list(map(str, frame.columns)), *rows])]


def workbook_sheets(data: bytes) -> Sheets:
    """The visible sheets first."""
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
        if not any(member.filename == "xl/workbook.xml" for member in members):
            raise InputError(
                "the file is a zip archive, or a workbook other than .xlsx; "
                "unpack it, or save the table as CSV or .xlsx"
            )
        if sum(member.file_size for member in members) > MAX_FILE_BYTES:
            raise InputError(f"unpacked, the file is over the limit of {MAX_FILE_BYTES:,} bytes")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return list(_sheets(data))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        cause = printable(str(error)[:200])
        raise InputError(f"the workbook is damaged ({cause}); save the table as CSV") from None


def _sheets(data: bytes) -> Iterator[Sheet]:
    values, formulas = (
        library("openpyxl").load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)
        for data_only in (True, False)
    )
    for sheet in sorted(values.worksheets, key=lambda sheet: sheet.sheet_state != "visible"):
        source = formulas[sheet.title]
        sheet.reset_dimensions()  # some writers state them wrongly
        source.reset_dimensions()
        # A formula that was never computed must not pass for an empty cell. One that gave "" may.
        rows = (
            [
                text if cell.value is None and cell.data_type != "str" else cell.value
                for cell, text in row
            ]
            for row in map(zip, sheet.iter_rows(), source.iter_rows(values_only=True))
        )
        yield Sheet(sheet.title, list(map(_cells, rows)))
