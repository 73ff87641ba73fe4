"""The view in which the room tries changes."""
