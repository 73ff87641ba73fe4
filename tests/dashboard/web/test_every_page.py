"""Every view of every page, and every report, over ordinary and awkward data."""

import json
import re
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from srgm_core import FailureData
from srgm_core.models import MODELS
from srgm_core.reading import interpret
from srgm_core.release import Target
from srgm_dashboard.release import Previous, Release, Settings, samples
from srgm_dashboard.report.contents import Report
from srgm_dashboard.report.formats import FORMATS
from srgm_dashboard.web import navigation

pytestmark = pytest.mark.slow

COUNTS = {
    "five weeks": [12, 15, 9, 7, 8],
    "getting worse": [2, 1, 3, 4, 3, 6, 8, 7, 11, 14, 13, 19],
    "no failures": [0] * 8,
    "doubling": [1, 2, 4, 8, 16],
    "flat": [5] * 5,
    "all at once": [9, 0, 0, 0, 0],
    "huge": [60000, 50000, 30000, 10000],
    "two weeks": [4, 3],
    "one week": [7],
}


def tracker_export():
    random = np.random.default_rng(3)
    days = np.sort(random.exponential(35, 150).astype(int))
    levels = ["Minor", "Major", "Blocker"]
    rows = [
        f"APP-{i},Bug,{random.choice(levels)},{date(2026, 1, 5) + timedelta(int(day))}"
        for i, day in enumerate(days[days < 108])
    ]
    content = "\n".join(["Issue key,Issue Type,Priority,Created", *rows]).encode()
    return Release.of(interpret(content, "export.csv"))


def awkward(counts):
    data = FailureData.from_counts(counts)
    return Release(
        "Awkward",
        data,
        target=Target(1.0, planned_time=20.0),
        previous=samples.as_previous(samples.PREVIOUS),
    )


IDLE = FailureData.from_counts([4, 2, 5, 0, 3, 1, 0], [3, 0, 4, 0, 5, 2, 0], coverage=[0.2] * 7)
TELECOM = samples.load(samples.DEFAULT)
RELEASES = {
    **{name: samples.load(name) for name in samples.SAMPLES},
    **{name: awkward(counts) for name, counts in COUNTS.items()},
    "tracker export": tracker_export(),
    "idle weeks": Release(
        "Idle", IDLE, previous=Previous("Empty", FailureData.from_counts([0, 0]))
    ),
    "three failure times": replace(awkward([1]), full=FailureData.from_times([0, 2, 2], 9.5)),
    "a look back": replace(
        TELECOM, first=3, last=14, settings=Settings(method="lse", overdispersion=False)
    ),
}


@pytest.fixture(scope="module", params=RELEASES)
def release(request):
    """The tests of one release run together, while its forecasts are in the cache."""
    return RELEASES[request.param]


def test_every_view_of_every_page_speaks_plainly(dashboard, release):
    app = dashboard("meeting", release)
    for page, title in navigation.TITLES.items():
        # The views of System reliability use nothing of the release.
        for text in [app.go(page).text] if page == "system" else app.go(page).every_view():
            assert title in text
            if release.looks_back and page != "system":
                assert "A look back, as of week 14" in text


def test_every_report_can_be_written(release):
    report = Report(release)
    written = {extension: form.write(report) for extension, form in FORMATS.items()}
    assert json.loads(written["json"])["data"]["total"] == release.data.total
    assert written["xlsx"].startswith(b"PK")
    assert release.name.encode() in written["html"]


def test_every_view_speaks_plainly_with_nothing_loaded(dashboard):
    app = dashboard("meeting")
    for page, title in navigation.TITLES.items():
        for text in app.go(page).every_view():
            assert title in text or page == "meeting"


@pytest.mark.parametrize("model", MODELS)
def test_every_model_works_on_the_pages_that_take_one(dashboard, model):
    exact = MODELS[model].clock == "failures"
    release = samples.load("system1_times" if exact else samples.WITH_EFFORT)
    previous = Previous("Before", release.full.up_to(min(22, release.full.periods)))
    app = dashboard("fit", replace(release, previous=previous, settings=Settings(model=model)))
    name = re.escape(MODELS[model].name)
    assert re.search(f"By “?{name}”?, there are", app.text)
    assert re.search(f"{name}”? gives", app.go("intervals").text)
    assert "Before" in app.go("prior").text
