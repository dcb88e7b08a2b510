"""The translator's output, cut into one Coq file for each Python module.

An edit of one module then leaves the proofs about the others compiled.
"""

import re
import sys
from collections import defaultdict

from treecvrp_proofs.kernel.tools import LIBRARY, Project
from treecvrp_proofs.kernel.translator import Translation

GENERATED = "Generated.v"
FUNCTION = re.compile(r"\bpy_[\w']+")


def definitions(gallina: str) -> dict[str, str]:
    """The text of each translated function and loop body, by its name in Coq."""
    _, *functions = re.split(r"^(?=Definition py_)", gallina, flags=re.MULTILINE)
    return {text.split()[1]: text.strip() + "\n" for text in functions}


def generated_files(translation: Translation) -> Project:
    """Generated.v exports them all, so that to import it is to import the whole output."""
    functions = definitions(translation.gallina)
    homes = {name: _home(translation.origins[name]) for name in functions}
    parts: dict[str, list[str]] = defaultdict(list)
    for name, text in functions.items():
        parts[homes[name]].append(text)
    classes = translation.gallina.partition("Definition py_")[0]
    libraries = "".join(re.findall(r"^From Coq .*\n", classes, re.MULTILINE))
    files = {"Generated/Classes.v": classes}
    for home, texts in parts.items():
        body = "\n".join(texts)
        called = {homes[name] for name in FUNCTION.findall(body) if name in homes} - {home}
        header = libraries + _export(["Classes", *sorted(called)])
        files[f"Generated/{home}.v"] = f"{header}\n{body}"
    return files | {GENERATED: _export(["Classes", *parts])}


def _home(origin: str) -> str:
    """For `treecvrp_spec.instance.Metric.fork`, `spec_instance`."""
    module = origin.rpartition(".")[0]
    while "." in module and module not in sys.modules:
        module = module.rpartition(".")[0]
    return re.sub(r"^treecvrp[._]", "", module).replace(".", "_")


def _export(homes: list[str]) -> str:
    return f"From {LIBRARY} Require Export {' '.join(f'Generated.{home}' for home in homes)}.\n"
