"""The two ways in which a call can fail, warnings, and safe quoting of users' text."""

import logging

from treecvrp_spec.gate import InputError as InputError


class ContractViolation(AssertionError):
    """One of our own contracts failed: a bug in treecvrp, or a hole in the paper."""


def warn(message: str) -> None:
    """On standard error, unless the application has set up logging."""
    logging.getLogger("treecvrp").warning("warning: %s", printable(message))


def printable(text: str) -> str:
    """Escape what a terminal would act on instead of show."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted(value: object) -> str:
    """A user's value, cut short, for a message."""
    text = str(value)
    return "'" + printable(text if len(text) <= 60 else text[:57] + "...") + "'"
