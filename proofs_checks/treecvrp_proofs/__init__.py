"""What is claimed about the algorithm, and the checks that establish it."""
