"""The kernel tier: translate the installed sources, have Coq judge, and give the audit's rows."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from treecvrp.errors import InputError, printable, quoted
from treecvrp.schedules.run import Progress
from treecvrp_proofs.claims import CLAIMS
from treecvrp_proofs.kernel import record
from treecvrp_proofs.kernel.build import Fault, Project
from treecvrp_proofs.kernel.record import GENERATED, RECORD
from treecvrp_proofs.kernel.statements import STATEMENTS, Statement
from treecvrp_proofs.kernel.tools import Coq
from treecvrp_proofs.kernel.translator import Refusal, Translation, translate
from treecvrp_proofs.kernel.verdicts import Verdicts, judge

Row = dict[str, Any]


class Findings(NamedTuple):
    rows: list[Row]
    faults: list[str]
    """What went wrong, told once for all the rows that it touches."""
    coq_version: str
    project: Project
    """What Coq was given."""


def check(only: Sequence[str], progress: Progress) -> Findings:
    statements = record.stored_statements()
    rows = _rows(statements)
    if only:
        chosen = [row for name in only for row in _select(rows, name)]
        rows = [row for row in rows if row in chosen]
    project = record.stored_project()
    with tempfile.TemporaryDirectory(prefix="treecvrp-") as folder:
        coq = Coq(Path(folder))
        try:
            translation = translate()
        except Refusal as refusal:
            doubts = {s.name: f"{refusal.function} cannot be translated" for s in statements}
            verdicts, faults = Verdicts(set(), doubts, []), [f"cannot translate {refusal}"]
        else:
            stored, project[GENERATED] = project.get(GENERATED, ""), translation.gallina
            verdicts = judge(coq, project, statements, progress)
            faults = _explain(verdicts.faults, translation, stored)
    for row in rows:
        name = row["id"].partition(".")[2]
        if not row["detail"] and name in verdicts.proved:
            row |= {"status": "proved", "as_expected": True}
        elif not row["detail"]:
            row["detail"] = _brief(verdicts.doubts[name])
    return Findings(rows, faults, coq.version, project)


def _rows(statements: list[Statement]) -> list[Row]:
    """One for each statement, and one for each that was proved once and has gone."""
    rows = [_row(s.name, list(s.claims), s.english) | {"coq": s.coq} for s in statements]
    stated = {s.name: s.claims for s in statements}
    for name, claims in record.read_record().statements.items():
        if gone := [claim for claim in claims.split() if claim not in stated.get(name, ())]:
            detail = f"{RECORD} lists it, but {STATEMENTS} no longer states it for this claim"
            rows.append(_row(name, gone, "") | {"coq": "", "detail": detail})
    return rows


def _row(name: str, claims: list[str], english: str) -> Row:
    for claim in claims:
        if claim not in CLAIMS:
            raise InputError(f"{STATEMENTS}: {name} is under {quoted(claim)}, which is no claim")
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
    }


def _select(rows: list[Row], only: str) -> list[Row]:
    """As in the other tiers: one statement, or a claim's with its repair's."""
    if named := [row for row in rows if only in (row["id"], row["id"].partition(".")[2])]:
        return named
    known = [claim for claim in CLAIMS if any(claim in row["claims"] for row in rows)]
    if only not in known:
        raise InputError(
            f"the kernel tier has no claim or statement called {quoted(only)}; its claims are "
            + ", ".join(known)
        )
    return [row for row in rows if {only, *CLAIMS[only].repaired_by} & set(row["claims"])]


def _explain(faults: list[Fault], translation: Translation, stored: str) -> list[str]:
    """Coq's complaints, after the Python functions that are likely to be behind them."""

    def in_python(names: list[str]) -> str:
        origins = translation.origins
        return ", ".join(dict.fromkeys(origins[name] for name in names if name in origins))

    told = []
    if faults and stored != translation.gallina:
        old, new = _definitions(stored), _definitions(translation.gallina)
        changed = [name for name in new if new[name] != old.get(name)]
        functions = in_python(changed) or "a class, or the order of the functions"
        told.append(f"Changed since it was last proved: {functions}")
    for fault in faults:
        about = in_python(re.findall(r"\bpy_\w+", fault.lemma_text))
        told.append(f"{fault.place}{about and f' (about {about})'}: {_brief(fault.message)}")
    return told


def _definitions(gallina: str) -> dict[str, str]:
    return {text.split()[0]: text.strip() for text in gallina.split("\nDefinition ")[1:]}


def _brief(message: str) -> str:
    """On one line. Coq prints the context first and its complaint last, so both ends stay."""
    text = printable(" ".join(message.split()))
    return text if len(text) <= 400 else f"{text[:150]} ... {text[-245:]}"
