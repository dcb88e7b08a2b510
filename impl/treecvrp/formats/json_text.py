"""JSON with exact numbers."""

import json
from decimal import Decimal
from typing import Any

import simplejson

from treecvrp.errors import InputError


def loads(text: str) -> Any:
    try:
        return json.loads(text, parse_float=Decimal, parse_constant=str)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {error.msg}") from None
    except (ValueError, ArithmeticError):
        raise InputError("a number has too many digits") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None


def dumps(document: Any) -> str:
    """One line of ASCII. A Decimal is written as a number, digit for digit."""
    return simplejson.dumps(document, use_decimal=True, namedtuple_as_object=False)
