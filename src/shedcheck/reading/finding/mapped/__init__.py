"""Mappings: a person's word on where each value stands."""
