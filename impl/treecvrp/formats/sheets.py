"""Rows of text from a workbook or a data frame, so that the rules for tables apply to them."""

from collections.abc import Collection, Iterable, Sequence
from numbers import Number
from typing import Any, Literal, NamedTuple, Protocol

from treecvrp.formats.numerals import Typed
from treecvrp.ids import is_nan, whole_text

Role = Literal["id", "number"]
Rows = Iterable[tuple[int, list[str]]]
"""Each with its number."""
SparseRows = Iterable[tuple[int, dict[int, str]]]
"""By column, since a cell may be 16,000 columns to the right of the rest."""


class Uncomputed(str):
    """The text of a formula that has no value."""


class Doubt(NamedTuple):
    """What to say of a column's cells, if they are ever used."""

    column: int
    message: str
    role: Role | None = None
    """Only if they are used as this."""
    refuses: bool = False


class Sheet(Protocol):
    @property
    def name(self) -> str | None:
        """None for a data frame."""

    def is_empty(self) -> bool: ...

    def top(self, last: int) -> Rows:
        """Where a header may be: the filled rows up to number `last`, and one more."""

    def below(self, header: int, columns: Collection[int]) -> tuple[SparseRows, list[Doubt]]:
        """The rows after that one, and the doubts about these columns."""


Sheets = list[Sheet]


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value
    if value is None or is_nan(value):
        return ""
    if isinstance(value, Number) and not isinstance(value, bool):
        return Typed(whole_text(value) or value)
    return str(value)


class Frame:
    """An index counts as a column if it has a name."""

    name = None

    def __init__(self, frame: Any) -> None:
        named = any(name is not None and name not in frame.columns for name in frame.index.names)
        self._frame = frame.reset_index() if named else frame

    def is_empty(self) -> bool:
        return bool(self._frame.empty)

    def top(self, last: int) -> Rows:
        return [(0, list(map(str, self._frame.columns)))]

    def below(self, header: int, columns: Collection[int]) -> tuple[SparseRows, list[Doubt]]:
        rows: Iterable[Sequence[object]] = self._frame.itertuples(index=False, name=None)
        return enumerate((dict(enumerate(map(cell_text, row))) for row in rows), 1), []
