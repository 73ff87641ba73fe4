"""Words and tables for the Data page."""
