"""How many bugs `treecvrp conform` finds in a solver that is not ours. Needs node."""
