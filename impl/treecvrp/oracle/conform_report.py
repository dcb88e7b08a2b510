"""The result of a conformance run, as text, JSON and JUnit XML."""

from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from treecvrp.decimals import plain, ratio_text
from treecvrp.errors import printable
from treecvrp.instance import Instance
from treecvrp.oracle.conform import Program
from treecvrp.oracle.evidence import Saved, drawing_of
from treecvrp.testing.large import SHAPES
from treecvrp.testing.search import Counterexample, Outcome

_ROWS_SHOWN = 30
_FILES_SHOWN = {
    "file": "Saved",
    "output_file": "Its output",
    "errors_file": "Its standard error",
    "certificate_file": "Its certificate",
    "picture_file": "Picture",
}


@dataclass(frozen=True)
class ConformReport:
    program: Program
    seed: int
    skipped_topics: list[str]
    outcome: Outcome
    saved: Saved | None

    def to_dict(self) -> dict[str, Any]:
        outcome, failure, worst = self.outcome, None, None
        if (found := outcome.counterexample) is not None and self.saved is not None:
            failure = {
                **found.failure._asdict(),
                "found_on": found.found_on.name,
                "fully_shrunk": found.fully_shrunk,
                "repeats": found.repeats,
                "instance": found.instance.to_dict(),
                **{key: str(path) for key, path in self.saved.files.items()},
                "rerun": self.saved.rerun,
            }
        if outcome.worst is not None:
            name, answer = outcome.worst
            worst = {"found_on": name, "cost": answer.cost, "lower_bound": answer.lower_bound}
            worst["ratio"] = str(answer.ratio)
        return {
            "passed": found is None,
            "command": list(self.program.command),
            "seed": self.seed,
            "feasible_only": self.program.feasible_only,
            "held_to": None if self.program.feasible_only else self.program.promise.ratio,
            "unsplittable": self.program.promise.unsplittable,
            "certificates": self.program.certifies,
            "persistent": self.program.persistent,
            "skipped_topics": self.skipped_topics,
            "fixed": len(outcome.cases),
            "fixed_passed": outcome.cases_passed,
            "generated_passed": outcome.generated_passed,
            "trees_passed": outcome.trees_passed,
            "largest_passed": outcome.largest_passed,
            "worst": worst,
            "notes": outcome.notes,
            "warnings": outcome.warnings,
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
            lines = [f"PASSED {tally}", *self._pass_lines()]
        return "\n".join(map(printable, lines))

    def _pass_lines(self) -> list[str]:
        outcome = self.outcome
        judged = ["feasibility", *["no split demand"] * self.program.promise.unsplittable]
        judged += [f"cost <= {self.program.promise.ratio} of LB"] * (not self.program.feasible_only)
        judged += ["certificates"] * self.program.certifies
        lines = [f"Tested, not proved: {', '.join(judged)}"]
        lines += [f"Warning: {warning}" for warning in outcome.warnings]
        if outcome.worst is not None:
            name, ratio = outcome.worst.name, outcome.worst.answer.ratio
            lines.append(f"Worst cost over LB: {ratio} ({ratio_text(ratio, 1)}), on {name}")
        if outcome.trees_passed:
            lines.append(f"Small trees within the generated instances: {outcome.trees_passed:,}")
        if sizes := [f"{topic} {size:,}" for topic, size in outcome.largest_passed.items()]:
            lines.append(f"Most vertices passed: {', '.join(sizes)}")
        lines += [f"Note: {note}" for note in outcome.notes]
        return lines + [f"Skipped: {topic}" for topic in self.skipped_topics]

    def junit(self) -> str:
        """One test for each fixed instance, one for all the generated, and one for the large."""
        outcome, found = self.outcome, self.outcome.counterexample
        passed = [True] * len(outcome.cases) + [outcome.generated_passed, outcome.largest_passed]
        failed_at = len(passed)
        if found is not None:
            failed_at = outcome.cases_passed + (found.found_on.topic in SHAPES)
        suite = Element("testsuite", name="treecvrp conform")
        for i, name in enumerate([*(case.name for case in outcome.cases), "generated", "large"]):
            test = SubElement(suite, "testcase", classname="conform", name=printable(name))
            if found is not None and i == failed_at:
                summary = printable(found.failure.message.partition("\n")[0])
                failure = SubElement(test, "failure", type=found.failure.kind, message=summary)
                failure.text = self.text()
            elif i > failed_at:
                SubElement(test, "skipped", message="the run stopped at the first failure")
            elif not passed[i]:
                SubElement(test, "skipped", message="none were run")
        for count, where in (("tests", "*"), ("failures", "*/failure"), ("skipped", "*/skipped")):
            suite.set(count, str(len(suite.findall(where))))
        if found is None:
            SubElement(suite, "system-out").text = self.text()
        indent(suite)
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(suite, "unicode")}\n'


def _failure_lines(found: Counterexample, saved: Saved, tally: str) -> list[str]:
    tree, (name, original, topic) = found.instance, found.found_on
    rows = [f"  {v},{u or ''},{plain(w)},{plain(d)}" for v, u, w, d in tree.rows()]
    drawing = drawing_of(found)
    over = [
        f"{v} ({needed + extra} for {needed})"
        for v, needed, extra in zip(tree.ids, drawing.traffic, drawing.extra, strict=True)
        if extra
    ]
    remarks = []
    if over and found.failure.kind == "over-bound":
        shown = ", ".join(over[:_ROWS_SHOWN] + ["..."] * (len(over) > _ROWS_SHOWN))
        remarks.append(f"More vehicles than the traffic, on the edges above: {shown}")
    if not found.repeats:
        remarks.append(
            "A fresh process does not fail so on this instance. Look for state or output left "
            "over from an earlier one."
        )
    if topic is not None and not _is_ordinary(tree):
        remarks.append(f"If the solver need not handle such instances: --skip {topic}")
    stopped = found.repeats and found.failure.kind != "slow" and not found.fully_shrunk
    return [
        f"FAILED on {name}, after passing {tally}",
        *f"{found.failure.kind}: {found.failure.message}".split("\n"),
        "",
        f"Vertices: {len(tree.ids)}, from {len(original.ids)}"
        + " (the shrink budget ran out)" * stopped,
        f"Capacity: {plain(tree.user_amount(tree.capacity))}",
        "  node,parent,length,demand",
        *rows[:_ROWS_SHOWN],
        *["  ..."] * (len(rows) > _ROWS_SHOWN),
        *remarks,
        "",
        *(
            f"{label}: {saved.files[key]}"
            for key, label in _FILES_SHOWN.items()
            if key in saved.files
        ),
        f"Rerun: {saved.rerun}",
    ]


def _is_ordinary(tree: Instance) -> bool:
    """Shrinking has removed whatever the topic was about, so skipping it would hide a bug."""
    small = max(*tree.length, *tree.demand, tree.capacity) < 2**16 and len(tree.ids) < 100
    return small and tree.ids[0] == "depot" and not (tree.length_places or tree.demand_places)
