"""Bounds on input, far above real use, past which it is refused before any work is done."""

MAX_VERTICES = 10_000_000
MAX_DIGITS = 400
"""On either side of the decimal point, exponent included. Every double fits."""
