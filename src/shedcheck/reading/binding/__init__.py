"""The claims of several files to one record."""
