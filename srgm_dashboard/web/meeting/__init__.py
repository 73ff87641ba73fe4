"""The parts of the Release meeting page."""
