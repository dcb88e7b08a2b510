"""What is saved of a failure: the instance, what the solver wrote, a picture and a rerun."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from treecvrp.files import blaming, write_atomically
from treecvrp.oracle.conform import Program, instance_line, shell_line
from treecvrp.reports.drawing import Drawing
from treecvrp.reports.picture import shortened
from treecvrp.solution import Solution
from treecvrp.testing.search import Counterexample

_ENDINGS = {
    "file": ".json",
    "original_file": ".original.json",
    "output_file": ".output.json",
    "errors_file": ".stderr.txt",
    "certificate_file": ".certificate.jsonl",
    "picture_file": ".svg",
    "script_file": ".sh",
}
SAVED_NAME = re.compile(f".+-[0-9a-f]{{8}}({'|'.join(map(re.escape, _ENDINGS.values()))})")
_FLOOD_BYTES = 2**16


class Saved(NamedTuple):
    files: dict[str, Path]
    """By their keys in the JSON report. What the solver did not write has no file."""
    rerun: str


def save(found: Counterexample, program: Program, folder: Path, whole_run: Sequence[str]) -> Saved:
    """Files are named by content, so that one counterexample does not replace another.

    `whole_run` has the options that repeat the run, for a failure that needs all of it.
    """
    text, trial = instance_line(found.instance), found.trial
    stem = f"{found.failure.kind}-{zlib.crc32(text.encode()):08x}"
    paths = {key: folder / (stem + ending) for key, ending in _ENDINGS.items()}
    rerun = program.rerun(*(("--instance", str(paths["file"])) if found.repeats else whole_run))
    kept = _FLOOD_BYTES if found.failure.kind == "flood" else None
    contents = {
        "file": text,
        "original_file": instance_line(found.found_on.instance),
        "output_file": trial.output[:kept].decode(errors="backslashreplace"),
        "errors_file": trial.errors[:kept].decode(errors="backslashreplace"),
        "certificate_file": trial.certificate[:kept].decode(errors="backslashreplace"),
        "picture_file": drawing_of(found).svg(),
        "script_file": f"cd {shell_line([str(Path.cwd())])} && {rerun}\n",
    }
    with blaming(folder):
        folder.mkdir(parents=True, exist_ok=True)
    for key, content in contents.items():
        if content:
            write_atomically(paths[key], content)
        else:
            with blaming(paths[key]):
                paths.pop(key).unlink(missing_ok=True)  # an earlier run's would mislead
    return Saved(paths, rerun)


def drawing_of(found: Counterexample) -> Drawing:
    """With the solver's tours, as far as they can be drawn."""
    failure, answer = found.failure, found.trial.answer
    caption = shortened(f"{failure.kind}: {failure.message}".partition("\n")[0], 90)
    tree = replace(found.instance, notes=(caption,))
    if answer is None:
        return Drawing(tree)
    solution = Solution.checked(tree, answer.routes, method="under test", guarantee="none")
    return Drawing(tree, solution, marking=True)
