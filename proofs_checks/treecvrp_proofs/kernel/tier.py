"""The kernel tier: translate the installed sources, have Coq judge, and give the audit's rows."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from treecvrp.errors import InputError, quoted
from treecvrp.schedules.run import Progress
from treecvrp_proofs.claims import CLAIMS
from treecvrp_proofs.kernel import record
from treecvrp_proofs.kernel.explaining import brief, explain
from treecvrp_proofs.kernel.generated import GENERATED, generated_files
from treecvrp_proofs.kernel.record import RECORD
from treecvrp_proofs.kernel.statements import Statement, is_about_python, statements_in
from treecvrp_proofs.kernel.tools import Coq, Project
from treecvrp_proofs.kernel.translator import Refusal, translate
from treecvrp_proofs.kernel.verdicts import Verdicts, judge

Row = dict[str, Any]

_EXAMPLES = {"three_leaves": "three-leaves-near", "heavy_bound": "heavy-vehicles"}
"""`--only NAME_example` is released. It selects the claim, whose theorems need their witnesses."""


class Findings(NamedTuple):
    rows: list[Row]
    faults: list[str]
    """What went wrong, told once for all the rows that it touches."""
    coq_version: str
    project: Project
    """The stored proofs, with the new translation."""


def check(only: Sequence[str], progress: Progress) -> Findings:
    project = record.stored_project()
    statements = statements_in(project)
    rows = _rows(statements, project)
    if only:
        chosen = [row for name in only for row in _select(rows, name)]
        rows = [row for row in rows if row in chosen]
    with tempfile.TemporaryDirectory(prefix="treecvrp-") as folder:
        coq = Coq(Path(folder))
        try:
            translation = translate()
        except Refusal as refusal:
            doubts = {s.name: f"{refusal.function} cannot be translated" for s in statements}
            verdicts, faults = Verdicts(set(), doubts, []), [f"cannot translate {refusal}"]
        else:
            stored, project[GENERATED] = project.get(GENERATED, ""), translation.gallina
            verdicts = judge(coq, project | generated_files(translation), statements, progress)
            faults = explain(verdicts.faults, translation, stored, coq.version)
    for row in rows:
        name = row["id"].partition(".")[2]
        if not row["detail"] and name in verdicts.proved:
            row |= {"status": row["expected"], "as_expected": True}
        elif not row["detail"]:
            row["detail"] = brief(verdicts.doubts[name])
    return Findings(rows, faults, coq.version, project)


def _rows(statements: list[Statement], project: Project) -> list[Row]:
    """One for each statement, and one for each that was proved once and has gone."""
    rows = [
        _row(s.file, s.name, list(s.claims), s.english)
        | {
            "expected": "refuted" if s.is_canary else "proved",
            "coq": s.coq,
            "about": "python" if is_about_python(s, project) else "model",
            "unconditional": s.unconditional or None,
        }
        for s in statements
    ]
    stated = {s.name: s.claims for s in statements}
    for name, claims in record.read_record().statements.items():
        if gone := [claim for claim in claims.split() if claim not in stated.get(name, ())]:
            detail = f"{RECORD} lists it, but it is no longer stated for this claim"
            rows.append(_row(RECORD, name, gone, "") | {"detail": detail})
    return rows


def _row(file: str, name: str, claims: list[str], english: str) -> Row:
    for claim in claims:
        if claim not in CLAIMS:
            raise InputError(f"{file}: {name} is under {quoted(claim)}, which is no claim")
    # Of its heading's claims, the id takes the one that is most like the name.
    claim = max(claims, key=lambda claim: len(set(claim.split("-")) & set(name.split("_"))))
    return {
        "id": f"{claim}.{name}",
        "claim": claim,
        "claims": claims,
        "method": "coq",
        "scope": english,
        "expected": "proved",
        "as_expected": False,
        "reached": {},
        "first_try": None,
        "status": "unknown",
        "paths": 0,
        "detail": "",
        "seconds": 0,
        "coq": "",
        "about": None,
        "unconditional": None,
    }


def _select(rows: list[Row], only: str) -> list[Row]:
    """As in the other tiers: one statement, or a claim's with its repair's."""
    if named := [row for row in rows if only in (row["id"], row["id"].partition(".")[2])]:
        return named
    if example := re.fullmatch(r"(?:[\w-]+\.)?(\w+)_example", only):
        only = _EXAMPLES.get(example[1], example[1].replace("_", "-"))
    known = [claim for claim in CLAIMS if any(claim in row["claims"] for row in rows)]
    if only not in known:
        raise InputError(
            f"the kernel tier has no claim or statement called {quoted(only)}; its claims are "
            + ", ".join(known)
        )
    return [row for row in rows if {only, *CLAIMS[only].repaired_by} & set(row["claims"])]
