"""Grids to candidate tables: titles, blank rows, hints, blocks and direction."""
