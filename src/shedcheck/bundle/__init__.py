"""What the wheel carries besides code: its version, its files and its translations."""
