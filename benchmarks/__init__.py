"""Measurements of speed and route quality. Run `python -m benchmarks` from the project's root."""
