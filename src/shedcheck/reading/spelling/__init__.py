"""A claim's text to a value: numbers, units and times, whoever found the cell."""
