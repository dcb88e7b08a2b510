"""Lower bounds above LB. This package only proposes: `treecvrp_spec` decides every value."""
