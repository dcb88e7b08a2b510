"""Lower bounds above LB. This package only proposes: `treecvrp_spec` decides every value."""

from treecvrp.bounds.result import Bound

__all__ = ["Bound"]
