"""A maintainer's quick check. It keeps compiled files, so it calls nothing proved."""

import hashlib
import json
import sys
from pathlib import Path

from treecvrp.cli.terminal import progress_bar
from treecvrp.errors import InputError
from treecvrp.files import blaming, write_atomically
from treecvrp.schedules.run import Progress
from treecvrp_proofs.kernel import record
from treecvrp_proofs.kernel.build import Build
from treecvrp_proofs.kernel.explaining import explain
from treecvrp_proofs.kernel.generated import GENERATED, generated_files
from treecvrp_proofs.kernel.goals import no_witness, plan
from treecvrp_proofs.kernel.sentences import stating
from treecvrp_proofs.kernel.statements import statements_in
from treecvrp_proofs.kernel.tools import LIBRARY, Coq, CoqFailure
from treecvrp_proofs.kernel.translator import Refusal, translate


class Keeping(Coq):
    """Compiles a file only if its text, or a compiled file that it requires, has changed.

    No other file can see inside a proof that ends in Qed. So if only such proofs have changed,
    and still hold, the old compiled file is put back and nothing else is compiled.
    """

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.compiled: list[str] = []
        self._needs: dict[str, set[str]] = {}

    def dependencies(self, files: list[str]) -> dict[str, set[str]]:
        for kept in self.folder.rglob("*.vo"):
            if kept.with_suffix(".v").relative_to(self.folder).as_posix() not in files:
                kept.unlink()  # or a deleted file could still be required
        self._needs = super().dependencies(files)
        return self._needs

    def compile(self, file: str, text: str) -> None:
        source = self.folder / file
        output, notes = source.with_suffix(".vo"), source.with_suffix(".kept")
        needs = [_digest((self.folder / f"{n}o").read_bytes()) for n in sorted(self._needs[file])]
        inputs = _digest(json.dumps([self.version, needs, text]).encode())
        old = output.read_bytes() if output.exists() and notes.exists() else b""
        kept = notes.read_text("utf-8").split() if old else []
        if kept[:2] == [_digest(old), inputs]:
            return
        self.compiled.append(file)
        try:
            # A proof decides which of its section's hypotheses the lemma takes, so types count.
            super().compile(file, f'{text}\nRedirect "{file}" Print All.\n')
        except CoqFailure:
            if old:
                output.write_bytes(old)
            raise
        finally:
            source.write_text(text, encoding="utf-8")
        types = (self.folder / f"{file}.out").read_text("utf-8")
        sentences = [text[start:end] for start, end in stating(text)]
        if any(sentence.startswith("Module") for sentence in sentences):
            sentences = [text]  # `Print All` does not look inside a module
        outside = _digest(json.dumps([self.version, needs, sentences, types]).encode())
        if kept[::2] == [_digest(old), outside]:
            output.write_bytes(old)
        write_atomically(notes, f"{_digest(output.read_bytes())} {inputs} {outside}\n")


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def recheck(folder: Path, progress: Progress) -> tuple[list[str], list[str]]:
    """What is wrong, and which files had to be compiled."""
    stored = record.stored_project()
    statements = statements_in(stored)
    with blaming(folder):
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "_CoqProject").write_text(f"-Q . {LIBRARY}\n")  # for an editor
    coq = Keeping(folder.resolve())
    try:
        translation = translate()
        project, _, unwitnessed = plan(stored | generated_files(translation), statements)
        faults = Build(coq, project, {}, progress).faults
    except Refusal as refusal:
        return [f"cannot translate {refusal}"], []
    except CoqFailure as failure:
        return [str(failure)], []
    told = explain(faults, translation, stored.get(GENERATED, ""), coq.version)
    return told + [f"{name}: {no_witness(name)}" for name in unwitnessed], sorted(coq.compiled)


def main(folder: Path) -> None:
    try:
        with progress_bar("rechecking") as progress:
            faults, compiled = recheck(folder, progress)
    except InputError as error:
        sys.exit(f"error: {error}")
    print(f"Files compiled: {len(compiled)}. All are kept in {folder}.")
    if faults:
        sys.exit("\n".join(faults))
    print("Everything compiles. Axioms were not looked for, and nothing was recorded.")


if __name__ == "__main__":
    main(Path(".recheck"))
