"""Every obligation, by id, in the order of the claims."""

from collections.abc import Sequence

from treecvrp.errors import InputError, quoted
from treecvrp_proofs.claims import CLAIMS
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.obligations import (
    any_size,
    canaries,
    definitions,
    earlier,
    errata,
    loops,
    steps,
    structure,
    sweep,
    whole,
)

_MODULES = (steps, any_size, structure, sweep, loops, whole, definitions, errata, canaries, earlier)
_ALL = [o for module in _MODULES for o in module.obligations()]
OBLIGATIONS = {o.id: o for o in sorted(_ALL, key=lambda o: list(CLAIMS).index(o.claim))}


def select(tier: str, only: str | Sequence[str] | None = None) -> list[Obligation]:
    """A tier's obligations, or `only` those named, and a named claim's with its repair's."""
    names = [only] if isinstance(only, str) else only or ()
    wanted = set() if names else set(CLAIMS)
    for name in names:
        if name in OBLIGATIONS:
            continue
        if name not in CLAIMS:
            raise InputError(
                f"no claim or obligation is called {quoted(name)}; the claims are "
                + ", ".join(CLAIMS)
            )
        if all(o.claim != name for o in OBLIGATIONS.values()):
            raise InputError(f"{quoted(name)} is checked in Coq alone: add --tier kernel")
        wanted |= {name, *CLAIMS[name].repaired_by}
    return [
        o
        for o in OBLIGATIONS.values()
        if o.id in names or (o.claim in wanted and (tier == "full" or not o.full_only))
    ]
