"""Running someone's program within limits, and leaving none of it running."""

import os
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from time import monotonic
from typing import IO, NamedTuple

from treecvrp.errors import InputError, printable, quoted
from treecvrp.testing.judging import Failure

MAX_OUTPUT = 16 * 2**20
"""Bytes for one instance, over all streams and the files in the run's folder."""
OUTPUT_PER_INPUT = 16
"""Further bytes allowed for each byte of the instance."""
POLL_SECONDS = 0.01
_TAIL_BYTES = 2000


class Reply(NamedTuple):
    """What the program wrote for one instance. With a failure, the output is no answer."""

    output: bytes
    errors: bytes
    failure: Failure | None = None


def run_child(command: Sequence[str], text: str, folder: Path, timeout: float) -> Reply:
    """One run, with `text` on standard input. `folder` is empty and ours to fill.

    The streams are files: unlike pipes, they block nobody, whoever neglects or inherits them.
    """
    source, out, err = folder / "stdin", folder / "stdout", folder / "stderr"
    source.write_text(text, encoding="utf-8")
    limit = output_limit(text) + source.stat().st_size
    with source.open("rb") as stdin, out.open("wb") as stdout, err.open("wb") as stderr:
        child = start(command, stdin, stdout, stderr)
    deadline, status = monotonic() + timeout, None
    try:
        while status is None and monotonic() < deadline and size_of(folder) <= limit:
            with suppress(subprocess.TimeoutExpired):
                status = child.wait(POLL_SECONDS)
    finally:
        end(child)
    output, errors = head(out, limit), head(err, limit)
    if size_of(folder) > limit:
        return Reply(output, errors, flood(text))
    if status is None:
        message = f"it had not finished after {timeout:g} s{tail(errors)}"
        return Reply(output, errors, Failure("hang", message))
    if status != 0:
        return Reply(output, errors, Failure("crash", f"it {ending(status)}{tail(errors)}"))
    return Reply(output, errors)


def start(
    command: Sequence[str], stdin: IO[bytes] | int, stdout: IO[bytes] | int, stderr: IO[bytes]
) -> subprocess.Popen[bytes]:
    try:
        return subprocess.Popen(
            command, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
        )
    except OSError as error:
        raise InputError(f"cannot run {quoted(command[0])}: {error.strerror}") from None


def end(child: subprocess.Popen[bytes]) -> None:
    """The child leads a process group of its own, which holds whatever it started."""
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):  # macOS, for a group of zombies
            os.killpg(child.pid, signal.SIGKILL)
    child.kill()
    child.wait()


def output_limit(text: str) -> int:
    return MAX_OUTPUT + OUTPUT_PER_INPUT * len(text)


def flood(text: str) -> Failure:
    return Failure("flood", f"it wrote more than {output_limit(text) // 2**20} MiB")


def ending(status: int) -> str:
    return f"exited with status {status}" if status >= 0 else f"was ended by signal {-status}"


def size_of(folder: Path) -> int:
    total = 0
    for path in folder.iterdir():
        with suppress(FileNotFoundError):  # a draft, renamed since it was listed
            total += path.stat().st_size
    return total


def head(path: Path, limit: int) -> bytes:
    with path.open("rb") as stream:
        return stream.read(min(limit, os.fstat(stream.fileno()).st_size))


def tail(errors: bytes) -> str:
    lines = errors[-_TAIL_BYTES:].decode(errors="replace").strip().splitlines()
    shown = "".join(f"\n  {printable(line)}" for line in lines)
    return f"; its standard error ends:{shown}" if lines else ""
