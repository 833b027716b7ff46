"""Evaporative tests: their fields, masses, logs and cross-checks."""
