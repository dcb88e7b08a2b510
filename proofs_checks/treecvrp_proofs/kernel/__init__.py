"""The proofs that Coq's kernel checks, and their tie to the Python."""
