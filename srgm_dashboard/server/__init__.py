"""What stands in front of every request: host names and sign-in."""
