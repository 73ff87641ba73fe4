from dataclasses import replace
from datetime import date, timedelta

import pytest

import srgm_core as srgm
from srgm_core.working_calendar import Lull
from srgm_dashboard.release import Release
from srgm_dashboard.release.shipped import Shipped
from srgm_dashboard.store import Store

pytestmark = pytest.mark.slow
counts = srgm.FailureData.from_counts
SERIES = [21, 24, 19, 23, 22, 25, 20, 22, 24, 21, 7, 2]


def new_year():
    start = date(2026, 10, 12)
    dates = [start + timedelta(weeks=week, days=6) for week in range(len(SERIES))]
    return Release("4.2", counts(SERIES, start_date=start, dates=dates))


def test_the_trend_names_the_lull_and_can_do_without_it(dashboard):
    app = dashboard("trend", new_year())
    assert "This allows for the year-end lull." in app.text
    assert "year-end" not in app.enter("checkbox", "year-end lull", False).text
    assert not app.release.calendar.year_end


def test_the_trend_names_the_peak(dashboard):
    release = Release("S", counts([1, 3, 5, 9, 16, 28, 44, 58, 41, 22, 11, 6, 4]))
    text = dashboard("trend", release).text
    assert "falling since week 8" in text


def test_weeks_are_marked_and_effort_is_planned_without_dates(dashboard):
    app = dashboard("data", Release("4.2", counts(SERIES, [40] * 12))).view("Scope")
    app.enter("selectbox", "Up to", 11.0).enter("selectbox", "Testing", 0.25).click("Mark")
    assert app.release.calendar.lulls == (Lull(10, 12, 0.25),)
    assert "Week 11 to week 12. Slow: 25% of normal." in app.text
    assert not app.click("Remove").release.calendar.lulls
    assert app.enter("number_input", "Week 14", 8.0).release.effort_plan == ((14.0, 8.0),)


def test_the_products_last_main_release_is_offered_with_those_before_it(dashboard):
    for name, product in [
        ("4.9", "Shop"),
        ("4.10", "Shop"),
        ("4.10.1", "Shop"),
        ("4.12", "Shop"),
        ("4.10", "Till"),
    ]:
        Store().create(
            Release(name, replace(counts(SERIES), notes=(name, product)), product=product)
        )
    app = dashboard("data", Release("4.11", counts(SERIES[:6]), product="Shop"))
    previous = app.view("Scope").click("as the previous release").release.previous
    assert previous.data.notes == ("4.10", "Shop")
    assert [each.notes for each in previous.earlier] == [("4.9", "Shop")]


def test_the_prior_page_offers_the_shipped_release_that_the_forecast_draws_on(dashboard):
    Store().create(Release("4.1", counts(SERIES), product="Shop", shipped=Shipped(time=10)))
    app = dashboard("prior", Release("4.2", counts(SERIES[:6]), product="Shop"))
    assert [each.name for each in app.release.predecessors] == ["4.1"]
    assert app.click("Use 4.1 as the previous release").release.previous.name == "4.1"
