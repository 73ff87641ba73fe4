"""The pages show the core's numbers, and follow their inputs."""

import re
from dataclasses import replace

import pytest

from srgm_core import FailureData, read
from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts.data import as_read
from srgm_dashboard.present.explain import intervals
from srgm_dashboard.release import Release, Settings, fit_cache, samples

TELECOM = samples.load(samples.DEFAULT)
TEXTBOOK = replace(TELECOM, settings=Settings("goel_okumoto", overdispersion=False))


def test_the_textbook_values_are_on_the_pages(dashboard):
    app = dashboard("trend", replace(TEXTBOOK, previous=samples.as_previous(samples.PREVIOUS)))
    assert "growth has been clear since week 15" in app.text
    fit = app.go("fit").enter("number_input", "Failure-free run", 0.2).text
    assert all(part in fit for part in ("Faults in all 250", "Reliability 73%", "week 33"))
    assert "interval for a is 218 to 282" in app.go("prior").text
    for method, ends in (("profile", "219 to 286"), ("wald", "217 to 284")):
        table = intervals.further_ranges(
            fit_cache.chosen(TEXTBOOK), TEXTBOOK.settings, method, 1, 1
        )
        assert ["Where the curve levels off", "250", ends] in table.rows


def test_a_changed_rate_is_warned_of(dashboard):
    slow = Release(
        "Slow", FailureData.from_counts([20] * 30), previous=samples.as_previous(samples.PREVIOUS)
    )
    assert "this total is too low" in dashboard("prior", slow).text


def test_the_comparison_has_every_criterion(dashboard):
    app = dashboard("compare", TELECOM).view("All")
    table = (
        app.enter("number_input", "Eventual total", 250).app.dataframe[0].value.set_index("Model")
    )
    row = table.loc["Goel-Okumoto"]
    assert (row["AIC"], row["AE %"]) == pytest.approx((226.4, 0.17), abs=0.05)
    tested = app.enter("toggle", "K-S p-value", True).text
    assert 0 < float(re.search(r"Goel-Okumoto (0\.\d+) ", tested)[1]) < 0.05


def test_the_worked_examples(dashboard):
    app = dashboard("before_testing")
    assert "648 to 864 defects" in app.text
    app.enter("number_input", "source lines", 10.0).enter("number_input", "if known", 25.0)
    assert "takes 2,056 CPU seconds" in app.text
    assert "7.75 51.6" in app.go("system").view("Three versions").text
    assert "K is 1.89 ten-millionths" in dashboard("exposure", samples.load("system1_times")).text


@pytest.mark.parametrize(
    ("page", "view", "label", "value", "message"),
    [
        ("before_testing", "Test time", "source lines", -5.0, "must be above zero"),
        ("before_testing", "Test time", "source lines", None, "is missing"),
        ("system", "Three versions", "one version fails", 1.5, "must be from 0 to 1"),
        ("exposure", "Over time", "Object instructions", -1.0, "must be above zero"),
    ],
)
def test_an_impossible_input_gets_a_message(dashboard, page, view, label, value, message):
    text = dashboard(page, TELECOM).view(view).enter("number_input", label, value).text
    assert re.search(f"needs correcting first.\\s+“[^”]*{label}[^”]*” {message}", text)


def test_more_effort_finds_more(dashboard):
    app = dashboard("effort", samples.load(samples.WITH_EFFORT))
    assert "with 400 hours more" in app.enter("number_input", "Hours a week", 100.0).text
    assert "curve ends after" in app.enter("selectbox", "Effort curve", "logistic").text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1e23, "no upper bound"),
        (float("nan"), "no estimate"),
        (3.48e-5, "0.0000348"),
        (1234.5, "1,234"),
    ],
)
def test_numbers_in_words(value, text):
    assert formatting.number(value) == text


def test_a_months_bar_stands_over_its_own_name():
    data = read(b"Month,Failures\n2025-10,25\n2025-11,22\n2025-12,9")
    chart = as_read(Release("Monthly", data))
    assert chart.layout.xaxis.ticktext[:2] == ("Oct 2025", "Dec 2025")
    assert chart.layout.xaxis.tickvals[:2] == tuple(chart.data[0].x[::2])


def test_exposure_defers_to_the_effort_page_where_effort_varied(dashboard):
    assert (
        "The Test effort page allows"
        in dashboard("exposure", samples.load(samples.WITH_EFFORT)).text
    )
    assert "The Test effort page allows" not in dashboard("exposure", TELECOM).text
