"""The harnesses, and the scope that each one establishes."""
