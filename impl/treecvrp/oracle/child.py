"""Running someone's program once, within limits, and leaving none of it running."""

import os
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from time import monotonic

from treecvrp.errors import InputError, printable, quoted
from treecvrp.testing.search import Failure

MAX_OUTPUT = 16 * 2**20
"""Bytes, over all the files in the run's folder."""
_POLL_SECONDS = 0.01
_TAIL_BYTES = 2000


def run_child(command: Sequence[str], text: str, folder: Path, timeout: float) -> bytes | Failure:
    """Its standard output, given `text` on standard input. `folder` is empty and ours to fill.

    The streams are files: unlike pipes, they block nobody, whoever neglects or inherits them.
    """
    source, out, err = folder / "stdin", folder / "stdout", folder / "stderr"
    source.write_text(text, encoding="utf-8")
    limit = MAX_OUTPUT + source.stat().st_size
    with source.open("rb") as stdin, out.open("wb") as stdout, err.open("wb") as stderr:
        try:
            child = subprocess.Popen(
                command, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
            )
        except OSError as error:
            raise InputError(f"cannot run {quoted(command[0])}: {error.strerror}") from None
    deadline, status = monotonic() + timeout, None
    try:
        while status is None and monotonic() < deadline and _size(folder) <= limit:
            with suppress(subprocess.TimeoutExpired):
                status = child.wait(_POLL_SECONDS)
    finally:
        _end(child)
    if _size(folder) > limit:
        return Failure("flood", f"it wrote more than {MAX_OUTPUT // 2**20} MiB")
    if status is None:
        return Failure("hang", f"it had not finished after {timeout:g} s{_tail(err)}")
    if status != 0:
        how = f"exited with status {status}" if status > 0 else f"was ended by signal {-status}"
        return Failure("crash", f"it {how}{_tail(err)}")
    return out.read_bytes()


def _end(child: subprocess.Popen[bytes]) -> None:
    """The child leads a process group of its own, which holds whatever it started."""
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):  # macOS, for a group of zombies
            os.killpg(child.pid, signal.SIGKILL)
    child.kill()
    child.wait()


def _size(folder: Path) -> int:
    total = 0
    for path in folder.iterdir():
        with suppress(FileNotFoundError):  # a draft, renamed since it was listed
            total += path.stat().st_size
    return total


def _tail(errors: Path) -> str:
    lines = errors.read_bytes()[-_TAIL_BYTES:].decode(errors="replace").strip().splitlines()
    shown = "".join(f"\n  {printable(line)}" for line in lines)
    return f"; its standard error ends:{shown}" if lines else ""
