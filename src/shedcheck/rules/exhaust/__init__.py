"""Exhaust tests: bags, modes and the driven trace."""
