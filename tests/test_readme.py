import re
import shlex
import shutil


def test_the_readme_runs(root, cli, capsys, tmp_path, monkeypatch):
    text = (root / "README.md").read_text()
    shutil.copytree(root / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^treecvrp (.*)$", text, re.MULTILINE)
    assert commands
    for command in commands:
        assert cli(*shlex.split(command, comments=True)).status == 0, command
    (code,) = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    exec(code, {})
    assert f"# {capsys.readouterr().out}" in code


def test_links_lead_somewhere(root):
    for page in [root / "README.md", *(root / "docs").glob("*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page.name, target)
