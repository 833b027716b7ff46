"""A sheet that a laboratory laid out itself."""
