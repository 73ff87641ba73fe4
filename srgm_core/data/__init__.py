"""The values that everything else works on: failures, single bugs, tests, and their checks."""

from srgm_core.data.failures import ALL_SEVERITIES as ALL_SEVERITIES
from srgm_core.data.failures import REPORTING_PERIODS as REPORTING_PERIODS
from srgm_core.data.failures import FailureData
from srgm_core.data.progress import TestProgress, TestReading

__all__ = ["FailureData", "TestProgress", "TestReading"]
