"""Judging other implementations: certificates, exact optima, conformance."""
