"""What counts as the same id, and as no value at all, in every input."""

import re
import unicodedata
from collections.abc import Collection
from decimal import Decimal
from functools import cached_property
from numbers import Rational, Real

_MARKS = {"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "nil", "\\n", "-"}
_WHOLE = re.compile(r"(-?)0*([0-9]{1,15})(?:[.,]0+)?")  # a double holds every integer this long
_POINT_ZERO = re.compile(r"(?<=[0-9])[.,]0+\Z")


def is_nan(value: object) -> bool:
    """Whether this is how numpy or pandas holds an empty cell."""
    return not isinstance(value, str | int) and str(value) in ("nan", "NaN", "<NA>", "NaT")


def is_blank(value: object) -> bool:
    """Whether this is empty, or the word that R, pandas, Excel or a database writes for that."""
    if isinstance(value, str):
        return value.strip().lower() in _MARKS
    return value is None or is_nan(value)


def whole_text(value: object) -> str | None:
    """The digits of a whole float: one empty cell makes pandas turn integer ids into floats."""
    if isinstance(value, Real | Decimal) and not isinstance(value, Rational):
        return _POINT_ZERO.sub("", text) if _WHOLE.fullmatch(text := str(value)) else None
    return None


def composed(name: str) -> str:
    """An accent may be stored with its letter or after it; this is the first form."""
    return unicodedata.normalize("NFC", name)


class Spellings:
    """Gives the id that a name refers to: itself, or else the one id that it is a spelling of."""

    def __init__(self, ids: Collection[str]) -> None:
        self._ids = ids

    def __call__(self, name: str) -> str:
        if name in self._ids or len(like := self._alike.get(_plainest(name), [])) != 1:
            return name
        # "007" is not "7", but beside "7" it leaves open which of the two "7.0" was.
        same = _POINT_ZERO.sub("", composed(name)) == _POINT_ZERO.sub("", composed(like[0]))
        return like[0] if same else name

    @cached_property
    def _alike(self) -> dict[str, list[str]]:
        groups: dict[str, list[str]] = {}
        for name in self._ids:
            groups.setdefault(_plainest(name), []).append(name)
        return groups


def _plainest(name: str) -> str:
    return whole[1] + whole[2] if (whole := _WHOLE.fullmatch(name)) else composed(name)
