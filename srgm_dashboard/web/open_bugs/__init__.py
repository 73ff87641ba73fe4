"""The parts of the Open bugs page."""
