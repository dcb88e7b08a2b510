"""A lower bound on the optimum, as decided by the spec, and its certificate."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from treecvrp.bounds.heavy import best_prices
from treecvrp.decimals import Number, plain
from treecvrp.instance import Instance
from treecvrp_spec.bound_certificate import FORMAT, read_certificate
from treecvrp_spec.configuration import Piece, combined_bound, outside
from treecvrp_spec.instance import Amount, lower_bound
from treecvrp_spec.replay.text import fingerprint

ON_LB = "LB, checked by treecvrp"
ON_HEAVY = "heavy vehicles, checked by treecvrp"
ON_CUTS = "the configuration LP's multipliers, checked by treecvrp"


@dataclass(frozen=True, repr=False)
class Bound:
    """No feasible solution costs less than `optimum_at_least`."""

    instance: Instance
    value: int
    """In the instance's integers; the properties are in the user's units."""
    prices: Sequence[int]
    pieces: Sequence[Piece] = ()
    stopped_by: str | None = None
    """Why the LP stopped, if it ran."""

    @classmethod
    def checked(cls, instance: Instance, pieces: Sequence[Piece] = ()) -> Self:
        """From these pieces, and heavy vehicles on the other edges. The value is the spec's."""
        # The search is not pinned, so it must not be able to change what the spec is given.
        proposed = best_prices(copy(outside(instance, pieces)))
        prices = [int(proposed[v]) for v in range(len(instance.ids))]  # all that the theorem asks
        return cls(instance, combined_bound(instance, prices, pieces), prices, pieces)

    @classmethod
    def from_certificate(cls, instance: Instance, text: str | bytes) -> Self:
        """Raises the spec's `Rejected`, with the reason, unless the certificate is valid."""
        return cls(instance, *read_certificate(instance, text))

    @property
    def optimum_at_least(self) -> Number:
        return self.instance.user_length(self.value)

    @cached_property
    def lower_bound(self) -> Number:
        """The paper's LB."""
        return self.instance.user_length(lower_bound(self.instance))

    @property
    def rests_on(self) -> str:
        if self.optimum_at_least == self.lower_bound:
            return ON_LB
        return ON_CUTS if self.pieces else ON_HEAVY

    def to_dict(self) -> dict[str, Any]:
        document: dict[str, Any] = {
            "lower_bound": self.lower_bound,
            "optimum_at_least": self.optimum_at_least,
            "rests_on": self.rests_on,
        }
        if self.stopped_by:
            document["stopped_by"] = self.stopped_by
        return document | {"notes": list(self.instance.notes)} if self.instance.notes else document

    def certificate(self) -> dict[str, Any]:
        """The `treecvrp-bound/1` document. A bound that is not whole is an exact Decimal."""
        ids = self.instance.ids
        pieces = [
            {
                "edges": [ids[v] for v in piece.edges],
                "units": piece.units,
                "scale": piece.scale,
                "traffic": {ids[v]: charged for v, charged in piece.traffic.items()},
                "cuts": [
                    {"node": ids[v], "own": own, "divisor": divisor, "multiplier": multiplier}
                    for v, own, divisor, multiplier in piece.cuts
                ],
            }
            for piece in self.pieces
        ]
        return {
            "format": FORMAT,
            "instance_sha256": fingerprint(self.instance),
            "optimum_at_least": self.optimum_at_least,
            "prices": {ids[v]: price for v, price in enumerate(self.prices) if price},
            "pieces": pieces,
        }

    def __repr__(self) -> str:
        return f"<Bound: OPT >= {plain(self.optimum_at_least)}, LB {plain(self.lower_bound)}>"


def gap_details(instance: Instance, cost: Amount, bound: int, rests_on: str) -> dict[str, Any]:
    """What a solution of this cost reports of a bound."""
    return {
        "optimal": cost == bound,
        "optimum_at_least": instance.user_length(bound),
        "gap": instance.user_length(cost - bound),
        "rests_on": rests_on,
    }
