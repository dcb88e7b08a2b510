"""A seeded stream of instances from the strategies."""

from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec
from itertools import count
from types import ModuleType

from treecvrp.errors import InputError
from treecvrp.instance import Instance

_BATCH = 100


def load_strategies() -> ModuleType:
    if find_spec("hypothesis") is None:
        raise InputError('generated instances need Hypothesis: pip install ".[testing]"')
    return import_module("treecvrp.testing.strategies")


def generated(seed: int) -> Iterator[Instance]:
    """Endless, and without repeats. A missing extra is reported now, not at the first draw."""
    return _stream(load_strategies(), seed)


def _stream(strategies: ModuleType, seed: int) -> Iterator[Instance]:
    seen: set[Instance] = set()
    for batch in count():
        for instance in _draw(strategies, f"{seed}/{batch}"):
            if instance not in seen:
                seen.add(instance)
                yield instance


def _draw(strategies: ModuleType, seed: str) -> list[Instance]:
    """Hypothesis only draws. The solver runs outside it, so it may be slow or erratic."""
    import hypothesis

    drawn: list[Instance] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=_BATCH,
        phases=[hypothesis.Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategies.instances())
    def collect(instance: Instance) -> None:
        drawn.append(instance)

    collect()
    return drawn
