"""From files to a record, by one path: formats, finding, spelling, binding."""
