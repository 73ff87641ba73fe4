"""The parts of the Data page: uploads, corrections to their reading, and typing."""
