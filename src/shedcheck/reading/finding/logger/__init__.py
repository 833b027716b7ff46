"""Loggers, as a kind and not vendor by vendor."""
