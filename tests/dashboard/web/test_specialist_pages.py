"""The six specialist pages."""

import re
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

import srgm_core as srgm
from srgm_core import FailureData, covariates, intervals, studies
from srgm_core.reading import interpret
from srgm_core.release import Target
from srgm_core.studies import Demonstration
from srgm_dashboard.present.explain import activities, demonstration, effort, exposure, fault_types
from srgm_dashboard.release import Release, Settings, inputs, samples
from srgm_dashboard.store import Store
from srgm_dashboard.web import state

TELECOM = samples.load(samples.DEFAULT)
COUNTS = [20, 15, 11, 8, 6, 5, 2, 1, 2, 1]


def changed(dashboard, app, **changes):
    """The same page in a new tab, after the release has changed."""
    return dashboard("demonstration", replace(app.release, **changes))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "label", "words"),
    [
        ("before_testing", "source lines", "Expect 324 to 432 defects"),
        ("system", "Seconds a transaction", "Failure rate 0.0557"),
    ],
)
def test_input_before_any_release_outlives_a_reload(dashboard, page, label, words):
    app = dashboard(page)
    assert not Store().entries()
    assert words in app.enter("number_input", label, 10.0).text
    (entry,) = Store().entries()
    assert words in dashboard(page, address=entry.id).text


@pytest.mark.slow
def test_no_build_is_judged_until_it_is_declared_frozen_and_has_a_target(dashboard):
    app = dashboard("demonstration", Release("Bad", FailureData.from_counts([30] * 8)))
    assert "say since when it has been frozen and give a target" in app.text
    assert "only an example, with the last 4 weeks and a target of 1 a week" in app.text
    assert "Reject:" not in app.enter("number_input", "Target", 1.0).text
    assert "give a target" not in app.text
    assert "Reject: by week 5" in app.enter("selectbox", "frozen since", 5).text


@pytest.mark.slow
def test_new_data_and_the_meetings_target_leave_a_demonstration_as_it_is(dashboard):
    def dated(counts, first):
        ends = [first + timedelta(weeks=week, days=6) for week in range(len(counts))]
        return FailureData.from_counts(counts, start_date=first, dates=ends)

    monday = date(2026, 3, 2)
    app = dashboard("demonstration", Release("4.2", dated(COUNTS, monday), target=Target(3.0)))
    app.enter("selectbox", "frozen since", 7)
    assert "The target of 3 a week is the meeting's" in app.text
    assert "6 failures in 4 weeks" in app.enter("number_input", "Target", 1.25).text

    later = changed(dashboard, app, full=dated([*COUNTS, 2], monday), target=Target(5.0))
    assert "8 failures in 5 weeks" in later.text
    assert "1.25 a week is this test's own. The meeting's is 5 a week" in later.text
    later.enter("selectbox", "Until", 10)
    longer = dated([9, *COUNTS, 2, 4], monday - timedelta(weeks=1))
    assert "6 failures in 4 weeks" in changed(dashboard, later, full=longer).text


@pytest.mark.slow
def test_a_stretch_and_a_target_saved_by_an_earlier_version_are_used(dashboard):
    data = FailureData.from_counts(COUNTS)
    typed = inputs.with_value((), f"stretch_{data.fingerprint}", (7, 10))
    release = Release("Old", data, inputs=inputs.with_value(typed, "rate_1.0", 1.25))
    app = dashboard("demonstration", release)
    assert "6 failures in 4 weeks" in app.text
    assert "1.25 a week is this test's own" in app.text
    assert app.app.session_state[state.RELEASE] == release


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        ([20] * 6, "less often than 30 a week. But it ran above the target, at 20 a week"),
        ([14] * 6, "It could still be above the target of 15"),
        ([8] * 6, "likely under the target of 15 a week too"),
        ([30] * 6, "Reject: by week 1"),
        ([22, 30, 14, 22], "Reject: by week 2"),
        ([22, 21, 22], "Continue testing"),
    ],
)
def test_a_demonstration_claims_no_more_than_it_shows(counts, words):
    test = Demonstration(FailureData.from_counts(counts), 1, len(counts), 15)
    assert words in demonstration.answer(test)


def test_an_acceptance_that_later_weeks_undo_or_an_uneven_stretch_is_doubted():
    faded = Demonstration(FailureData.from_counts([14, 26, 25]), 1, 3, 15)
    assert (faded.verdict, faded.standing) == ("accept", "continue")
    assert "faster since it was accepted" in demonstration.doubts(faded)[0]
    uneven = Demonstration(FailureData.from_counts([7, 29, 8, 26, 9, 27]), 1, 6, 15)
    assert "swings between 7 and 29" in demonstration.doubts(uneven)[0]
    assert not demonstration.doubts(Demonstration(FailureData.from_counts([8] * 6), 1, 6, 15))


@pytest.fixture(scope="module")
def ds2(shared):
    content = (shared / "releases" / "effort" / "csfrat_ds2.csv").read_bytes()
    return Release.of(interpret(content, "ds2.csv"))


@pytest.mark.slow
def test_a_budget_for_the_kinds_of_testing_in_a_file(ds2, dashboard):
    app = dashboard("effort", ds2).view("Kinds of testing")
    assert "with more “identification_work”" in app.text
    assert "best use identification_work 10 10" in app.enter("number_input", "Budget", 10.0).text
    assert "identification_work 5 10" in app.enter("number_input", "one identification", 2.0).text
    assert "finds 500 out of reach" in app.enter("number_input", "Failures wanted", 500.0).text


def test_no_row_of_the_plans_beats_the_best_use_or_reaches_what_is_out_of_reach(ds2):
    chosen, costs = covariates.select(ds2.data), dict.fromkeys(ds2.data.covariates, 1.0)
    for budget in (5, 21, 60, 200, 2000):
        recent, best = (
            float(row[-1]) for row in activities.plans(chosen, budget, costs, None).rows
        )
        assert best >= recent
        assert "out of reach" not in activities.plans(chosen, budget, costs, 0.95 * recent).rows[-1]


def test_the_effort_names_its_column_only_among_several():
    rows = [f"{week},{count},{10 + week},{40 - week}" for week, count in enumerate(COUNTS, 1)]
    content = "\n".join(["Week,Failures,Manual hours,Automated hours", *rows]).encode()
    line = effort.spent(Release.of(interpret(content, "hours.csv")))
    assert re.match(r"155 hours have found 71 failures\. .* only the column “Manual hours”", line)
    assert "column" not in effort.spent(samples.load(samples.WITH_EFFORT))


def test_all_combinations_are_described_in_words():
    data = samples.load(samples.WITH_EFFORT).data
    table = effort.combination_sheet(effort.combinations(data, Settings()), None, 0).frame
    rows = table.set_index(["Model", "Runs on", "Method"])["Estimates"]
    fit = srgm.fit(data, "effort_linear_rate", "lse", effort_curve="logistic")
    words = rows[fit.model.name, "Logistic effort curve", "least squares"]
    assert words.startswith(f"Where the curve levels off (a): {fit.params['a']:.1f}. Share of")
    assert "The change in that share (k)" in words
    assert {"Calendar time", "Effort as it was spent"} < set(table["Runs on"])


def test_effort_that_has_stopped_is_no_curve_with_an_end_ahead():
    data = FailureData.from_counts([20, 14, 9, 7, 4, 3] + [0] * 5, [5] * 6 + [0] * 5)
    text = effort.exist_and_found(srgm.fit(data, "effort_constant_rate"))
    assert text.endswith("puts the faults left at 6.")


def test_the_share_found_in_a_week_is_a_share_and_not_a_rate():
    fit = srgm.fit(FailureData.from_counts([640, 160, 40, 10]), "goel_okumoto")
    assert "Overall, 75% of the faults left" in exposure.overall(fit, None, ["the size"])


@pytest.mark.parametrize(
    ("counts", "falling"),
    [
        ([1, 2, 5, 9, 16, 25, 34, 40, 31, 17, 8, 3], True),
        ([40, 33, 26, 20, 15, 12, 9, 7, 5, 4, 3, 2, 2, 1, 1, 1, 1, 2, 9, 16], False),
    ],
)
def test_exposure_agrees_with_the_trend_page_on_whether_failures_fall(counts, falling):
    data = FailureData.from_counts(counts)
    answer = exposure.answer(studies.exposure_ratio(data), srgm.laplace(data))
    assert ("not clearly falling" not in answer) == falling


def of_types(**severities):
    data = FailureData.from_counts(np.sum([*severities.values()], axis=0), severities=severities)
    return Release("Types", data), studies.split_by_type(data, "erlang")


def test_the_range_for_all_faults_holds_that_of_each_type():
    fast = [300, 160, 80, 40, 20, 10, 5, 2, 1, 0, 0, 0, 0, 0, 0, 0]
    release, split = of_types(Minor=fast, Critical=[0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 1, 1, 0, 1, 1, 1])
    widest = max(
        intervals.uncertainty(fit).counts(intervals.quantities.REMAINING)[1] for fit in split.fits
    )
    assert srgm.compare(release.data).remaining()[1] < widest
    assert fault_types.left_in_all(release, split)[1] >= widest
    assert "Counted type by type" in fault_types.advice(release, split)
    assert "simple under 1, complex" in fault_types.answer(split)


def test_advice_asks_only_for_what_is_missing():
    release, _ = of_types(Minor=COUNTS, Major=COUNTS)
    by_total = studies.split_by_type(release.data, "erlang", types={})
    assert "switch on the counts per severity" in fault_types.caveat(by_total, {})
    fit = srgm.fit(TELECOM.data, "goel_okumoto")
    assert "give the CPU seconds under" in exposure.overall(fit, None, ["the CPU seconds"])
    idle = Release("Idle", FailureData.from_counts([3, 2], [0, 0]))
    assert "The effort is zero" in effort.lacking(idle)


@pytest.mark.slow
def test_exposure_shows_two_digits_and_asks_only_for_the_cpu_time(dashboard):
    app = dashboard("exposure", TELECOM).enter("number_input", "Object instructions", 2e4)
    text = app.enter("number_input", "run per CPU second", 4e6).text
    assert "give the CPU seconds under Options" in text
    ratios = app.app.dataframe[0].value.iloc[:, 4:].to_numpy().ravel()
    assert [float(f"{value:.2g}") for value in ratios] == ratios.tolist()
