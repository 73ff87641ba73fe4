"""One predictive distribution over growth curves, scatter and drift. See docs/forecast.md."""

from srgm_core.forecasting.build import forecast
from srgm_core.forecasting.progress import TestFutures
from srgm_core.forecasting.result import Forecast

__all__ = ["Forecast", "TestFutures", "forecast"]
