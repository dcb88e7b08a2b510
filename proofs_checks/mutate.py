"""Mutation testing of the steps and their definitions: `python proofs_checks/mutate.py FOLDER`.

mutmut skips decorated functions, so it runs on a copy in FOLDER where each contract is attached
after its function's definition. `mutmut show NAME`, run there, prints a survivor.
"""

import ast
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
PACKAGES = ["spec/treecvrp_spec", "impl/treecvrp", "proofs_checks/treecvrp_proofs"]
DEFINITIONS = ["instance", "tree", "safety", "structure", "toursets"]
STEPS = ["working", "normalise", "operations", "lemmas", "chains"]
TESTS = ["conftest.py", "spec/test_spec.py", "steps/test_steps.py"]


def detach_decorators(path: Path) -> None:
    module, body = ast.parse(path.read_text()), []
    for node in module.body:
        body.append(node)
        while isinstance(node, ast.FunctionDef) and node.decorator_list:
            decorator = ast.unparse(node.decorator_list.pop())
            body += ast.parse(f"{node.name} = {decorator}({node.name})").body
    path.write_text(ast.unparse(ast.Module(body, [])))


def main(folder: Path) -> None:
    (folder / "tests").mkdir(parents=True)
    for package in PACKAGES:
        shutil.copytree(ROOT / package, folder / "src" / Path(package).name)
    for test in TESTS:
        shutil.copy(ROOT / "tests" / test, folder / "tests")
    targets = [f"src/treecvrp/steps/{name}.py" for name in STEPS]
    for target in targets:
        detach_decorators(folder / target)
    targets += [f"src/treecvrp_spec/{name}.py" for name in DEFINITIONS]
    (folder / "pyproject.toml").write_text(
        f"[tool.mutmut]\nsource_paths = ['src']\nonly_mutate = {targets}\n"
        "pytest_add_cli_args = ['-k', 'not standard_library']\n"
    )
    mutmut = Path(sys.executable).with_name("mutmut")
    subprocess.run([mutmut, "run"], cwd=folder, check=True)
    subprocess.run([mutmut, "results"], cwd=folder, check=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
