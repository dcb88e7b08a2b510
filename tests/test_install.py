import shutil
import subprocess
import sys
import zipfile


def test_the_wheel_ships_everything_and_runs_outside_the_checkout(root, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=root, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    zipfile.ZipFile(wheel).extractall(site)
    packages = {"treecvrp", "treecvrp_spec", "treecvrp_proofs"}
    assert {path.name for path in site.iterdir() if "dist-info" not in path.name} == packages
    assert {path.parent.name for path in site.glob("*/py.typed")} == packages
    schemas = {path.name.partition(".")[0] for path in site.glob("treecvrp/schemas/*.schema.json")}
    assert schemas >= {"instance", "solution", "certificate"}
    for source in ("spec", "impl", "proofs_checks"):
        for path in (root / source).glob("treecvrp*/**/*"):
            if path.is_file() and "__pycache__" not in path.parts:
                assert (site / path.relative_to(root / source)).is_file()

    shutil.copy(root / "examples" / "village.csv", site)
    code = "import treecvrp.cli as cli; print(cli.__file__); cli.main()"
    command = [sys.executable, "-c", code, "solve", "village.csv", "--capacity", "10", "--json"]
    out = subprocess.run(command, cwd=site, check=True, capture_output=True, text=True).stdout
    assert out.startswith(str(site))
    assert '"lower_bound": 134' in out
