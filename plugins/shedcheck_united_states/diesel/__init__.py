"""Historical diesel procedures, as they stood in about 1988."""
