"""Standard output and error that survive a narrow code page, a closed pipe and a full disk."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

from treecvrp.errors import InputError


class _Sink(io.BufferedIOBase):
    """After a failure the rest goes nowhere. A reader that has left is no reason to fail."""

    def __init__(self, stream: TextIO, essential: bool) -> None:
        self._buffer, self._essential = stream.buffer, essential

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._buffer.fileno()

    def isatty(self) -> bool:
        return self._buffer.isatty()

    def write(self, data: Any) -> int:
        try:
            rest = memoryview(data)
            while rest:  # under `python -u` one write may take only a part
                rest = rest[self._buffer.write(rest) or 0 :]
        except OSError as error:
            self._fail(error)
        return len(data)

    def flush(self) -> None:
        try:
            self._buffer.flush()
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError) -> None:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self.fileno())
        if self._essential and not isinstance(error, BrokenPipeError):
            raise InputError(f"standard output: {error.strerror or error}") from None


@contextmanager
def _sturdy(stream: TextIO | None, essential: bool) -> Iterator[TextIO]:
    if stream is None:  # closed before we started
        with open(os.devnull, "w", errors="backslashreplace") as nowhere:
            yield nowhere
    elif any(stream is own for own in (sys.__stdout__, sys.__stderr__)):
        stream.flush()
        sink: Any = _Sink(stream, essential)
        lines = bool(stream.line_buffering or getattr(stream, "write_through", False))
        text = io.TextIOWrapper(sink, stream.encoding, "backslashreplace", line_buffering=lines)
        try:
            yield text
        finally:
            text.flush()
    else:  # the caller's own
        yield stream


@contextmanager
def sturdy_output() -> Iterator[None]:
    """Raises InputError if what was printed could not be stored."""
    with _sturdy(sys.stdout, True) as stream, redirect_stdout(stream):
        yield


@contextmanager
def sturdy_errors() -> Iterator[None]:
    with _sturdy(sys.stderr, False) as stream, redirect_stderr(stream):
        yield
