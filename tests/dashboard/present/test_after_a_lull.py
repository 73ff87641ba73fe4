import math
from dataclasses import replace
from datetime import date, timedelta

from srgm_core.reading import interpret
from srgm_core.working_calendar import NO_LULLS
from srgm_dashboard.present.charts.data import as_read
from srgm_dashboard.present.explain import fit, remaining
from srgm_dashboard.release import Release

STEADY = [21, 24, 19, 23, 22, 25, 20, 22, 24, 21, 7, 2]


def to_new_year(counts):
    first = date(2026, 1, 4) - timedelta(weeks=len(counts) - 1)
    rows = [f"{first + timedelta(weeks=week)},{count}" for week, count in enumerate(counts)]
    return Release.of(interpret("\n".join(["Week ending,Failures", *rows]).encode(), "weeks.csv"))


def test_a_lull_alone_sets_no_end_to_the_faults_that_remain():
    release = to_new_year(STEADY)
    assert math.isinf(remaining.bounds(release)[1])
    assert "less testing lately" in fit.cautions(release)[0]
    assert "less testing" not in " ".join(fit.cautions(replace(release, calendar=NO_LULLS)))


def test_a_test_that_ran_its_course_before_the_lull_keeps_its_end():
    release = to_new_year([60, 41, 26, 15, 9, 5, 3, 1, 1, 0, 0, 0])
    assert math.isfinite(remaining.bounds(release)[1])


def test_the_data_chart_names_its_shading_and_has_no_legend_without_any():
    release = to_new_year(STEADY)
    assert as_read(release).layout.showlegend
    assert not as_read(replace(release, calendar=NO_LULLS)).layout.showlegend
