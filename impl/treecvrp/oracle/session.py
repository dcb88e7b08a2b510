"""A program that stays alive: a line in, a line out, within the limits of a single run."""

import os
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from threading import Condition, Thread
from time import monotonic
from typing import IO

from treecvrp.errors import quoted
from treecvrp.oracle import child
from treecvrp.oracle.child import Reply
from treecvrp.testing.judging import Failure

_SHOWN_BYTES = 1000
_DRAIN_SECONDS = 1
_IDLE_SECONDS = 1
"""A program that only waits for input leaves within this time of its end."""


class Session:
    """Threads serve the pipes, so that a program which neglects one cannot block us.

    After a failure the program is ended, and the next question starts it again.
    """

    def __init__(self, command: Sequence[str], folder: Path, timeout: float, grace: float) -> None:
        self._command, self._folder, self._timeout, self._grace = command, folder, timeout, grace
        self._errors = folder / "stderr"
        self._running: _Running | None = None
        self.parting: list[str] = []
        """Once closed, what it did wrong when no answer was due."""

    def ask(self, text: str) -> Reply:
        """`text` is one line, with its newline."""
        if self._running is None:
            self._errors.unlink(missing_ok=True)
            with self._errors.open("ab") as stderr:  # appending, so that we may empty it
                self._running = _Running(self._command, stderr)
        running, limit = self._running, child.output_limit(text)
        running.send(text, limit)
        deadline, status, hung, idle = monotonic() + self._timeout, None, False, False
        while not running.has_line(child.POLL_SECONDS) and self._written(running) <= limit:
            status, hung = running.process.poll(), monotonic() >= deadline
            if status is not None or hung:
                # Silence must not pass for slowness, which on a large tree is only a note.
                idle = status is None and running.leave(_IDLE_SECONDS) is not None
                running.end()  # what it wrote last may still be in the pipe
                break
        flooded = self._written(running) > limit
        output, errors = running.take(), child.head(self._errors, limit)
        os.truncate(self._errors, 0)
        failure = None
        if flooded:
            failure = child.flood(text)
        elif status is not None and (status != 0 or not output.strip()):
            message = f"it {child.ending(status)} while an answer was due{child.tail(errors)}"
            failure = Failure("crash", message)
        elif idle and not output.strip():
            message = (
                f"it gave no answer in {self._timeout:g} s, and exited without one when its input "
                f"was closed{child.tail(errors)}"
            )
            failure = Failure("crash", message)
        elif status is None and hung:
            message = (
                f"it had not printed a whole line after {self._timeout:g} s; it must answer and "
                f"flush without waiting for the end of its input{child.tail(errors)}"
            )
            failure = Failure("hang", message)
        if failure is not None or status is not None:
            running.end()
            self._running = None
        return Reply(output, errors, failure)

    def close(self) -> None:
        """End its input, give it `grace` seconds to leave, and end it."""
        running, self._running = self._running, None
        if running is None:
            return
        try:
            status = running.leave(self._grace)
        finally:
            running.end()
        if extra := running.take().strip():
            text = quoted(extra[:_SHOWN_BYTES].decode(errors="replace"))
            self.parting.append(f"after its last answer it printed {text} on standard output")
        if status:
            self.parting.append(f"after its last answer it {child.ending(status)}")

    def _written(self, running: "_Running") -> int:
        return len(running.output) + child.size_of(self._folder)


class _Running:
    def __init__(self, command: Sequence[str], stderr: IO[bytes]) -> None:
        self.process = child.start(command, subprocess.PIPE, subprocess.PIPE, stderr)
        self.lines: SimpleQueue[bytes | None] = SimpleQueue()
        self.output, self._limit, self._ended = bytearray(), child.MAX_OUTPUT, False
        self._changed = Condition()
        self._reader = Thread(target=self._read, daemon=True)
        self._reader.start()
        Thread(target=self._write, daemon=True).start()

    def send(self, text: str, limit: int) -> None:
        with self._changed:
            self._limit = limit
            self._changed.notify_all()
        self.lines.put(text.encode())

    def has_line(self, patience: float) -> bool:
        """Blank lines do not count."""
        with self._changed:
            return self._changed.wait_for(self._has_line, patience)

    def _has_line(self) -> bool:
        last = self.output.rfind(b"\n")
        return last > 0 and not self.output[:last].isspace()

    def take(self) -> bytes:
        """All that it has printed: a second line makes the answer malformed, as in a single run."""
        with self._changed:
            output, self.output = bytes(self.output), bytearray()
            return output

    def leave(self, patience: float) -> int | None:
        """End its input. The result is its exit status, if it exits in time."""
        self.lines.put(None)
        try:
            return self.process.wait(patience)
        except subprocess.TimeoutExpired:
            return None

    def end(self) -> None:
        if not self._ended:
            child.end(self.process)
            with self._changed:
                self._ended = True
                self._changed.notify_all()
            self._reader.join(_DRAIN_SECONDS)  # a process that left the group may hold the pipe

    def _read(self) -> None:
        assert self.process.stdout is not None
        with self.process.stdout as stream:
            while chunk := os.read(stream.fileno(), 2**20):
                with self._changed:
                    self.output += chunk
                    self._changed.notify_all()
                    while len(self.output) > self._limit:
                        if self._ended:
                            return
                        self._changed.wait()

    def _write(self) -> None:
        assert self.process.stdin is not None
        with suppress(OSError), self.process.stdin as stream:  # it may be gone, as `ask` will see
            while (line := self.lines.get()) is not None:
                stream.write(line)
                stream.flush()
