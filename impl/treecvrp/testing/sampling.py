"""Loading the Hypothesis strategies, which need an extra."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from treecvrp.errors import InputError


def load_strategies() -> ModuleType:
    if find_spec("hypothesis") is None:
        raise InputError('the strategies need Hypothesis: pip install ".[testing]"')
    return import_module("treecvrp.testing.strategies")
