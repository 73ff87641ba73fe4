"""A tracker's export and its plan to data and notes."""

from srgm_core.reading.issues.counting import read

__all__ = ["read"]
