"""The values that everything else works on: failures, single bugs, and the checks on them."""

from srgm_core.data.failures import ALL_SEVERITIES as ALL_SEVERITIES
from srgm_core.data.failures import REPORTING_PERIODS as REPORTING_PERIODS
from srgm_core.data.failures import FailureData

__all__ = ["FailureData"]
