"""Bounds on input, far above real use, past which it is refused before any work is done."""

MAX_FILE_BYTES = 2**31
MAX_VERTICES = 10_000_000
MAX_DIGITS = 400
"""On either side of the decimal point, exponent included. Every double fits."""
MAX_RESULT_DIGITS = 3 * MAX_DIGITS + 20
"""For a count or a cost in a solution: up to vertices * length * demand / capacity."""
MAX_TITLE_LINES = 100
"""Above a table's header."""
MAX_LOCATIONS = 100_000
"""In a VRPLIB or DIMACS instance, whose spanning tree takes quadratic time."""
MAX_MATRIX_SIDE = 10_000
MAX_ROUTE_LINES = 10_000_000
