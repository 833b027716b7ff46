"""The Validator, and the plugins, records and workers behind it."""
