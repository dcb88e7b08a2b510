"""Methods beside the paper's: a baseline, and local improvement."""
