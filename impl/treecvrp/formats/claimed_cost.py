"""The cost that a file of routes claims, among whatever else its solver printed."""

import re
from bisect import bisect

from treecvrp.decimals import Number, exact
from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.numerals import with_points_leniently
from treecvrp.limits import MAX_RESULT_DIGITS

_NUMBER = r"[+-]?[\d.,]*\d\.?(?:e[+-]?\d+)?"
_WORDS = "cost|objective|obj|distance|length"
COST = re.compile(
    r"(?i)[#*\s]{0,9}((?:(?:total|best|final|optimal|overall|solution|travel|tour)[ _]?){0,3}"
    rf"({_WORDS})(?:[ _](?:value|found|of all routes|of (?:the )?solution))?)"
    rf"(?: is)?[\s:=]+({_NUMBER})"
)
_MENTION = re.compile(rf"(?i)(?:{_WORDS}).{{0,80}}\d")
_VAGUE = re.compile(r"(?i)\b(?:total|value|best|solution|optimum|result|score|found|z)\W*\d")
_RECORD = re.compile("(?i)best|optimal")
"""Beside another cost, this may be the best that anyone knows."""
_HEADING_LINES = 10
"""A cost that is further above the routes is a log's, and may be for an earlier solution."""


def claimed_cost(
    lines: dict[int, str], routes: list[int], dimacs: bool, decimal: str | None
) -> tuple[int, Number] | None:
    """Its line and value, from the lines that are not `routes`. Warns if there is doubt.

    Only DIMACS's format has a bare number for the cost, straight after the routes.
    """
    end = routes[-1] if routes else 0
    above = [n for n in lines if routes and n < routes[0]]
    near = list(lines)[max(len(above) - _HEADING_LINES, 0) :]
    claims = {n: claim for n in near if (claim := COST.fullmatch(lines[n]))}
    # A wording that is used between the routes is for one route.
    partial = {c[1].lower() for n, c in claims.items() if 0 < bisect(routes, n) < len(routes)}
    whole = {n: claim for n, claim in claims.items() if claim[1].lower() not in partial}
    whole = {n: claim for n, claim in whole.items() if n > end} or whole
    whole = {n: claim for n, claim in whole.items() if not _RECORD.search(claim[1])} or whole
    whole = {n: claim for n, claim in whole.items() if claim[2].lower() == "cost"} or whole
    stated = {n: claim[3] for n, claim in whole.items()}
    doubtful = [n for n, line in lines.items() if _MENTION.search(line)]
    bare = [n for n, line in lines.items() if re.fullmatch(_NUMBER, line, re.IGNORECASE)]
    following = next((n for n in lines if n > end), 0)
    if dimacs and following in bare and max([0, *doubtful]) < end:
        # After a cost that heads the routes, the number may as well be the time.
        stated = {n: text for n, text in stated.items() if n in above[-1:]}
        stated[following] = lines[following]
    values = {n: _value(text, decimal) for n, text in stated.items()}
    if len(set(values.values())) == 1:
        at, value = values.popitem()
        if value is not None:
            return at, value
    vague = [n for n, line in lines.items() if _VAGUE.search(line)]
    if unclear := list(stated) or doubtful or vague or bare:
        at = unclear[-1]
        cause = "differs from an earlier one" if len(stated) > 1 else "is not understood"
        warn(f"line {at}: {quoted(lines[at])}, as a claimed cost, {cause}; no cost is compared")
    return None


def _value(text: str, decimal: str | None) -> Number | None:
    try:
        if "," in text:
            [[text]] = with_points_leniently([[text]], decimal, str)
        return exact(text, "cost", MAX_RESULT_DIGITS)
    except InputError:
        return None
