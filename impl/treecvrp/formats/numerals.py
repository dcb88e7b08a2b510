"""Numbers as people write them: a decimal point or comma, and marks that group thousands."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from treecvrp.errors import InputError, quoted, warn

_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}
_GAP = re.compile("[ \xa0\u2009\u202f'\u2019]")
_GAPPED = re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:{_GAP.pattern}\d{{3}})+(?:[.,]\d+)?")
_ASK = "pass --decimal comma or --decimal point"


class Typed(str):
    """A number that a workbook or a data frame holds as one. Its point is a decimal point."""


def with_points(
    columns: Sequence[Sequence[str]],
    decimal: str | None,
    place: Callable[[int], str],
    separator: str = ",",
) -> list[list[str]]:
    """These cells with a point as the decimal mark, and no grouping."""
    written = [["" if type(cell) is Typed else cell.strip() for cell in c] for c in columns]
    text = "".join(map("".join, written))
    if _GAP.search(text):
        written = [[_GAP.sub("", x) if _GAPPED.fullmatch(x) else x for x in c] for c in written]
    if decimal is not None:
        written = [[_by_rule(x, decimal, place, i) for i, x in enumerate(c)] for c in written]
    elif _has_decimal_commas(written, text, place, separator):
        written = [[cell.replace(",", ".") for cell in column] for column in written]
    return [
        [x or str(cell.strip()) for x, cell in zip(new, old, strict=True)] if "" in new else new
        for new, old in zip(written, columns, strict=True)
    ]


def _by_rule(cell: str, decimal: str, place: Callable[[int], str], row: int) -> str:
    mark, group = ",." if decimal == "comma" else ".,"
    whole, point, fraction = cell.partition(mark)
    if group in fraction or (group in whole and not _GROUPED[group].fullmatch(whole)):
        raise InputError(f"{place(row)}: {quoted(cell)} is not a number with a decimal {decimal}")
    return whole.replace(group, "") + ("." if point else "") + fraction


def _has_decimal_commas(
    columns: list[list[str]], text: str, place: Callable[[int], str], separator: str
) -> bool:
    # Only where commas separate the cells is a point sure not to group thousands.
    mark = "," if "," in text else "." if separator != "," and "." in text else None
    if mark is None:
        return False
    marked = [(row, c) for column in columns for row, c in enumerate(column) if mark in c]
    row, cell = min(marked)
    if mark == "," and "." in text:
        cause = "has a comma, but the table also has numbers with a point"
    elif not all(_GROUPED[mark].fullmatch(cell) for _, cell in marked):
        return mark == ","
    elif mark == "." and separator != ";":
        warn(f"{place(row)}: the point in {quoted(cell)} is read as a decimal point; {_ASK}")
        return False
    else:
        cause = f"is ambiguous: '{mark}' may mark decimals or thousands"
    raise InputError(f"{place(row)}: {quoted(cell)} {cause}; {_ASK}")


def with_points_leniently(
    columns: Sequence[Sequence[str]],
    decimal: str | None,
    place: Callable[[int], str],
    separator: str = ",",
) -> list[list[str]]:
    """For options and solutions, which need not be written like the instance: 2.5 stays 2.5."""
    if decimal is not None:
        with suppress(InputError):
            return with_points(columns, decimal, place, separator)
    return with_points(columns, None, place, separator)


def option_number(value: object, decimal: str | None, option: str) -> object:
    if not isinstance(value, str):
        return value
    [[number]] = with_points_leniently([[value]], decimal, lambda _: option)
    if "." in value and "." not in number:
        warn(f"with --decimal comma, {option} {value} is read as {number}")
    return number
