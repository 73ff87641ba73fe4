"""Saved releases in the dashboard: saving as the user works, the list, and the history."""
