"""What if, in words and tables, for the meeting and the reports alike."""
