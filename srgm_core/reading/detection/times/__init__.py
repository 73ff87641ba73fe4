"""Plan the reading of a list of failures with their exact times."""
