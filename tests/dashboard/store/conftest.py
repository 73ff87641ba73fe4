from dataclasses import replace
from datetime import date

import pytest

from srgm_core import FailureData
from srgm_core.reading import ReadOptions, interpret
from srgm_core.release import Target
from srgm_dashboard.release import Previous, Release, Settings
from srgm_dashboard.store import Store

EXPORT = b"""Issue key,Summary,Reporter,Issue Type,Priority,Created
A-1,Secret title,somebody,Bug,High,2026-03-02
A-2,Secret title,somebody,Bug,Low,2026-03-04
A-3,Secret title,somebody,Bug,Low,2026-03-17
"""


@pytest.fixture
def store():
    return Store()


@pytest.fixture
def release():
    """Every stored field differs from its default."""
    reading = interpret(EXPORT, "export.csv", ReadOptions(tested_until=date(2026, 3, 29)))
    before = FailureData.from_counts(
        [5, 2], [1.5, 2], ends=[1, 3], coverage=[0.5, 0.7], effort_unit="hour"
    )
    return replace(
        Release.of(reading),
        name="Größe'); DROP TABLE releases;--",
        product="Billing",
        first=2,
        last=3,
        target=Target(0.5, 3, 6, 12.0, 0.8, True),
        previous=Previous("1.0", before, 1.5),
        settings=Settings("weibull", "lse", "logistic", False, 0.9),
    )
