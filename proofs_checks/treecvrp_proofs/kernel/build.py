"""Compiling a project: each file once those that it requires are done, and as much as can be."""

import os
import re
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from treecvrp.schedules.run import Progress
from treecvrp_proofs.kernel.statements import REQUIRE
from treecvrp_proofs.kernel.tools import LIBRARY, Coq, CoqFailure, Project, module_of

_DECLARED = re.compile(
    r"^\s*(?:Lemma|Theorem|Corollary|Example|Definition|Fixpoint|Ltac)\s+([\w']+)", re.MULTILINE
)


class Fault(NamedTuple):
    """A file that did not compile."""

    file: str
    line: int | None
    message: str
    lemma: str = ""
    lemma_text: str = ""
    """Of the lemma around the line, up to that line."""

    @property
    def place(self) -> str:
        line = f", line {self.line}" if self.line else ""
        return self.file + line + (f", in {self.lemma}" if self.lemma else "")


class Block(NamedTuple):
    """The lines of a file that serve one statement alone, and that the file can do without."""

    statement: str
    lines: range
    proof: str


Blocks = dict[str, list[Block]]
"""By file."""


class _Compiled(NamedTuple):
    faults: list[Fault]
    lost: dict[str, str]
    is_built: bool


class Build:
    """`faults` has what failed, and `lost` says why a statement's block was left out.

    A file with blocks is compiled without those that fail. Any other is built whole or not at all.
    """

    def __init__(self, coq: Coq, project: Project, blocks: Blocks, progress: Progress) -> None:
        self._coq, self._project, self._blocks = coq, project, blocks
        self._compiled: dict[str, _Compiled] = {}
        self._unbuilt: dict[str, Fault] = {}
        for file, text in project.items():
            (coq.folder / file).parent.mkdir(parents=True, exist_ok=True)
            (coq.folder / file).write_text(text, encoding="utf-8")
        self._needs = coq.dependencies(sorted(project))
        self._compile_all(progress)
        # By name, since the order in which files finish differs from run to run.
        compiled = [self._compiled[file] for file in sorted(self._compiled)]
        self.faults = [fault for each in compiled for fault in each.faults]
        self.lost = {name: why for each in compiled[::-1] for name, why in each.lost.items()}

    def _compile_all(self, progress: Progress) -> None:
        order = TopologicalSorter(self._needs)
        try:
            order.prepare()
        except CycleError as error:
            raise CoqFailure(
                "these files require each other: " + ", ".join(error.args[1])
            ) from None
        running: dict[Future[_Compiled], str] = {}
        pool = ThreadPoolExecutor(os.cpu_count())
        try:
            while order.is_active():
                for file in order.get_ready():
                    broken = sorted(self._needs[file] & self._unbuilt.keys())
                    if broken and file not in self._blocks:
                        self._unbuilt[file] = self._unbuilt[broken[0]]
                        order.done(file)
                    else:
                        running[pool.submit(self._compile_blocks, file, *self._usable(file))] = file
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    file = running.pop(future)
                    self._compiled[file] = future.result()
                    if not self._compiled[file].is_built:
                        self._unbuilt[file] = self._compiled[file].faults[-1]
                    order.done(file)
                    progress(len(self._compiled), len(self._project))
        finally:
            pool.shutdown(cancel_futures=True)

    def _usable(self, file: str) -> tuple[str, dict[str, str]]:
        """The text less its unbuilt imports, and the blocks that are known to fail already."""
        if file not in self._blocks:
            return self._project[file], {}
        lost, missing = dict[str, str](), self._missing_lemmas(file)
        for block in self._blocks[file]:  # this only saves runs of Coq
            for word in re.findall(r"[\w']+", block.proof):
                if word in missing:
                    lost[block.statement] = f"it requires {missing[word].file}, which is broken"
        for needed in sorted(self._needs[file] & self._compiled.keys()):
            lost = self._compiled[needed].lost | lost
        return REQUIRE.sub(self._without_unbuilt, self._project[file]), lost

    def _compile_blocks(self, file: str, text: str, lost: dict[str, str]) -> _Compiled:
        blocks, lines, faults = self._blocks.get(file, []), text.split("\n"), list[Fault]()
        while True:
            left_out = {n for block in blocks if block.statement in lost for n in block.lines}
            kept = ["" if n in left_out else line for n, line in enumerate(lines, 1)]
            if not (fault := self._compile(file, "\n".join(kept))):
                return _Compiled(faults, lost, True)
            left = [block for block in blocks if block.statement not in lost]
            culprits = [block for block in left if fault.line in block.lines]
            # With an import missing, a block's failure is no news.
            if not culprits or text == self._project[file]:
                faults.append(fault)
            reason = f"{file} does not compile at line {fault.line or 1}"
            lost |= {block.statement: reason for block in culprits or left}
            if not culprits:
                return _Compiled(faults, lost, False)

    def _compile(self, file: str, text: str) -> Fault | None:
        try:
            self._coq.compile(file, text)
        except CoqFailure as failure:
            error = re.search(r"line (\d+), characters [-\d]+:\nError:(.*)", str(failure), re.S)
            if not error:
                return Fault(file, None, str(failure))
            before = "\n".join(text.split("\n")[: int(error[1])])
            lemmas = [(found[1], before[found.start() :]) for found in _DECLARED.finditer(before)]
            return Fault(file, int(error[1]), error[2], *(lemmas[-1] if lemmas else ()))
        return None

    def _without_unbuilt(self, sentence: re.Match[str]) -> str:
        """An import in which each unbuilt module gives way to the built ones that it requires."""

        def instead(file: str) -> list[str]:
            if file not in self._unbuilt:
                return [module_of(file).removeprefix(f"{LIBRARY}.")]
            return list(dict.fromkeys(m for n in sorted(self._needs[file]) for m in instead(n)))

        modules: list[str] = []
        for name in sentence[2].split():
            unbuilt = [file for file in self._unbuilt if module_of(file) == f"{LIBRARY}.{name}"]
            modules += instead(unbuilt[0]) if unbuilt else [name]
        if modules == sentence[2].split():
            return sentence[0]
        kept = f"{sentence[1]} {' '.join(modules)}.".replace("\n", " ") if modules else ""
        return kept + "\n" * sentence[0].count("\n")

    def _missing_lemmas(self, user: str) -> dict[str, Fault]:
        """Of the names in the files that `user` loads, those that only unbuilt files declare."""
        loaded, missing, present = sorted(self._needs[user]), dict[str, Fault](), set[str]()
        for file in loaded:
            loaded += sorted(self._needs[file].difference(loaded))
            declared = _DECLARED.findall(self._project[file])
            if file in self._unbuilt:
                missing |= dict.fromkeys(declared, self._unbuilt[file])
            else:
                present.update(declared)
        return {name: fault for name, fault in missing.items() if name not in present}
