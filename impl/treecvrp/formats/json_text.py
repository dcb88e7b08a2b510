"""JSON with exact numbers."""

import json
import sys
from collections import Counter
from decimal import Decimal
from typing import Any

from treecvrp.errors import InputError, quoted
from treecvrp.limits import MAX_DIGITS


def loads(text: str) -> Any:
    try:
        return json.loads(text, parse_float=Decimal, parse_constant=str, object_pairs_hook=_object)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{where}: {error.msg}; this is not valid JSON") from None
    except (ValueError, ArithmeticError):
        raise InputError(
            f"a number has too many digits: the limit is {MAX_DIGITS} on either side of the point"
        ) from None
    except RecursionError:
        limit = f"the limit is about {sys.getrecursionlimit():,} levels"
        raise InputError(f"the JSON is nested too deeply: {limit}") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Parsers disagree on which value of a repeated key counts, so a checker must take neither."""
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        name = members.get("id", members.get("node"))
        where = f"the object of {quoted(name)}" if isinstance(name, str | int) else "one object"
        raise InputError(f"the key {quoted(key)} is repeated in {where}")
    return members


def dumps(document: Any) -> str:
    """One line of ASCII. A Decimal is written as a number, digit for digit."""
    import simplejson

    return simplejson.dumps(document, use_decimal=True, namedtuple_as_object=False)
