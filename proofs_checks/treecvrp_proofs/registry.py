"""Every obligation, by id, in the order of the claims."""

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


def select(tier: str, only: str | None = None) -> list[Obligation]:
    """A tier's obligations; with `only`, just that one, or a claim's with its repair's."""
    if only in OBLIGATIONS:
        return [OBLIGATIONS[only]]
    if only is not None and only not in CLAIMS:
        raise InputError(
            f"no claim or obligation is called {quoted(only)}; the claims are " + ", ".join(CLAIMS)
        )
    if only is not None and all(o.claim != only for o in OBLIGATIONS.values()):
        raise InputError(f"{quoted(only)} is checked in Coq alone: add --tier kernel")
    wanted = list(CLAIMS) if only is None else [only, *CLAIMS[only].repaired_by]
    return [
        o for o in OBLIGATIONS.values() if o.claim in wanted and (tier == "full" or not o.full_only)
    ]
