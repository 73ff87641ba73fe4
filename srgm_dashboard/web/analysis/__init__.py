"""The parts of the analysis and specialist pages."""
