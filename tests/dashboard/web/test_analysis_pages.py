"""The analysis pages on real releases: what they lead with, and that they agree."""

import re
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import srgm_core as srgm
from srgm_core import FailureData
from srgm_core.reading import ReadOptions, interpret
from srgm_core.release import Target
from srgm_core.studies.demonstration import Demonstration
from srgm_dashboard.present.charts import fits as charts
from srgm_dashboard.present.explain import demonstration, remaining
from srgm_dashboard.present.explain.fit import cautions
from srgm_dashboard.release import Previous, Release, Settings, forecast_cache, samples

SERIOUS = ("Blocker", "Critical", "Major")
TELECOM = samples.load(samples.DEFAULT)


def real(shared, name, weeks, **options):
    folder = shared / "releases"
    index = pd.read_csv(folder / "index.csv", index_col="file")
    start = date.fromisoformat(index.loc[f"{name}.csv", "start"])
    until = start + timedelta(weeks=weeks, days=-1)
    bugs = pd.read_csv(folder / f"{name}.csv").query("created <= @until.isoformat()")
    export = pd.DataFrame({"Issue Type": "Bug", "Priority": bugs.severity, "Created": bugs.created})
    content = export.to_csv(index_label="Issue key").encode()
    chosen = ReadOptions(tested_from=start, tested_until=until, **options)
    return Release.of(interpret(content, f"{name}.csv", chosen))


@pytest.mark.slow
def test_a_filter_a_late_start_and_an_unfinished_previous_release(shared, dashboard):
    before = real(shared, "hadoop_2.6.0", 40, severities=SERIOUS)
    release = real(shared, "hadoop_2.7.0", 25, severities=SERIOUS)
    release = replace(release, first=6, previous=Previous(before.name, before.full))
    lead = remaining.sentence(release)
    coming = forecast_cache.forecast(release).quantiles(26, 0.5)
    assert "(Major and worse)" in lead
    assert f"In the next half year, expect about {coming:.0f} more" in lead

    app = dashboard("fit", release)
    assert f": {release.full.total}, of which 8 came before week 6" in app.text
    assert int(re.search(r"Faults in all (\d+)", app.text)[1]) >= release.full.total
    for page in ("fit", "compare", "intervals", "prior"):
        assert lead in app.go(page).text
    assert "“hadoop_2.6.0” never levelled off, so it cannot lend" in app.text
    assert "faults in all" not in app.text.lower()
    assert re.search(r"Week 14 .* 13 (held|too)", app.text)


@pytest.mark.slow
def test_the_lead_is_the_cores_range_whichever_model_is_chosen(dashboard):
    _, high = srgm.compare(TELECOM.data).remaining(0.95)
    app = dashboard("fit", replace(TELECOM, settings=Settings("goel_okumoto")))
    assert app.text.index(f"Up to {high:.0f} faults") < app.text.index("Goel-Okumoto model alone")
    text = app.go("compare").text
    assert text.index(f"Up to {high:.0f} faults") < text.index("1. Lognormal")


def test_a_late_start_lowers_no_charts_total():
    late = replace(TELECOM, first=6)
    fit = srgm.fit(late.data, "goel_okumoto")
    observed, curve = charts.cumulative([fit], None, late.found_before_start).data
    assert (observed.y[-1], curve.y[0]) == (234, TELECOM.full.cumulative[4])


def test_any_five_curves_differ_in_colour_and_dash():
    fits = [row.fit for row in srgm.compare(TELECOM.data).ranked]
    random = np.random.default_rng(0)
    for _ in range(50):
        shown = [fits[index] for index in random.permutation(len(fits))[:5]]
        lines = charts.lines(shown)
        assert len({line["color"] for line in lines}) == len({line["dash"] for line in lines}) == 5
        assert lines[0] == charts.lines(shown[:1])[0]


@pytest.mark.parametrize(
    ("weekly", "words"),
    [
        (20, "Accept, but only as better than 30 a week. This does not show that the target of 15"),
        (14, "the true rate could still be above it"),
        (8, "likely meets the target of 15 a week"),
        (30, "Reject"),
    ],
)
def test_a_demonstration_claims_no_more_than_it_shows(weekly, words):
    test = Demonstration(FailureData.from_counts([weekly] * 6), 1, 6, 15)
    assert words in demonstration.answer(test)
    assert demonstration.unsteady(test) is None


@pytest.mark.slow
def test_an_unsteady_stretch_is_warned_of(shared, dashboard):
    release = replace(real(shared, "eclipse_jdt_3.3", 25), target=Target(15.0))
    text = dashboard("demonstration", release).text
    assert "the build ran above it, at 20.5 a week" in text
    assert "not steady: it swings between 7 and 29" in text


@pytest.mark.slow
def test_what_if_starts_from_the_meetings_forecast_and_its_plan(dashboard):
    release = replace(samples.load(samples.WITH_EFFORT), effort_plan=((25.0, 10.0), (26.0, 0.0)))
    low, middle, high = forecast_cache.forecast(release).quantiles(2, [0.05, 0.5, 0.95])
    text = dashboard("effort", release).enter("number_input", "For how many", 2.0).text
    assert f"with 10 hours more {middle:.0f} (90% range {low:.0f} to {high:.0f})" in text


@pytest.mark.slow
def test_a_budget_for_the_kinds_of_testing_in_a_file(shared, dashboard):
    content = (shared / "releases" / "effort" / "csfrat_ds2.csv").read_bytes()
    app = dashboard("effort", Release.of(interpret(content, "ds2.csv"))).view("Kinds of testing")
    assert "Weeks with more “identification_work”" in app.text.replace("Periods", "Weeks")
    assert (
        "The best use identification_work 10 10" in app.enter("number_input", "Budget", 10.0).text
    )
    assert "identification_work 5 10" in app.enter("number_input", "one identification", 2.0).text
    assert "finds 500 out of reach" in app.enter("number_input", "Failures wanted", 500.0).text


@pytest.mark.slow
def test_exact_times_get_u_plots_and_the_unbiased_beta(dashboard):
    release = replace(samples.load("system1_times"), settings=Settings("duane"))
    app = dashboard("fit", release)
    beta = srgm.fit(release.data, "duane").params["b"] * 135 / 136
    assert f"b, unbiased {beta:.4f}" in app.text
    assert "Geometric about right (0.094)" in app.go("compare").view("Next failure").text


def test_a_fall_from_a_late_peak_counts_as_falling():
    release = Release("Late", FailureData.from_counts([1, 2, 5, 9, 16, 25, 34, 40, 31, 17, 8, 3]))
    assert forecast_cache.trend(release).direction != "growth"
    assert cautions(release) == []
    assert "rising" in cautions(replace(release, last=8))[0]
