"""Plan the reading of a table of counts: each column's role, and what its numbers mean."""
