"""Which column names the periods of a table, and where in time each row lies."""
