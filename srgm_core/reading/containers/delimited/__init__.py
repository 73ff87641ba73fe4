"""Text to a grid: separated values, aligned columns, or a wiki table."""
