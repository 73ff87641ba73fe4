import json
from dataclasses import replace
from datetime import date, timedelta

import pytest

from srgm_core import FailureData, Target
from srgm_core.reading import ReadOptions, interpret
from srgm_dashboard.release import Release, forecast_cache, samples
from srgm_dashboard.release.edits import typed_data, waiving
from srgm_dashboard.release.value import Previous, Settings
from tests.core.release import exports

MONDAY = date(2026, 3, 2)
LABELLED = [9, 9, 9, 8, 7, 5, 4, 2, 1, 1, 0, 1, 0, 0, 0, 1]


def drying_up():
    """Nine issues every week, of which ever fewer are labelled."""
    issues = [
        {
            "number": 9 * week + n,
            "createdAt": str(MONDAY + timedelta(7 * week + 4 - n % 5)),
            "labels": [{"name": "bug"}] * (n < labelled),
        }
        for week, labelled in enumerate(LABELLED)
        for n in range(9)
    ]
    return json.dumps(issues).encode()


def release_of(content, rate=3, **options):
    release = Release.of(interpret(content, "file", ReadOptions(**options)))
    return replace(release, target=Target(rate=rate))


def typed(release, count):
    return release.edited(typed_data.with_period(release.full, count))


def doubts_of(release):
    return forecast_cache.assessment(release).doubts


def outcomes(release):
    assessment = forecast_cache.assessment(release)
    return assessment.outcome, assessment.at_best


def gated(*rows):
    return replace(Release.of(exports.reading(*rows)), target=Target(max_open={"Blocker": 0}))


def as_an_earlier_format(release, **source):
    """Its bugs are those of a sound export, and it has neither doubts nor a day of reading."""
    source = replace(release.source, doubts=(), read_on=None, **source)
    return replace(release, source=source, full=exports.reading().data)


def test_a_verdict_that_the_label_alone_makes_is_in_doubt():
    release = release_of(drying_up())
    assert outcomes(release) == ("confirm_first", "met")
    [doubt] = doubts_of(release)
    assert (doubt.question.option, doubt.verdict) == ("types", "at_risk")


def test_an_answer_settles_it():
    assert not doubts_of(release_of(drying_up(), types=("bug",)))


def test_a_question_whose_answers_agree_decides_nothing():
    release = release_of(drying_up(), rate=40)
    assert release.doubts
    assert not doubts_of(release)


@pytest.mark.parametrize(
    "change",
    [lambda r: typed(r, 0), lambda r: replace(r, first=3), lambda r: replace(r, last=15)],
    ids=["typed", "late start", "look back"],
)
def test_the_doubt_outlasts_typing_and_a_range(change):
    assert doubts_of(change(release_of(drying_up())))


def test_a_look_back_is_judged_on_its_own_day():
    release = replace(release_of(drying_up()), last=3)
    assert not doubts_of(release)


def test_a_count_tables_question_reaches_the_verdict():
    rising = b"Week,Failures\n" + b"".join(
        b"%d,%d\n" % pair for pair in enumerate([9, 17, 23, 27, 29, 30, 30, 31, 31], 1)
    )
    assert [doubt.question.option for doubt in doubts_of(release_of(rising))] == ["layout"]


def test_an_answer_under_which_the_file_is_refused_leaves_the_verdict_open():
    counts = [30, 22, 15, 9, 6, 3, 2, 1, 0, 1, 0, 0]
    rows = (f"{week},{n},{'#REF!' if week == 9 else 20 + n}" for week, n in enumerate(counts, 1))
    release = release_of("\n".join(["Week,Bugs,Defects", *rows]).encode())
    assert outcomes(release) == ("confirm_first", "met")
    [doubt] = doubts_of(release)
    assert (doubt.answer, doubt.verdict) == ("Defects", None)


def test_a_doubt_stops_on_track_too():
    release = replace(
        release_of(drying_up()), target=Target(rate=3, planned_time=18, sign_offs=["QA"])
    )
    assert outcomes(release) == ("confirm_first", "on_track")


def test_a_standing_doubt_is_no_change_of_verdict():
    assert not forecast_cache.change(release_of(drying_up())).verdict_changed


def test_an_export_saved_before_it_was_asked_about_is_in_doubt_too():
    release = release_of(drying_up())
    assert doubts_of(replace(release, source=replace(release.source, doubts=(), read_on=None)))


def test_an_earlier_format_is_green_only_if_its_file_proves_it():
    assert outcomes(as_an_earlier_format(gated())) == ("met", None)
    for release in (
        as_an_earlier_format(gated(exports.row())),
        as_an_earlier_format(gated(), content=b""),
    ):
        assessment = forecast_cache.assessment(release)
        assert (assessment.outcome, assessment.reason) == ("confirm_first", "misread")
        assert "Upload the file again" in assessment.withheld_by[0]


def test_an_earlier_format_gets_its_unsure_bugs_from_its_file():
    assessment = forecast_cache.assessment(as_an_earlier_format(gated(exports.row(Priority=""))))
    assert (assessment.reason, assessment.to_confirm[0].key) == ("unsure_bugs", "APP-900")


def test_a_release_saved_with_shifted_rows_asks_for_its_file_again():
    shifted = exports.content() + b"Boils, dry,APP-900,Bug,Closed,Minor,Core,Fixed,2026-06-09,\n"
    assessment = forecast_cache.assessment(as_an_earlier_format(gated(), content=shifted))
    assert (assessment.reason, assessment.questions) == ("misread", ())


def test_no_option_of_the_analysis_pages_changes_the_verdict():
    scattered = FailureData.from_counts([9, 1, 12, 2, 10, 1, 25, 2, 30, 3, 28, 9])
    release = Release("Scattered", scattered, target=Target(rate=200))
    plain = replace(release, settings=Settings("duane", "lse", overdispersion=False, level=0.8))
    assert forecast_cache.trend(plain).rising_since is not None
    assert outcomes(plain) == outcomes(release) == ("met", None)


def test_the_verdict_learns_from_the_previous_release():
    now, before = (samples.load(name).full for name in ("telecom_current", "telecom_previous"))
    alone = Release("Now", now.up_to(10), target=Target(rate=3, planned_time=28, confidence=0.5))
    informed = replace(alone, previous=Previous("Before", before))
    assert (outcomes(alone)[0], outcomes(informed)[0]) == ("at_risk", "on_track")


def test_the_forecast_knows_the_planned_day():
    release = replace(gated(), target=Target(max_open=9, planned_time=14))
    assert forecast_cache.forecast(release).ships_at == 14
    assert forecast_cache.assessment(release).forecast is forecast_cache.forecast(release)


def test_a_waiver_covers_a_bug_at_the_severity_that_it_had():
    waived = waiving.waived(gated(exports.row(Priority="Major")), "app-900", "Cosmetic")
    assert outcomes(waived.read_again(exports.reading(exports.row())))[0] == "not_met"
    assert outcomes(waiving.waived(gated(exports.row()), "APP-900", "Known"))[0] == "met"
