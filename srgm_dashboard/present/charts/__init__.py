"""Pure functions from results to figures, for pages and reports alike."""
