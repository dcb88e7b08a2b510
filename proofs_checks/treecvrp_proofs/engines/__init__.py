"""Ways to run a harness: on all paths, on all small values, or on samples."""
