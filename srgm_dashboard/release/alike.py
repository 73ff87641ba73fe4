"""Moved to srgm_core.release.prior_filter."""

from srgm_core.release.prior_filter import filtered, lined_up

__all__ = ["filtered", "lined_up"]
