import json
from dataclasses import replace
from datetime import date, timedelta

import pytest

from srgm_core import Target
from srgm_core.reading import ReadOptions, interpret
from srgm_dashboard.present import active_filters
from srgm_dashboard.release import Release, doubts, editing, forecast_cache, retyping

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
    return release.edited(editing.with_period(release.full, count))


def again(release, **options):
    return interpret(release.source.content, "file", replace(release.source.options, **options))


def test_a_verdict_that_the_label_alone_makes_is_in_doubt():
    release = release_of(drying_up())
    assert forecast_cache.assessment(release).verdict == "met"
    [doubt] = doubts.decisive(release)
    assert (doubt.question.option, doubt.verdict) == ("types", "at_risk")


def test_an_answer_settles_it():
    assert not doubts.decisive(release_of(drying_up(), types=("bug",)))


def test_a_question_whose_answers_agree_decides_nothing():
    release = release_of(drying_up(), rate=40)
    assert doubts.questions(release)
    assert not doubts.decisive(release)


@pytest.mark.parametrize(
    "change",
    [lambda r: typed(r, 0), lambda r: replace(r, first=3), lambda r: replace(r, last=15)],
    ids=["typed", "late start", "look back"],
)
def test_the_doubt_outlasts_typing_and_a_range(change):
    assert doubts.decisive(change(release_of(drying_up())))


def test_a_look_back_is_judged_on_its_own_day():
    release = replace(release_of(drying_up()), last=3)
    assert not doubts.decisive(release)


def test_a_count_tables_question_reaches_the_verdict():
    rising = b"Week,Failures\n" + b"".join(
        b"%d,%d\n" % pair for pair in enumerate([9, 17, 23, 27, 29, 30, 30, 31, 31], 1)
    )
    assert [doubt.question.option for doubt in doubts.decisive(release_of(rising))] == ["layout"]


def test_answering_keeps_the_typed_weeks():
    release = typed(typed(release_of(drying_up()), 4), 2)
    answered = retyping.corrected(release, again(release, types=()))
    assert answered.full.counts.tolist() == [9] * 16 + [4, 2]
    assert answered.source.edited
    assert not answered.doubts


EXPORT = b"""Key,Priority,Component,Type,Created
A-1,Major,ui,Task,2026-02-24
A-2,Critical,ui,Bug,2026-03-03
A-3,Major,db,Bug,2026-03-04
A-4,Minor,ui,Bug,2026-03-10
A-5,Major,ui,Bug,2026-03-17
"""


def test_a_typed_week_stays_on_its_date_and_stays_whole():
    release = typed(release_of(EXPORT), 7)
    answered = retyping.corrected(release, again(release, types=()))
    assert answered.full.counts.tolist() == [1, 2, 1, 7]
    assert answered.full.dates[-1] == release.full.dates[-1] == date(2026, 3, 22)


def test_typed_weeks_do_not_fit_into_months():
    release = typed(release_of(EXPORT), 7)
    assert not retyping.keeps_typed(release, again(release, period="month"))
    assert retyping.keeps_typed(release_of(EXPORT), again(release, period="month"))


def test_typed_failure_times_are_kept():
    release = release_of(b"Failure time\n5\n9\n20\n44\n90")
    release = release.edited(editing.with_failures(release.full, "120", 150))
    answered = retyping.corrected(release, again(release, unit="hour"))
    assert (answered.full.times[-1], answered.full.end, answered.full.unit) == (120, 150, "hour")


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({}, None),
        ({"severities": ("Major", "Critical")}, "Major and worse, 3 of 4 bugs"),
        ({"severities": ("Minor",)}, "Minor only, 1 of 4 bugs"),
        ({"components": ("db",)}, "db only, 1 of 4 bugs"),
    ],
)
def test_active_filters_are_named(options, name):
    assert active_filters.named(release_of(EXPORT, **options)) == name


WITH_STATES = b"""Key,Priority,Type,Status,Created
A-1,Major,Bug,Open,2026-03-03
A-2,Major,Task,Done,2026-03-04
A-3,Major,Bug,Done,2026-03-10
A-4,Major,Bug,Open,2026-03-17
"""


def test_completing_a_week_by_typing_keeps_its_bugs():
    release = typed(release_of(WITH_STATES), 3)
    answered = retyping.corrected(release, again(release, types=()))
    assert (answered.full.counts.tolist(), len(answered.full.bugs)) == ([2, 1, 3], 4)


def test_a_release_saved_without_severities_still_takes_an_answer():
    release = release_of(WITH_STATES)
    release = typed(replace(release, full=replace(release.full, severities={}, bugs=None)), 3)
    assert retyping.corrected(release, again(release, types=())).full.counts.tolist() == [2, 1, 3]


def test_unknown_states_put_a_limit_on_open_bugs_in_doubt():
    release = release_of(WITH_STATES.replace(b"Open", b"Live"))
    release = replace(release, target=Target(max_open={"Major": 0}))
    assert "closed_states" in [doubt.question.option for doubt in doubts.decisive(release)]


def test_an_export_saved_before_it_was_asked_about_is_in_doubt_too():
    release = release_of(drying_up())
    assert doubts.decisive(replace(release, source=replace(release.source, doubts=())))


def test_an_answer_under_which_the_file_is_refused_leaves_the_verdict_open():
    counts = [30, 22, 15, 9, 6, 3, 2, 1, 0, 1, 0, 0]
    rows = (f"{week},{n},{'#REF!' if week == 9 else 20 + n}" for week, n in enumerate(counts, 1))
    release = release_of("\n".join(["Week,Bugs,Defects", *rows]).encode())
    assert forecast_cache.assessment(release).verdict == "met"
    [doubt] = doubts.decisive(release)
    assert (doubt.answer, doubt.verdict) == ("Defects", None)
