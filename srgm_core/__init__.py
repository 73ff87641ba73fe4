"""Software reliability growth models, their fitting, and forecasts from them."""

from srgm_core import former_paths
from srgm_core.comparison.ranking import compare
from srgm_core.data import FailureData
from srgm_core.data.validation import DataError
from srgm_core.fitting.estimate import fit
from srgm_core.fitting.result import Fit
from srgm_core.forecasting import Forecast, forecast
from srgm_core.reading import read
from srgm_core.release import Target, assess, judge
from srgm_core.trend import laplace

former_paths.install()

__all__ = [
    "DataError",
    "FailureData",
    "Fit",
    "Forecast",
    "Target",
    "assess",
    "compare",
    "fit",
    "forecast",
    "judge",
    "laplace",
    "read",
]
