"""Helpers that make synthetic records."""
