"""The test plan's future: how many tests will have run and passed."""

from srgm_core.forecasting.progress.futures import TestFutures
from srgm_core.forecasting.progress.past import Past, past_of

__all__ = ["Past", "TestFutures", "past_of"]
