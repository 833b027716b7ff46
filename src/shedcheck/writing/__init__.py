"""A record written out: as a workbook, XML or JSON, and the schemas of the last two."""
