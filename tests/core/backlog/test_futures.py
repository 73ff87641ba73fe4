from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

import srgm_core as srgm
from benchmarks import open_bugs as replay
from srgm_core import DataError, FailureData
from srgm_core.backlog import backlog_of
from srgm_core.data.bugs import Bugs
from srgm_core.working_calendar import NO_LULLS, Calendar, Lull
from srgm_dashboard.release import samples

PROBS = (0.05, 0.5, 0.95)
START, WEEKS, A_DAY = date(2026, 3, 2), 20, 10


def steady(mean_life):
    """Ten bugs a day, each closed after an exponential time."""
    days = np.repeat(np.arange(7 * WEEKS), A_DAY) + START.toordinal()
    lives = np.random.default_rng(1).exponential(mean_life, len(days)).round()
    dates = [START + timedelta(weeks=week, days=6) for week in range(WEEKS)]
    bugs = Bugs.of(days, np.minimum(days + lives, 10**6), date.max).as_of(dates[-1])
    return FailureData.from_counts([7 * A_DAY] * WEEKS, start_date=START, dates=dates, bugs=bugs)


def backlog(data, a_week, calendar=NO_LULLS):
    return backlog_of(data, lambda weeks: np.full(2000, np.floor(a_week * weeks)), calendar)


@pytest.fixture(scope="module")
def forecast():
    return srgm.forecast(samples.load(samples.WITH_BUGS).full)


@pytest.mark.parametrize("form", replay.FORMS)
def test_a_steady_team_keeps_littles_backlog(form):
    middle = backlog(replay.FORMS[form](steady(14)), 7 * A_DAY).quantiles(8, 0.5)
    assert middle == pytest.approx(14 * A_DAY, rel=0.3 if form == "Closing dates" else 0.5)


def test_without_new_bugs_the_open_ones_are_closed_at_the_teams_pace():
    futures = backlog(steady(14), 0)
    assert futures.quantiles(2, 0.5) == pytest.approx(futures.ledger.today() / np.e, rel=0.2)


def test_a_team_that_closes_nothing_is_not_expected_to_start():
    futures = backlog(steady(1e9), 0)
    assert futures.quantiles(8, 0.05) > 0.99 * futures.ledger.today()


def test_a_lull_ahead_slows_the_closing():
    idle = Calendar(lulls=(Lull(WEEKS, WEEKS + 2, 0),))
    normal, slow = (backlog(steady(14), 0, each).quantiles(2, 0.5) for each in (NO_LULLS, idle))
    assert slow > 1.8 * normal


def test_today_is_a_fact_and_severities_add_up(forecast):
    futures = forecast.backlog
    assert forecast.open_quantiles(0, PROBS).tolist() == [50] * 3
    parts = sum(futures.futures(6, name) for name in ("Blocker", "Critical"))
    assert np.array_equal(parts, futures.futures(6, "Critical and worse"))


def test_futures_with_more_new_bugs_have_more_open(forecast):
    assert np.corrcoef(forecast.totals(8), forecast.backlog.futures(8))[0, 1] > 0.2


def test_an_answer_does_not_depend_on_earlier_questions(forecast):
    forecast.open_quantiles(3, PROBS, ["Major"])
    fresh = srgm.forecast(forecast.data)
    assert np.array_equal(forecast.backlog.futures(5), fresh.backlog.futures(5))


def test_a_severity_without_a_bug_may_still_get_one(forecast):
    bugs = forecast.data.bugs
    milder = tuple("Critical" if name == "Blocker" else name for name in bugs.severities)
    data = replace(forecast.data, bugs=replace(bugs, severities=milder))
    assert 0 < (srgm.forecast(data).backlog.futures(8, "Blocker") > 0).mean() < 0.05


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((4, PROBS, ["Majr"]), "Did you mean"), ((-1, PROBS), "zero or more"), ((4, [1]), "between")],
)
def test_bad_questions_are_refused(forecast, arguments, message):
    with pytest.raises(DataError, match=message):
        forecast.open_quantiles(*arguments)


def test_counts_alone_have_no_open_bugs(telecom):
    with pytest.raises(DataError, match="which bugs are closed"):
        srgm.forecast(telecom).open_quantiles(4, PROBS)


@pytest.mark.parametrize(
    ("counts", "left", "options"),
    [
        ([0], {"": [0]}, {}),
        ([3], {"": [9]}, {"unit": "hour"}),
        ([5, 0, 0], {"": [0, 4, 0]}, {"unit": "month"}),
        ([10**9] * 3, {"": [10**8] * 3}, {}),
        ([2] * 400, {"": [3] * 400}, {"unit": "day"}),
        ([9, 9], {"Blocker": [1, 2]}, {}),
        ([9, 9], {"High": [1, 2], "Low": [4, 0]}, {"ends": [2, 7]}),
        (
            [9, 9],
            {"High": [1, 2], "Other": [4, 0]},
            {"severities": {"High": [2, 2], "Low": [7, 7]}},
        ),
    ],
)
def test_odd_tables_give_ordered_ranges(counts, left, options):
    forecast = srgm.forecast(FailureData.from_counts(counts, open_counts=left, **options))
    name = next(iter(left))
    assert forecast.open_quantiles(0, 0.5, name) == left[name][-1]
    for periods in (0.5, 4, 500):
        low, middle, high = forecast.open_quantiles(periods, PROBS, name)
        assert 0 <= low <= middle <= high < np.inf


@pytest.mark.slow
def test_ranges_hold_on_real_releases(shared):
    forecasts, _ = replay.outcomes(replay.load(shared / "releases", every=30))
    table = replay.summary(forecasts[forecasts["bugs"] == "All"], ["form"])
    assert (table["in 90%"] > 0.85).all()
    assert (table["score"] < 0.85).all()
