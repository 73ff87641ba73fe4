"""Which column of an export holds which field."""
