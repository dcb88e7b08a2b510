"""Whether a spreadsheet's number format, such as `000` or `0%`, shows what a cell holds."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

_PIECE = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)|.', re.DOTALL)
_UNSEEN = re.compile(r"(?i)[_*].|\[(?:black|blue|cyan|green|magenta|red|white|yellow|color|\$-).*")
_LITERAL = re.compile(r'(?s)["\\].+|\[\$.*|[^#0?.,%/@Ee\[]')
_DIGITS = re.compile(r"((?:[#0?,]*[#0?])?)(?:\.([#0?]*))?")
GENERAL_WIDTH = 11
"""With no format, a cell shows this many characters of a number."""


class _Section(NamedTuple):
    pattern: str
    words: str
    """What is shown around the value, such as a unit."""


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[_Section]:
    """For a positive number, a negative one, zero and text."""
    sections = [_Section("", "")]
    for piece in _PIECE.findall(code):
        pattern, words = sections[-1]
        if piece == ";":
            sections.append(_Section("", ""))
        elif _UNSEEN.fullmatch(piece):
            continue
        elif _LITERAL.fullmatch(piece):
            shown = piece.partition("-")[0] if piece.startswith("[") else piece.strip('"\\ ')
            sections[-1] = _Section(pattern, words + shown)
        else:
            sections[-1] = _Section(pattern + piece.lower(), words)
    return sections


def _parts(number: str) -> tuple[str, str]:
    whole, _, fraction = format(Decimal(number), "f").lstrip("-").partition(".")
    return whole, fraction.rstrip("0")


def _section_for(code: str, number: str) -> _Section:
    sections, value = _sections(code), Decimal(number)
    if value == 0 and len(sections) > 2 and "@" not in sections[2].pattern:
        return sections[2]
    if value < 0 and len(sections) > 1 and "@" not in sections[1].pattern:
        pattern, words = sections[1]  # which must write the sign itself
        return _Section(pattern, words[1:] if words.startswith("-") else "no sign" + words)
    return sections[0]


def shows_value(code: str, number: str) -> bool:
    """Whether the reader sees this number, with or without a unit. In doubt, no."""
    (pattern, words), (whole, fraction) = _section_for(code, number), _parts(number)
    if whole == "0" and not fraction:  # a dash or a blank says as much
        return not re.search("[1-9]", words)
    if any(map(str.isdigit, words)):
        return False
    if pattern in ("general", "@"):
        return len(f"{whole}.{fraction}".rstrip(".")) <= GENERAL_WIDTH
    digits = _DIGITS.fullmatch(pattern)
    return bool(pattern and digits and len(fraction) <= len(digits[2] or ""))


def shows_digits(code: str, number: str) -> bool:
    """Whether the reader sees just these characters, as matters for an id."""
    (pattern, words), (whole, fraction) = _section_for(code, number), _parts(number)
    if words or "e" in number or not shows_value(code, number):
        return False
    if not (digits := _DIGITS.fullmatch(pattern)):
        return pattern in ("general", "@")
    return (
        digits[1].count("0") <= len(whole)
        and (digits[2] or "").count("0") <= len(fraction)
        and ("," not in pattern or len(whole) <= 3)
    )


def shows_text(code: str) -> bool:
    sections = _sections(code)
    own = sections[3:4] or [section for section in sections if "@" in section.pattern]
    return not own or own[0] in (("@", ""), ("general", ""))
