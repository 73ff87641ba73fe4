import pytest

import srgm_core as srgm
from srgm_core.reading import interpret

COUNTS = [3, 6, 9, 12, 11, 9, 7, 5, 0, 2, 1, 0]
TOTALS = [sum(COUNTS[: week + 1]) for week in range(len(COUNTS))]


def weekly(header, values):
    return "\n".join([header, *(f"{week},{n}" for week, n in enumerate(values, 1))]).encode()


@pytest.mark.parametrize("header", ["Week,Failures", "T,C", "Woche,Anzahl", ""])
def test_a_long_column_that_never_falls_is_running_totals_until_the_user_says_otherwise(header):
    reading = interpret(weekly(header, TOTALS), "x")
    assert reading.data.counts.tolist() == COUNTS
    assert reading.questions[0].answers[0][0] == "cumulative"
    assert srgm.read(weekly(header, TOTALS), layout="counts").counts.tolist() == TOTALS


def test_rising_counts_beside_their_running_total_are_counts():
    rows = [f"{n},{n * (n + 1) // 2}" for n in range(1, 13)]
    reading = interpret(weekly("Week,Failures,Cumulative failures", rows), "x")
    assert (reading.data.total, reading.questions) == (78, ())


def test_blocks_of_aligned_text_under_a_row_of_units():
    lines = [f"{w + 1:5} {TOTALS[w]:5} {w + 7:8} {TOTALS[w + 6]:5}" for w in range(6)]
    text = "\n".join(["Rig 2", "T(i)  C(i)   T(i)  C(i)", "Days         Days", "-" * 30, *lines])
    data = srgm.read(text.encode())
    assert (data.counts.tolist(), data.unit) == (COUNTS, "day")


@pytest.mark.parametrize("title", ["S9", "1987", "Week 12"])
def test_a_title_that_looks_like_a_period_is_no_data(title):
    legend = f"{title}\n---\nColumn1: Failure Number\nColumn2: Time-To-Failure\n---\n"
    assert srgm.read(f"{legend}1\t40\n2\t9\n3\t130\n4\t72".encode()).total == 4


@pytest.mark.parametrize(
    "hints",
    [
        "<week number>,<bugs found>",
        "e.g. 7,e.g. 12",
        "Enter the week,How many were found",
        "Example,12",
    ],
)
def test_a_templates_hints_are_skipped_with_a_note(hints):
    reading = interpret(weekly(f"Week,Failures\n{hints}", COUNTS), "x")
    assert (reading.data.counts.tolist(), reading.columns) == (COUNTS, ("Week", "Failures"))
    assert "hints were skipped (row 2)" in reading.data.notes[0]


@pytest.mark.parametrize(
    ("header", "ids"),
    [
        ("Bug", ["4102", "3977", "4230", "4188", "3811"]),
        ("Tunnus", ["0000012", "0000007", "0000931", "0000045", "0000003"]),
        ("Defect key", ["12", "7", "931", "45", "3"]),
        ("Fault", ["3", "1", "2", "5", "4"]),
    ],
)
def test_ids_are_never_added_up(header, ids):
    rows = [f"{own},The oven stays cold,{letter}" for own, letter in zip(ids, "abbab", strict=True)]
    with pytest.raises(srgm.DataError):
        srgm.read("\n".join([f"{header},Kuvaus,Tila", *rows]).encode())


def test_large_counts_with_comments_are_no_ids():
    rows = ["480,busy week", "455,new build", "430,holiday", "390,quiet", "301,last run"]
    assert srgm.read(weekly("Week,Bugs,Comment", rows)).total == 2056


def test_a_rare_severity_is_no_running_total_of_another():
    data = srgm.read(weekly("Week,Critical,Major", ["0,1", "0,0", "1,0", "0,5"]))
    assert (data.total, list(data.severities)) == (7, ["Critical", "Major"])


def test_ticket_numbers_are_no_counts_even_beside_weeks():
    with pytest.raises(srgm.DataError, match="No column holds the failures"):
        srgm.read(weekly("Week,Bug number", [4102, 4107, 4130, 4188, 4305]))
    assert srgm.read(weekly("Week,Failure", [480, 455, 430, 390, 301])).total == 2056


@pytest.mark.parametrize(
    ("content", "option"),
    [
        (weekly("Week,Failures", [*TOTALS[:5], 14, *TOTALS[6:]]), "layout"),
        (b"Module,Defects\nLogin,12\nSearch,7\nCart,31\nPay,4", "row_order"),
        (b"\n\n".join([weekly("Week,Bugs", COUNTS), weekly("Week,Bugs", COUNTS[2:])]), "block"),
    ],
    ids=["a running total with a typing error", "rows that are no periods", "a second release"],
)
def test_a_doubtful_table_is_asked_about(content, option):
    assert [question.option for question in interpret(content, "x").questions] == [option]


@pytest.mark.parametrize(
    "content",
    [
        weekly("Week,High,Low", ["tbd,3", "tbd,2", "1,1"]),
        weekly("Week,UI,Core,Total", ["#REF!,3,#REF!", "#REF!,2,#REF!", "1,1,2"]),
        b"Failures\n#REF!\n4\n3\n1",
    ],
)
def test_a_count_that_is_mostly_missing_is_refused_and_not_passed_over(content):
    with pytest.raises(srgm.DataError, match="Row 2"):
        srgm.read(content)


def test_scattered_numbers_under_a_word_of_time_are_no_periods():
    content = b"Failures,Monthly sales\n36,4618\n85,14385\n83,5608\n79,6186\n95,9829\n80,5584"
    assert srgm.read(content).counts.tolist() == [36, 85, 83, 79, 95, 80]


def test_remarks_in_the_first_column_are_neither_header_nor_total():
    content = b"Remark,Week,Failures\nnew build,1,9\n,2,7\nall tests rerun,3,5\nok,4,2"
    assert srgm.read(content).counts.tolist() == [9, 7, 5, 2]


def test_hours_and_minutes_are_no_date():
    content = b"Test hours,Week,Failures\n7:30:00,1,9\n7:30:00,2,7\n8:15:00,3,5"
    assert srgm.read(content).effort.tolist() == [7.5, 7.5, 8.25]


def test_a_failure_without_a_time_is_not_dropped_in_silence():
    (warning,) = interpret(b"FN,FT\n1,4\n2,\n3,19\n4,37", "x").warnings
    assert "row 3" in warning


@pytest.mark.parametrize("name", ["{}", "W{}", "2026-03-0{}"])
@pytest.mark.parametrize("open_bugs", ["", ",1"])
def test_a_table_goes_on_under_a_divider_but_not_under_a_new_header(name, open_bugs):
    rows = [f"{name.format(at)},{n}{open_bugs}" for at, n in enumerate(COUNTS[:7], 1)]

    def counts(between):
        lines = ["Period,Failures" + ",Open" * bool(open_bugs), *rows[:4], "", between, *rows[4:]]
        return srgm.read("\n".join(lines).encode()).counts.tolist()

    assert counts("Second phase,System test") == COUNTS[:7]
    assert counts("Period,Expected") == COUNTS[:4]
