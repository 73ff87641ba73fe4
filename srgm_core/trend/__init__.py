"""Are failures becoming rarer, and since when?"""

from srgm_core.trend.laplace_factor import SHORTEST_STRETCH as SHORTEST_STRETCH
from srgm_core.trend.laplace_factor import Trend, laplace

__all__ = ["Trend", "laplace"]
