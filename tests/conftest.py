from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from treecvrp.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run the command line in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture(scope="session")
def real_trees(root):
    """Real instances are not ours to ship; tests that want them are skipped without them."""
    folder = root.parent / "shared" / "instances"
    if not folder.is_dir():
        pytest.skip("the real instances are not here")
    return folder
