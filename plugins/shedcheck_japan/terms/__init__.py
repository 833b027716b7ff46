"""Each procedure's own fields, and what is worked out from them. Its clauses are in the module of the same name above."""
