"""A laboratory's folder: its index, what a test takes from it, and its survey."""
