"""Simple, hard and complex faults, and their detection as a random process (Kapur et al.)."""
