"""Testing other solvers from Python."""
