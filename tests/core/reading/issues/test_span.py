"""The days of testing, and whether the file is whole."""

from datetime import date

import pytest

from srgm_core.data import notes
from srgm_core.reading import answers


def codes(reading):
    return {note.code for note in reading.data.coded_notes}


def question_on(reading, option):
    [question] = [each for each in reading.questions if each.option == option]
    return question


@pytest.mark.parametrize(("size", "cut"), [(500, True), (501, False)])
def test_a_usual_cap_withholds_green_until_it_is_confirmed(exports, size, cut):
    rows = [exports.bug(n, n % 50) for n in range(size)]
    reading = exports.read(rows)
    assert (notes.EXPORT_CAP in codes(reading)) == cut
    if cut:
        question = question_on(reading, "complete")
        after = [exports.read(rows, question.answered(reading.options, a)) for a in ("no", "yes")]
        assert [notes.EXPORT_CAP in codes(each) for each in after] == [True, False]


def test_a_bug_from_the_future_adds_no_quiet_weeks(exports):
    plain = exports.read(exports.sound())
    reading = exports.read([*exports.sound(), exports.bug(900, -80)])
    assert reading.data.counts.tolist() == plain.data.counts.tolist()
    assert "K-900" in reading.warnings[0]


@pytest.mark.parametrize(("ahead", "back"), [(0, 0), (3, 0), (80, 3)])
def test_an_export_dated_in_the_future_ends_today_at_the_latest(exports, ahead, back):
    day = exports.ago(-ahead)
    for reading in (
        exports.read(exports.sound(), tested_until=day),
        exports.read(exports.sound(Exported_on=day)),
    ):
        assert str(reading.data.dates[-1]) == exports.ago(back)
        assert ("future_end" in codes(reading)) == (ahead > 0)


def test_failures_and_closings_have_one_today(exports):
    closing = {"Status": "Closed", "Resolved": exports.ago(1)}
    rows = [*exports.sound()[:20], exports.bug(900, 30, **closing)]
    reading = exports.read(rows)
    assert str(reading.data.dates[-1]) == str(reading.data.bugs.known_until) == exports.ago(1)
    assert answers.QUIET_END in codes(reading)
    question = question_on(reading, "testing_went_on")
    went_on, ended = (
        exports.read(rows, question.answered(reading.options, a)) for a in ("yes", "no")
    )
    assert went_on.data.counts.tolist() == reading.data.counts.tolist()
    assert (ended.data.periods, exports.pile(ended)) == (reading.data.periods - 3, "closed")
    assert went_on.questions == ended.questions == ()


def test_an_old_export_is_taken_to_end_with_its_last_bug(exports):
    rows = [exports.bug(n, 200 - n, Status="Closed", Resolved=exports.ago(150)) for n in range(9)]
    reading = exports.read(rows)
    assert (reading.data.periods, question_on(reading, "testing_went_on").answers[0][0]) == (
        3,
        "no",
    )


def test_a_bug_years_before_the_rest_is_asked_about_and_may_be_open(exports):
    reading = exports.read([exports.bug(900, 3000), *exports.sound()])
    question = question_on(reading, "tested_from")
    assert [value for value, _ in question.answers] == [exports.ago(61), exports.ago(3000)]
    assert (reading.data.total, exports.against(reading)) == (30, {"K-900"})


def test_a_bug_long_after_the_rest_adds_no_quiet_weeks_unasked(exports):
    rows = [*(exports.bug(n, 400 - n) for n in range(20)), exports.bug(900, 5)]
    reading = exports.read(rows)
    assert (reading.data.total, exports.pile(reading)) == (20, "open")
    assert exports.read(rows, testing_went_on="yes").data.total == 21


@pytest.mark.parametrize(("seconds_apart", "total"), [(2, 30), (900, 42)])
def test_bugs_imported_in_one_go_are_no_failures_of_that_day(exports, seconds_apart, total):
    def at(day, second):
        return f"{day} {8 + second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}"

    first = [
        exports.bug(100 + n, Created=at(date(2026, 4, 15), n * seconds_apart)) for n in range(12)
    ]
    rest = [row | {"Created": at(row["Created"], 700 * n)} for n, row in enumerate(exports.sound())]
    reading = exports.read(first + rest)
    assert (reading.data.total, len(reading.questions)) == (total, int(total == 30))


def test_a_start_date_serves_where_there_is_no_other_and_is_asked_about(exports):
    reading = exports.read(
        b"#,Subject,Start date,Close date\n1,x,2026-03-02,2026-03-04\n2,y,2026-03-03,"
    )
    assert question_on(reading, "time_column").answers[0][0] == "Start date"
    assert reading.piles.summary == "2 rows: 1 closed, 1 open"


def test_a_board_with_a_date_for_each_stage(exports):
    rows = b"A-1,x,2026-03-02,2026-03-03,2026-03-05\nA-2,y,2026-03-03,2026-03-04,"
    reading = exports.read(b"ID,Name,Backlog,In Progress,Done\n" + rows)
    assert reading.piles.summary == "2 rows: 1 closed, 1 open"


def test_a_numbered_row_of_hints_is_skipped(exports):
    hints = {"Summary": "<What went wrong>", "Status": "<State> Ex: Open", "Created": "e.g. 3 May"}
    rows = [
        {"No.": n} | {name: row[name] for name in hints}
        for n, row in enumerate([hints, *exports.sound()], 1)
    ]
    assert exports.read(rows).data.total == 30
