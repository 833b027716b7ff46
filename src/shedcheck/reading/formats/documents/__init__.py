"""PDF, Word and scans as a sheet: print to phrases, phrases to rows, rows to columns."""
