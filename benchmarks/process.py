"""Timing whole processes. Needs a Unix."""

import os
import subprocess
import sys
from typing import NamedTuple


class Usage(NamedTuple):
    seconds: float
    """CPU time, user and system: it suffers less from a busy machine than the clock does."""
    peak_bytes: int


def python(*arguments: object) -> Usage:
    """Run Python to its end. Its peak counts ours at the start, so call this while still small."""
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    unit = 1 if sys.platform == "darwin" else 1024
    return Usage(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit)


def solve(*arguments: object) -> Usage:
    """`treecvrp solve`, which exits with 0 only if the checker has accepted its answer."""
    return python("-m", "treecvrp", "solve", *arguments)
