"""Our own algorithms for the earlier ratios (docs/methods.md): steps, schedules and canaries."""

from collections.abc import Iterator

from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.obligations.earlier import canaries, ratios, schedules, steps


def obligations() -> Iterator[Obligation]:
    for module in (steps, ratios, schedules, canaries):
        yield from module.obligations()
