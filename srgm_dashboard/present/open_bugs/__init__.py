"""Open bugs and exit criteria in words and tables, for the pages and the reports alike."""
