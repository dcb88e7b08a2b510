"""solver.js, its mutants, and the instances that show them to be harmful."""

import json
import tomllib
from pathlib import Path
from typing import NamedTuple

from treecvrp.instance import Instance
from treecvrp.oracle.conform import Program
from treecvrp.testing import large_tree

HERE = Path(__file__).parent
TIMEOUT = 10


class Mutant(NamedTuple):
    name: str
    bug: str
    old: str
    new: str
    late: bool = False
    """Had no part in tuning the search."""

    def program(self, folder: Path) -> Program:
        source = (HERE / "solver.js").read_text()
        if source.count(self.old) != 1:
            raise ValueError(f"{self.name}: {self.old!r} must occur once in solver.js")
        path = folder / f"{self.name}.js"
        path.write_text(source.replace(self.old, self.new))
        return Program(["node", str(path)], TIMEOUT, persistent=True)

    def witness(self) -> Instance | None:
        entry = json.loads((HERE / "witnesses.json").read_text()).get(self.name)
        if entry is None:
            return None
        if "large_tree" in entry:
            return large_tree(*entry["large_tree"])
        idle = [(f"idle{i}", "depot", 1, 0) for i in range(entry.get("idle_leaves", 0))]
        return Instance.from_rows([*entry["rows"], *idle], entry["capacity"])


UNMUTATED = Program(["node", str(HERE / "solver.js")], TIMEOUT, persistent=True)
MUTANTS = {
    name: Mutant(name, **fields)
    for name, fields in tomllib.loads((HERE / "mutants.toml").read_text()).items()
}
