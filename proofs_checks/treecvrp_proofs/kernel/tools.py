"""Coq's programs, run in one folder and out of reach of the user's settings."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from treecvrp.errors import InputError

Project = dict[str, str]
"""The text of each .v file, by its path."""

LIBRARY = "TreeCVRP"
SECONDS = 1800.0
"""For one run of one program."""

TESTED = ("8.16.1", "8.20.1", "9.2")
"""The versions on which the whole tier has passed."""

_INSTALL = "install Coq or Rocq, which on Debian is `apt-get install coq`"
_IN_ROCQ = {"coqc": "compile", "coqdep": "dep", "coqchk": "check"}
"""Rocq, as Coq is called from version 9, may have one program with these commands instead."""


class CoqFailure(Exception):
    """A program failed or ran out of time. The message is what it said."""


class Coq:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._commands = _find_commands()
        # COQPATH and the XDG folders add libraries, and COQLIB replaces the standard one.
        kept = {k: v for k, v in os.environ.items() if not k.startswith(("COQ", "ROCQ", "XDG_"))}
        self._environment = kept | dict.fromkeys(("HOME", "XDG_DATA_DIRS"), str(folder))
        try:
            release = re.search(r"version (\d\S*)", self._run("coqc", "--version"))
        except CoqFailure:
            release = None
        if not release:
            raise InputError(f"{self._commands['coqc'][0]} does not tell its version: {_INSTALL}")
        self.version = release[1]

    def _run(self, program: str, *arguments: str) -> str:
        try:
            done = subprocess.run(
                [*self._commands[program], *arguments],
                cwd=self.folder,
                env=self._environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
                timeout=SECONDS,
            )
        except subprocess.TimeoutExpired:
            raise CoqFailure(f"{program} ran out of time after {SECONDS:g} s") from None
        except OSError as error:
            raise CoqFailure(f"{program} did not start: {error.strerror}") from None
        if done.returncode:
            raise CoqFailure(done.stdout.strip() or f"{program} exited with {done.returncode}")
        return done.stdout

    def dependencies(self, files: list[str]) -> dict[str, set[str]]:
        """For each file, those of the others that it requires."""
        printed = self._run("coqdep", "-Q", ".", LIBRARY, *files)
        needs: dict[str, set[str]] = {file: set() for file in files}
        for file, required in re.findall(r"^(?:\./)?(\S+\.v)o .*?: (.*)$", printed, re.MULTILINE):
            needs[file] = set(re.findall(r"(?:\./)?(\S+\.v)o\b", required)) & set(files)
        return needs

    def compile(self, file: str, text: str) -> None:
        (self.folder / file).write_text(text, encoding="utf-8")
        self._run("coqc", "-q", "-noglob", "-Q", ".", LIBRARY, file)
        if not (self.folder / f"{file}o").is_file():
            raise CoqFailure("coqc wrote no compiled file")

    def recheck(self, file: str) -> str:
        """What coqchk says that the file, with all that it loads, relies on."""
        return self._run("coqchk", "-silent", "-o", "-Q", ".", LIBRARY, module_of(file))


def _find_commands() -> dict[str, list[str]]:
    """All three come from one installation, since compiled files differ between versions."""
    if not shutil.which("coqc") and (rocq := shutil.which("rocq")):
        return {program: [os.path.abspath(rocq), word] for program, word in _IN_ROCQ.items()}
    commands = {}
    for program in _IN_ROCQ:
        if not (path := shutil.which(program)):
            raise InputError(f"the kernel tier needs {program}: {_INSTALL}")
        commands[program] = [os.path.abspath(path)]
    return commands


def module_of(file: str) -> str:
    return f"{LIBRARY}.{file.removesuffix('.v').replace('/', '.')}"
