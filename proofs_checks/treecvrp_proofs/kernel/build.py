"""Compiling a project: each file once those that it requires are done, and as much as can be."""

import os
import re
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from treecvrp.schedules.run import Progress
from treecvrp_proofs.kernel.statements import REQUIRE, STATEMENTS, Statement
from treecvrp_proofs.kernel.tools import LIBRARY, Coq, CoqFailure, module_of

Project = dict[str, str]
"""The text of each .v file, by its path."""

_DEFINITIONS = "Definitions.v"
_REVERT_BINDERS = "repeat match goal with binder : _ |- _ => revert binder end"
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


class Build:
    """`faults` has the files that failed, and `lost` says why a statement was not compiled."""

    def __init__(
        self, coq: Coq, project: Project, statements: list[Statement], progress: Progress
    ) -> None:
        self._coq, self._project, self._statements = coq, project, statements
        self.faults: list[Fault] = []
        self.lost: dict[str, str] = {}
        self._unbuilt: dict[str, Fault] = {}
        for file, text in project.items():
            (coq.folder / file).parent.mkdir(parents=True, exist_ok=True)
            (coq.folder / file).write_text(text, encoding="utf-8")
        self._needs = coq.dependencies(sorted(project))
        self._compile_proofs(progress)
        self._compile_statements()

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

    def _compile_proofs(self, progress: Progress) -> None:
        order = TopologicalSorter(self._needs)
        try:
            order.prepare()
        except CycleError as error:
            raise CoqFailure(
                "these files require each other: " + ", ".join(error.args[1])
            ) from None
        running: dict[Future[Fault | None], str] = {}
        finished = 0
        pool = ThreadPoolExecutor(os.cpu_count())
        try:
            while order.is_active():
                for file in order.get_ready():
                    if broken := sorted(self._needs[file] & self._unbuilt.keys()):
                        self._unbuilt[file] = self._unbuilt[broken[0]]
                    if broken or file == STATEMENTS:
                        order.done(file)
                    else:
                        running[pool.submit(self._compile, file, self._project[file])] = file
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    file = running.pop(future)
                    if fault := future.result():
                        self._unbuilt[file] = fault
                        self.faults.append(fault)
                    order.done(file)
                    progress(finished := finished + 1, len(self._project))
        finally:
            pool.shutdown(cancel_futures=True)
        self.faults.sort(key=lambda fault: fault.file)

    def _compile_statements(self) -> None:
        """Statements.v, less the imports and the statements that cannot be compiled."""
        text = REQUIRE.sub(self._without_unbuilt, self._project[STATEMENTS])
        lines, missing = text.split("\n"), self._missing_lemmas()

        def drop(statement: Statement, reason: str) -> None:
            self.lost[statement.name] = reason
            for line in statement.lines:
                lines[line - 1] = ""

        for statement in self._statements:  # this only saves runs of the loop below
            for word in re.findall(r"[\w']+", statement.proof):
                if word in missing:
                    drop(statement, f"its proof requires {missing[word].file}, which is broken")
        while fault := self._compile(STATEMENTS, text := "\n".join(lines)):
            left = [s for s in self._statements if s.name not in self.lost]
            culprits = [s for s in left if fault.line in s.lines]
            if not culprits or STATEMENTS not in self._unbuilt:
                self.faults.append(fault)
            for statement in culprits or left:
                drop(statement, f"{STATEMENTS} does not compile at line {fault.line or 1}")
            if not culprits:
                return
        if fault := self._compile("Restated.v", self._restated(text)):
            message = f"it reads differently with {_DEFINITIONS} alone. {fault.message}"
            self.faults.append(fault._replace(file=STATEMENTS, message=message))
            reason = f"{STATEMENTS} takes a name or a notation from the proofs"
            self.lost = {statement.name: reason for statement in self._statements} | self.lost

    def _restated(self, text: str) -> str:
        """The same statements as an auditor reads them: with no file of proofs imported, since
        one could give a name or a symbol another meaning. Each line keeps its number."""
        text = REQUIRE.sub(lambda sentence: "\n" * sentence[0].count("\n"), text)
        for statement in self._statements:
            original = f"@{module_of(STATEMENTS)}.{statement.name}"
            proof = f" Proof. {_REVERT_BINDERS}. exact ({original}). Qed."
            lines = "\n" * statement.proof.count("\n")
            text = text.replace(statement.coq + statement.proof, statement.coq + proof + lines)
        return f"Require {module_of(STATEMENTS)}. Require Import {module_of(_DEFINITIONS)}. {text}"

    def _without_unbuilt(self, sentence: re.Match[str]) -> str:
        """An import in which each unbuilt module gives way to the built ones that it requires."""

        def instead(file: str) -> list[str]:
            if file not in self._unbuilt:
                return [module_of(file).removeprefix(f"{LIBRARY}.")]
            return list(dict.fromkeys(m for n in sorted(self._needs[file]) for m in instead(n)))

        modules: list[str] = []
        for name in sentence[2].split():
            unbuilt = [file for file in self._unbuilt if module_of(file).endswith(f".{name}")]
            modules += instead(unbuilt[0]) if unbuilt else [name]
        if modules == sentence[2].split():
            return sentence[0]
        kept = f"{sentence[1]} {' '.join(modules)}.".replace("\n", " ") if modules else ""
        return kept + "\n" * sentence[0].count("\n")

    def _missing_lemmas(self) -> dict[str, Fault]:
        """The names that only unbuilt files declare, with the fault to blame."""
        missing, present = dict[str, Fault](), set[str]()
        for file, text in self._project.items():
            if file != STATEMENTS and file in self._unbuilt:
                missing |= dict.fromkeys(_DECLARED.findall(text), self._unbuilt[file])
            elif file != STATEMENTS:
                present.update(_DECLARED.findall(text))
        return {name: fault for name, fault in missing.items() if name not in present}
