"""A table of counts and its plan to data and notes."""
