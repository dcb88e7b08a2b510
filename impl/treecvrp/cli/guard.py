"""Each output needs a place, and not that of an input or another output.

Every command asks before any work.
"""

import errno
import os
import stat
import sys
from collections.abc import Collection, Hashable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from treecvrp.errors import InputError, printable
from treecvrp.files import Source, blaming, require_text_name

Named = tuple[str, Source | None]
"""What a path is for, as in "--junit", and the path if one was given. The str `-` is a stream."""

_STANDARD_OUTPUT = ("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")
_STANDARD_ERROR = ("/dev/stderr", "/dev/fd/2", "/proc/self/fd/2")


def keep_apart(
    reads: Iterable[Named] = (), writes: Iterable[Named] = (), made: Collection[Source] = ()
) -> None:
    """Raise InputError on a clash or a missing place. Standard output and error count as outputs.

    `made` are folders that the command creates, with their parents, if they are missing.
    """
    given = [(what, path) for what, path in reads if path is not None]
    inputs = {
        _stream(sys.stdin) if path == "-" else identity(path): _label(what, path)
        for what, path in given
    }
    inputs.pop(None, None)
    out, err = _stream(sys.stdout), _stream(sys.stderr)
    if err in inputs:  # the message itself would land there
        if out not in inputs:
            print(f"error: standard error would overwrite {inputs[err]}")
        raise SystemExit(2)
    if out in inputs:
        raise InputError(f"standard output would overwrite {inputs[out]}: they are the same file")
    if len(piped := [what for what, path in given if path == "-"]) > 1:
        raise InputError(f"{piped[0]} and {piped[1]} cannot both come from standard input")
    outputs = {err: "standard error", out: "standard output"}
    streamed: dict[Hashable, str] = {}
    for what, path in writes:
        if path is None:
            continue
        if path == "-" or str(path) in _STANDARD_OUTPUT:
            stream = out or "standard output"
            if stream in streamed:
                raise InputError(f"{streamed[stream]} and {what} cannot both go to standard output")
            streamed[stream] = what
        elif str(path) in _STANDARD_ERROR:
            if err and err in streamed:
                raise InputError(f"{streamed[err]} and {what} cannot both go to the same file")
            streamed[err] = what
        elif (file := identity(path)) is not None:
            with blaming(path):
                require_text_name(path)
            label = _label(what, path)
            if file in inputs:
                raise InputError(f"{label} would overwrite {inputs[file]}: they are the same file")
            if file in outputs:
                raise InputError(f"{outputs[file]} and {label} cannot both go to the same file")
            outputs[file] = label
            if path not in made:
                with blaming(path):
                    _require_place(path, made)


def _require_place(target: Source, made: Collection[Source]) -> None:
    """Fail as writing would, without creating anything."""
    path = Path(os.path.realpath(target))
    new = [Path(os.path.realpath(folder)) for folder in made]
    if path.is_dir() or any(folder.is_relative_to(path) for folder in new):
        raise InputError(os.strerror(errno.EISDIR))
    if os.path.exists(target):  # an open descriptor may have outlived its folder
        return
    folder = path.parent
    if any(below.is_relative_to(folder) for below in new):
        folder = next(above for above in path.parents if os.path.lexists(above))
    os.stat(os.path.join(folder, os.curdir))


def identity(path: Source) -> Hashable:
    """Equal for all spellings of a file and links to it, existing or not. None for a device."""
    with suppress(OSError, ValueError):
        return _of(os.stat(path))
    with suppress(OSError, ValueError):
        known, missing = os.path.realpath(path), []  # as `write_atomically` resolves it
        while not os.path.exists(known) and os.path.basename(known):
            known, name = os.path.split(known)
            missing.append(name.casefold() if sys.platform in ("darwin", "win32") else name)
        found = _of(os.stat(known))
        return (found, *missing) if missing else found
    return None


def _of(status: os.stat_result) -> Hashable:
    # A terminal, a socket or /dev/null holds nothing that could be lost.
    if stat.S_ISCHR(status.st_mode) or stat.S_ISSOCK(status.st_mode):
        return None
    return status.st_dev, status.st_ino


def _stream(stream: IO[Any] | None) -> Hashable:
    """The file that a standard stream is redirected to or from, if any."""
    with suppress(OSError, ValueError):
        if stream and stat.S_ISREG((status := os.fstat(stream.fileno())).st_mode):
            return _of(status)
    return None


def _label(what: str, path: Source) -> str:
    return f"{what} ({'standard input' if path == '-' else printable(os.fspath(path))})"
