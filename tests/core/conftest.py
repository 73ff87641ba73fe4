import pandas as pd
import pytest

import srgm_core as srgm
from srgm_dashboard.release import samples


@pytest.fixture(scope="session")
def telecom():
    return samples.load("telecom_current").full


@pytest.fixture(scope="session")
def telecom_previous():
    return samples.load("telecom_previous").full


@pytest.fixture(scope="session")
def system1():
    return samples.load("system1_times").full


@pytest.fixture(scope="session")
def with_effort():
    return samples.load("effort_simulated").full


@pytest.fixture(scope="session")
def corpus(shared):
    def load(name):
        table = pd.read_csv(shared / "corpus" / f"{name}.csv")
        return srgm.FailureData.from_counts(table["failures"], table.get("effort"))

    return load
