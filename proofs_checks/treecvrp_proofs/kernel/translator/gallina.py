"""Pieces of Gallina text."""

import textwrap
from collections.abc import Iterable

_WIDTH = 100


def variable(number: int) -> str:
    return f"v{number}" if number else "yielded"


def variables(numbers: Iterable[int]) -> list[str]:
    return [variable(number) for number in sorted(numbers)]


def listed(terms: Iterable[str]) -> str:
    return f"[{'; '.join(terms)}]"


def tupled(terms: list[str]) -> str:
    return terms[0] if len(terms) == 1 else f"({', '.join(terms)})" if terms else "tt"


def pattern(names: list[str]) -> str:
    return f"'{tupled(names)}" if len(names) > 1 else names[0] if names else "_"


def product(size: int) -> str:
    return "val" if size == 1 else f"({' * '.join(['val'] * size)})" if size else "unit"


def indented(lines: list[str]) -> list[str]:
    return ["  " + line for line in lines]


def conditional(test: str, yes: list[str], no: list[str]) -> list[str]:
    return [f"if {test} then", *indented(yes), "else", *indented(no)]


def enclosed(before: str, lines: list[str], after: str) -> list[str]:
    return [f"{before}(", *indented(lines[:-1]), f"  {lines[-1]}){after}"]


def literal(value: object) -> str | None:
    """The value of an immutable constant, if it is modelled."""
    if value is None:
        return "VNone"
    if type(value) is bool:
        return f"(VBool {str(value).lower()})"
    if type(value) is int:
        return f"(VInt {value})" if value >= 0 else f"(VInt ({value}))"
    if type(value) is str and value.isascii() and value.isprintable() and '"' not in value:
        return f'(VStr "{value}")'
    if type(value) is tuple:
        items = [literal(item) for item in value]
        return None if None in items else f"(VTuple {listed(map(str, items))})"
    return None


def definition(name: str, binders: list[str], result: str, body: list[str]) -> str:
    head = " ".join([f"Definition {name}", *binders, f": option {result} :="])
    return "\n".join(map(_wrapped, [head, *indented(body)])) + ".\n"


def values(names: list[str]) -> list[str]:
    """The binder of some values, if there are any."""
    return [f"({' '.join(names)} : val)"] if names else []


def _wrapped(line: str) -> str:
    if '"' in line:  # a break within a string would change it
        return line
    margin = " " * (len(line) - len(line.lstrip()) + 4)
    return textwrap.fill(
        line, _WIDTH - 1, subsequent_indent=margin, break_long_words=False, break_on_hyphens=False
    )
