"""Reading and atomic writing, with errors that name the file. `-` is standard input."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

from treecvrp.errors import InputError, printable, warn
from treecvrp.limits import MAX_FILE_BYTES

Source = str | os.PathLike[str]

_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


@contextmanager
def blaming(source: Source) -> Iterator[None]:
    """Put the file's name in front of any input or system error."""
    name = "standard input" if source == "-" else printable(os.fspath(source))
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None


def read_bytes(source: Source) -> bytes:
    if source == "-" and sys.stdin is None:
        raise InputError("it is closed")
    with nullcontext(sys.stdin.buffer) if source == "-" else open(source, "rb") as stream:
        known_size = 0 if source == "-" else os.fstat(stream.fileno()).st_size
        chunks: list[bytes] = []
        size = 0  # a pipe's size shows only as it is read
        while max(known_size, size) <= MAX_FILE_BYTES:
            if not (chunk := stream.read(2**24)):
                return b"".join(chunks)
            chunks.append(chunk)
            size += len(chunk)
    raise InputError(f"the file is over the limit of {MAX_FILE_BYTES:,} bytes")


def require_text_name(target: Source) -> None:
    """All that we write is text, which a spreadsheet refuses under a workbook's name."""
    if os.fspath(target).lower().endswith(_WORKBOOKS):
        raise InputError("workbooks are read, not written; a spreadsheet opens a .csv file")


def write_output(target: Source, text: str | Iterable[str]) -> None:
    """To a file, or for `-` to standard output: in UTF-8 in any locale, except at a terminal."""
    chunks = [text] if isinstance(text, str) else text
    if target != "-":
        write_atomically(target, chunks)
    elif sys.stdout.isatty():
        sys.stdout.writelines(_for_terminal(chunks))
    else:
        sys.stdout.buffer.writelines(map(str.encode, chunks))


def _for_terminal(chunks: Iterable[str]) -> Iterator[str]:
    escaped = 0
    for chunk in chunks:
        shown, count = _CONTROL.subn(lambda found: printable(found[0]), chunk)
        escaped += count
        yield shown
    if escaped:
        warn("control characters are shown as escapes; a file or a pipe gets them as they are")


def _is_appended_to(target: Source) -> bool:
    """As in `-o /dev/stdout >> log`."""
    name = os.fspath(target).replace("/stdout", "/fd/1").replace("/stderr", "/fd/2")
    if sys.platform == "win32" or not (
        found := re.fullmatch(r"/(?:dev|proc/self)/fd/(\d{1,6})", name)
    ):
        return False
    import fcntl

    return bool(fcntl.fcntl(int(found[1]), fcntl.F_GETFL) & os.O_APPEND)


def write_atomically(target: Source, text: str | Iterable[str]) -> None:
    """The target has its old content or all of the new, whatever happens."""
    chunks = [text] if isinstance(text, str) else text
    with blaming(target):
        require_text_name(target)
        # A pipe cannot be replaced, and a log that the shell appends to must not be.
        if (os.path.exists(target) and not os.path.isfile(target)) or _is_appended_to(target):
            with open(target, "a", encoding="utf-8", newline="") as stream:
                stream.writelines(_for_terminal(chunks) if stream.isatty() else chunks)
            return
        path = Path(os.path.realpath(target))
        if path.is_symlink():
            raise InputError("it is a loop of symbolic links")
        draft = path.with_name(f".treecvrp-{os.urandom(6).hex()}.tmp")
        try:
            with draft.open("x", encoding="utf-8", newline="") as stream:
                stream.writelines(chunks)
                stream.flush()
                os.fsync(stream.fileno())
            if path.exists():
                draft.chmod(path.stat().st_mode)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
