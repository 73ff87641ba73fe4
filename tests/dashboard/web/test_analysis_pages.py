"""The analysis pages on real releases: what they lead with, and that they agree."""

import html
import re
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import srgm_core as srgm
from srgm_core import FailureData
from srgm_core.reading import ReadOptions, interpret
from srgm_dashboard.present.charts import fits as charts
from srgm_dashboard.present.charts.prior import both_releases
from srgm_dashboard.present.explain import compare, effort, prior, remaining
from srgm_dashboard.present.explain import fit as about_fit
from srgm_dashboard.present.explain.fit import cautions
from srgm_dashboard.release import Previous, Release, Settings, forecast_cache, prior_cache, samples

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


def lead(app):
    assert app.text
    bodies = [each.proto.body for each in app.app.main.get("html")]
    return next(html.unescape(re.sub("<[^>]*>", "", b)) for b in bodies if 'class="answer"' in b)


def numbers(pattern, text):
    found = re.search(pattern.replace("#", r"(under 1|[\d,]*\d)"), text)
    return [0 if each == "under 1" else int(each.replace(",", "")) for each in found.groups()]


@pytest.mark.slow
def test_each_page_leads_with_its_own_answer(dashboard):
    app = dashboard("trend", replace(TELECOM, previous=samples.as_previous(samples.PREVIOUS)))
    _, high = srgm.compare(TELECOM.data).remaining(0.95)
    assert "falling since week 3. That became clear in week 17" in lead(app)
    assert "so our bound is wider: ±4.03" in app.text
    for page, words in {
        "fit": "244 faults in all, 10 left to find, and 0.94 failures a week",
        "compare": "Lognormal fits best, only just ahead of Delayed S-shaped",
        "intervals": "234 to 270 faults in all, settled since week 13",
        "prior": "it has 250 faults in all, with 16 left",
    }.items():
        assert words in lead(app.go(page))
        assert re.search(f"lan on up to {high:.0f} ", app.text)
    assert "Profile Wald Bootstrap Faults in all 234–270 234–270" in app.go("intervals").text


def test_the_range_to_plan_on_is_the_same_whichever_model_is_chosen():
    chosen = replace(TELECOM, settings=Settings("goel_okumoto"))
    assert remaining.bounds(chosen) == srgm.compare(TELECOM.data).remaining(0.95)


def test_ranks_have_no_gaps_where_models_come_to_one_curve():
    data = FailureData.from_counts([60, 22, 14, 11, 9, 7, 7, 5, 5, 4, 4, 3])
    ranking = srgm.compare(data)
    assert len(ranking.distinct) < len(ranking.ranked) - 2
    headings, rows = compare.leaders(ranking)
    assert [row[0] for row in rows] == ["1", "2", "3", "4", "5"]
    assert sum(ranking.support(row.fit) for row in ranking.distinct) == pytest.approx(1)
    assert {"AIC", "MSE", "R²", "Faults left"} <= set(headings)
    ranks = compare.sheet(ranking).frame["Rank"].dropna()
    assert len(ranks) == len(ranking.ranked)
    assert set(ranks.diff().dropna()) == {0, 1}


@pytest.mark.parametrize("rate", [1e-9, 0.5, 5, 1e3])
def test_one_model_never_uses_the_verdicts_words(rate):
    for model in ("goel_okumoto", "duane"):
        table = about_fit.measure_table(TELECOM, srgm.fit(TELECOM.data, model), rate, 1)
        assert re.fullmatch(r"(since )?week \d+|from the start|not within .*", table.rows[-1][1])


def test_without_the_previous_release_means_without_it(shared):
    alone, before = real(shared, "eclipse_jdt_3.5", 14), real(shared, "eclipse_jdt_3.4", 66)
    release = replace(alone, previous=Previous(before.name, before.full))
    own, helped = (forecast_cache.forecast(each).quantiles(26, 0.5) for each in (alone, release))
    assert helped > 1.5 * own
    assert f"expect about {own:.0f} more" in prior.without(release)
    study = prior_cache.study(release)
    assert f"expect about {helped:.0f} more" in prior.agreement(release, study)
    drawn = {trace.name: trace.y[-1] for trace in both_releases(study).data}
    assert (drawn["Previous release"], drawn["This release"]) == (
        before.full.total,
        alone.full.total,
    )
    assert drawn["With the previous"] > drawn["Without it"]


def test_a_borrowed_total_is_doubted_while_failures_rise():
    surge = FailureData.from_counts(
        [40, 33, 26, 20, 15, 12, 9, 7, 5, 4, 3, 2, 2, 1, 1, 1, 1, 2, 9, 16]
    )
    release = Release("Surge", surge, previous=samples.as_previous(samples.PREVIOUS))
    study = prior_cache.study(release)
    assert study.has_total
    assert prior.doubts(release, study, []) == [
        "Failures are rising, so do not rely on this total."
    ]


@pytest.mark.slow
def test_a_filter_a_late_start_and_an_unfinished_previous_release(shared, dashboard):
    before = real(shared, "hadoop_2.6.0", 40, severities=SERIOUS)
    release = real(shared, "hadoop_2.7.0", 25, severities=SERIOUS)
    release = replace(release, first=6, previous=Previous(before.name, before.full))
    coming = forecast_cache.forecast(release).quantiles(26, 0.5)
    app = dashboard("fit", release)
    assert "(Major and worse)" in lead(app)
    assert f"Faults found {release.full.total} 8 came before week 6" in app.text
    for page in ("fit", "compare", "intervals", "prior"):
        assert f"about {coming:.0f} more in the next half year" in app.go(page).text
    assert "“hadoop_2.6.0” never levelled off, so it cannot predict" in app.text
    assert "faults in all" not in app.text.lower()
    assert re.search(r"Week 14 .* 13 (held|too)", app.text)
    assert app.go("compare").widget("number_input", "Eventual total").min == release.full.total


@pytest.mark.slow
@pytest.mark.parametrize(("first", "method"), [(4, "mle"), (1, "lse"), (4, "lse")])
def test_in_all_is_found_plus_left_on_every_page(dashboard, first, method):
    counts = samples.load(samples.WITH_SEVERITIES).full
    hours, covered = np.resize([30.0, 40], counts.periods), np.linspace(0.3, 0.9, counts.periods)
    full = replace(counts, effort=hours, coverage=covered)
    settings, previous = Settings("delayed_s", method), samples.as_previous(samples.PREVIOUS)
    release = Release("Late", full, first=first, previous=previous, settings=settings)
    app, found = dashboard("fit", release), full.total
    for page, pattern in (("fit", "# faults in all, # left"), ("prior", "# faults in all, with #")):
        in_all, left = numbers(pattern, lead(app.go(page)))
        assert in_all == found + left
    in_all_low, in_all_high, low, high = numbers(
        r"Faults in all #–# .* Faults left #–#", app.go("intervals").text
    )
    assert (in_all_low, in_all_high) == (found + low, found + high)
    history = app.view("History").app.dataframe[0].value.dropna(subset="Faults in all, low")
    assert (history["Faults in all, low"] >= history["Found"]).all()

    text = app.go("fault_types").view("Table").text
    types = [numbers(f"{name} # # #", text) for name in ("Simple", "Hard", "Complex")]
    assert sum(row[0] for row in types) == found
    assert all(own + left == in_all for own, left, in_all in types)
    in_all, own, left = numbers(
        r"about # faults in all .*: # found .* and # to", app.go("exposure").view("Coverage").text
    )
    assert (own, in_all) == (found, found + left)
    assert f"and {found} were found" in app.go("before_testing").view("Plan against actual").text
    fits = effort.combinations(release.data, settings)[:20]
    table = effort.combination_sheet(fits, None, release.found_before_start).frame.dropna()
    assert (table["Faults in all"] - table["Faults left"]).round(6).unique().tolist() == [found]


def test_least_squares_never_gives_fewer_in_all_than_were_found(shared):
    content = (shared / "releases" / "effort" / "printer_3.csv").read_bytes()
    release = Release.of(interpret(content, "printer_3.csv"))
    fits = [row.fit for row in srgm.compare(release.data, "lse").ranked]
    short = min(fits, key=lambda fit: fit.total_faults)
    assert short.total_faults < 51
    in_all, left = numbers("# faults in all, # left", about_fit.answer(release, short))
    assert in_all == 52 + left


@pytest.mark.slow
def test_an_open_question_about_the_file_is_the_one_warning_on_every_page(dashboard):
    source = replace(TELECOM.source, doubts=("Are these running totals?",))
    rising = FailureData.from_counts([2, 4, 7, 11, 16, 22, 30], [5] * 7)
    previous = samples.as_previous(samples.PREVIOUS)
    app = dashboard("trend", Release("Unsure", rising, source, previous=previous))
    for page in ("trend", "fit", "compare", "intervals", "prior", "effort", "exposure"):
        bodies = [each.proto.body for each in app.go(page).app.main.get("html")]
        (warning,) = [body for body in bodies if "notice warning" in body]
        assert "Are these running totals?" in warning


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


@pytest.mark.slow
def test_what_if_starts_from_the_meetings_forecast_and_its_plan(dashboard):
    release = replace(samples.load(samples.WITH_EFFORT), effort_plan=((25.0, 10.0), (26.0, 0.0)))
    low, middle, high = forecast_cache.forecast(release).quantiles(2, [0.05, 0.5, 0.95])
    text = dashboard("effort", release).enter("number_input", "For how many", 2.0).text
    assert f"with 10 hours more {middle:.0f} (90% range {low:.0f} to {high:.0f})" in text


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
