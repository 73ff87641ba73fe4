"""Time that has not passed is no quiet testing, however the table names its periods."""

from datetime import date

import pytest

import srgm_core as srgm

TODAY = date(2026, 12, 9)


def read(text, **options):
    return srgm.read(text.replace(" / ", "\n").encode(), today=TODAY, **options)


@pytest.mark.parametrize(
    ("table", "start"),
    [
        (
            "Year,Week,Failures / 2026,48,9 / 2026,49,8 / 2026,50,4 / 2026,51,0 / 2026,52,0"
            " / 2026,53,0 / 2027,1,0",
            date(2026, 11, 23),
        ),
        (
            "Week,Year,Failures / W51,2026,0 / W50,2026,4 / W49,2026,8 / W48,2026,9",
            date(2026, 11, 23),
        ),
        ("Year,Month,Failures / 2026,Oct,9 / ,Nov,8 / ,Dec,4 / 2027,Jan,0", date(2026, 10, 1)),
        ("Year,Month,Failures / 2026,10,9 / 2026,11,8 / 2026,12,4 / 2027,1,0", date(2026, 10, 1)),
        ("Year,Quarter,Failures / 2026,Q2,9 / ,Q3,8 / ,Q4,4 / 2027,Q1,0", date(2026, 4, 1)),
    ],
)
def test_a_year_in_its_own_column_dates_the_periods(table, start):
    data = read(table)
    assert data.counts.tolist() == [9, 8, 4]
    assert (data.start_date, data.dates[-1]) == (start, TODAY)


@pytest.mark.parametrize(
    "rows", ["2025,51,9 / 2025,52,8 / 2025,1,4", "2025,60,9 / 2025,61,8 / 2025,62,4"]
)
def test_weeks_that_do_not_fit_their_year_stay_numbers(rows):
    data = read(f"Year,Week,Failures / {rows}")
    assert (data.counts.tolist(), data.dates) == ([9, 8, 4], None)


@pytest.mark.parametrize(
    ("header", "options", "start", "end"),
    [
        ("Starting", {}, date(2026, 9, 20), TODAY),
        ("Month", {"dates_mark": "start"}, date(2026, 9, 20), TODAY),
        ("Month ending", {}, date(2026, 8, 21), date(2026, 11, 20)),
        ("Month", {}, date(2026, 9, 1), date(2026, 11, 30)),
    ],
)
def test_months_start_and_end_on_the_days_that_the_table_says(header, options, start, end):
    data = read(f"{header},Failures / 2026-09-20,9 / 2026-10-20,8 / 2026-11-20,4", **options)
    assert (data.start_date, data.dates[-1]) == (start, end)
