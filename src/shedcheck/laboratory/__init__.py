"""What a laboratory keeps for all its tests, and which of it a test takes."""
