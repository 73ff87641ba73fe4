"""A table and the options to a plan. All guessing is here, and an option overrides each guess."""
