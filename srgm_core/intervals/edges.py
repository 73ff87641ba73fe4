"""The edge of the search is never the end of an interval."""

import numpy as np

from srgm_core.data.arrays import Floats

EDGE_EFFECT = 0.02
"""A value that moves by this share when the search is given less room is set by the edge."""


def beyond_the_edge(values: Floats, with_less_room: Floats, outward: Floats) -> Floats:
    """Replace each value that more room moves `outward` (1 or -1) by zero or by infinity."""
    moved = outward * (values - with_less_room) > EDGE_EFFECT * np.abs(values)
    return np.where(moved, np.where(outward * values < 0, 0.0, outward * np.inf), values)
