"""The result of a conformance run, as text, JSON and JUnit XML."""

from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from treecvrp.decimals import plain
from treecvrp.errors import printable
from treecvrp.oracle.conform import Program, Saved
from treecvrp.testing.search import Counterexample, Outcome

_ROWS_SHOWN = 30


@dataclass(frozen=True)
class ConformReport:
    program: Program
    seed: int
    skipped_topics: list[str]
    outcome: Outcome
    saved: Saved | None

    def to_dict(self) -> dict[str, Any]:
        found, failure = self.outcome.counterexample, None
        if found is not None and self.saved is not None:
            failure = {
                **found.failure._asdict(),
                "found_on": found.found_on.name,
                "fully_shrunk": found.fully_shrunk,
                "instance": found.instance.to_dict(),
                "file": str(self.saved.instance),
                "original_file": str(self.saved.original),
                "rerun": self.saved.rerun,
            }
        return {
            "passed": found is None,
            "command": list(self.program.command),
            "seed": self.seed,
            "feasible_only": self.program.feasible_only,
            "certificates": self.program.certifies,
            "skipped_topics": self.skipped_topics,
            "fixed": len(self.outcome.cases),
            "fixed_passed": self.outcome.cases_passed,
            "generated_passed": self.outcome.generated_passed,
            "failure": failure,
        }

    def text(self) -> str:
        outcome = self.outcome
        tally = (
            f"{outcome.cases_passed} of {len(outcome.cases)} fixed instances "
            f"and {outcome.generated_passed} generated with seed {self.seed}"
        )
        if outcome.counterexample is not None and self.saved is not None:
            lines = _failure_lines(outcome.counterexample, self.saved, tally)
        else:
            judged = ["feasibility", *["cost <= 4/3 of LB"] * (not self.program.feasible_only)]
            judged += ["certificates"] * self.program.certifies
            lines = [f"PASSED {tally}", f"Tested, not proved: {', '.join(judged)}"]
            lines += [f"Skipped: {topic}" for topic in self.skipped_topics]
        return "\n".join(map(printable, lines))

    def junit(self) -> str:
        """One test for each fixed instance, and one for all the generated."""
        outcome, found = self.outcome, self.outcome.counterexample
        suite = Element("testsuite", name="treecvrp conform")
        for i, name in enumerate([*(case.name for case in outcome.cases), "generated"]):
            test = SubElement(suite, "testcase", classname="conform", name=printable(name))
            if found is not None and i == outcome.cases_passed:
                summary = printable(found.failure.message.partition("\n")[0])
                failure = SubElement(test, "failure", type=found.failure.kind, message=summary)
                failure.text = self.text()
            elif i > outcome.cases_passed:
                SubElement(test, "skipped", message="the run stopped at the first failure")
            elif i == len(outcome.cases) and not outcome.generated_passed:
                SubElement(test, "skipped", message="none were run")
        for count, where in (("tests", "*"), ("failures", "*/failure"), ("skipped", "*/skipped")):
            suite.set(count, str(len(suite.findall(where))))
        indent(suite)
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(suite, "unicode")}\n'


def _failure_lines(found: Counterexample, saved: Saved, tally: str) -> list[str]:
    tree, before = found.instance, len(found.found_on.instance.ids)
    rows = [f"  {v},{u or ''},{plain(w)},{plain(d)}" for v, u, w, d in tree.rows()]
    return [
        f"FAILED on {found.found_on.name}, after passing {tally}",
        *f"{found.failure.kind}: {found.failure.message}".split("\n"),
        "",
        f"Vertices: {len(tree.ids)}, from {before}"
        + ("" if found.fully_shrunk else " (the shrink budget ran out)"),
        f"Capacity: {plain(tree.user_amount(tree.capacity))}",
        "  node,parent,length,demand",
        *rows[:_ROWS_SHOWN],
        *["  ..."] * (len(rows) > _ROWS_SHOWN),
        "",
        f"Saved: {saved.instance}",
        f"Rerun: {saved.rerun}",
    ]
