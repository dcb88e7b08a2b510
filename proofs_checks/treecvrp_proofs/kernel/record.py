"""What was last proved. `make record` writes it, and only after Coq has accepted everything."""

import hashlib
import json
from pathlib import Path
from typing import NamedTuple

from treecvrp.files import blaming, write_atomically
from treecvrp_proofs.kernel.generated import GENERATED
from treecvrp_proofs.kernel.statements import STATEMENTS, statements_in
from treecvrp_proofs.kernel.tools import Project

FOLDER = Path(__file__).parent / "coq"
RECORD = "proved.json"


class Record(NamedTuple):
    digest: str
    """Of all the Coq files, Generated.v among them."""
    statements: dict[str, str]
    """The claims of each. A statement may leave Statements.v only once it is deleted here."""


def stored_project() -> Project:
    project = {}
    for file in sorted({*FOLDER.rglob("[!.]*.v"), FOLDER / STATEMENTS}):
        with blaming(file):
            project[file.relative_to(FOLDER).as_posix()] = file.read_text("utf-8")
    return project


def digest(project: Project) -> str:
    return hashlib.sha256(json.dumps(project, sort_keys=True).encode()).hexdigest()


def read_record() -> Record:
    with blaming(FOLDER / RECORD):
        try:
            return Record(**json.loads((FOLDER / RECORD).read_bytes()))
        except (ValueError, TypeError) as error:
            raise OSError(f"not a record of proofs ({error})") from None


def write_record(project: Project) -> None:
    claims = {s.name: " ".join(s.claims) for s in statements_in(project)}
    text = json.dumps(Record(digest(project), claims)._asdict(), indent=2)
    write_atomically(FOLDER / GENERATED, project[GENERATED])
    write_atomically(FOLDER / RECORD, text + "\n")
