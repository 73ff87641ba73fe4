import pytest

import srgm_core as srgm


def read(text, **options):
    return srgm.read(text.replace(" / ", "\n").encode(), **options)


@pytest.mark.parametrize(
    "header",
    [
        "T,FC,E,F,C",
        "T,FC,cVar1,cVar2,cVar3",
        "period,failures,effort,identification_work,computer_time",
        "Week,Defects,Manual test hours,Fuzzing,Reviews",
    ],
)
def test_every_activity_column_becomes_a_covariate(header):
    data = read(f"{header} / 1,4,0.5,4,1 / 2,7,0.25,20,0 / 3,2,2,1,0.5")
    assert data.counts.tolist() == [4, 7, 2]
    assert list(data.covariates) == header.split(",")[2:]
    assert [own.tolist() for own in data.covariates.values()] == [
        [0.5, 0.25, 2],
        [4, 20, 1],
        [1, 0, 0.5],
    ]


@pytest.mark.parametrize("other", ["Cumulative hours", "Closed", "Planned hours", "Coverage"])
def test_one_activity_is_effort_alone(other):
    data = read(f"Week,Failures,Hours,{other} / 1,9,2,2 / 2,7,1,3 / 3,2,4,7")
    assert (data.effort.tolist(), data.covariates) == ([2, 1, 4], {})


def test_activities_can_be_chosen():
    text = "T,FC,E,F,C / 1,4,0.5,4,1 / 2,7,0.25,20,0 / 3,2,2,1,0.5"
    assert list(read(text, covariate_columns=["F", "C"]).covariates) == ["F", "C"]
    assert read(text, covariate_columns=[]).covariates == {}


def test_effort_as_hours_and_minutes():
    data = read("Week,Failures,Effort / 1,9,7:30 / 2,7,41:15:00 / 3,2,6h45 / 4,1,8")
    assert (data.effort.tolist(), data.effort_unit) == ([7.5, 41.25, 6.75, 8], "hour")


@pytest.mark.parametrize(
    "ranges",
    [
        ("0 - 40", "40 -70", "70-160"),
        ("1-40", "41-70", "71-160"),
        ("0–40 h", "40–70 h", "70–160 h"),
        ("0 to 40", "40 to 70", "70 to 160"),
        ("(0, 40]", "(40, 70]", "(70, 160]"),
    ],
)
@pytest.mark.parametrize("header", ["Hours;Failures", "No.;Test hours;Failures"])
@pytest.mark.parametrize("separator", ";\t")
def test_periods_as_ranges_of_hours(ranges, header, separator):
    rows = zip("123", ranges, "975", strict=True)
    lines = [header, *(";".join(row[-header.count(";") - 1 :]) for row in rows)]
    data = read(" / ".join(lines).replace(";", separator))
    assert (data.ends.tolist(), data.counts.tolist()) == ([40, 70, 160], [9, 7, 5])
    assert data.unit == "hour"


@pytest.mark.parametrize(
    "text",
    [
        "From,To,Failures / 0,40,9 / 40,70,7 / 70,160,5",
        "Interval,Start hour,End hour,Failures / 1,1,40,9 / 2,41,70,7 / 3,71,160,5",
        "Interval,Length (hours),Failures / 1,40,9 / 2,30,7 / 3,90,5",
        "t (min),Failures / 40 (cold),9 / 70,7 / 160,5",
    ],
)
def test_other_ways_to_give_unequal_periods(text):
    assert read(text).ends.tolist() == [40, 70, 160]


def test_ranges_of_hours_beside_dates_are_effort():
    data = read("Week ending,Test hours,Failures / 2026-01-09,0-40,9 / 2026-01-16,40-70,7")
    assert (data.unit, data.effort.tolist()) == ("week", [40, 30])


def test_ranges_that_do_not_join_are_refused():
    with pytest.raises(srgm.DataError, match='Row 4: "80-160"'):
        read("Hours,Failures / 0-40,9 / 40-70,7 / 80-160,5 / 160-170,1")


@pytest.mark.parametrize(
    "text",
    [
        "FN,FT / 1,4 / 2,11 / 3,19 / End,90",
        "FN,FT / 1,4 / 2,11 / 3,19 / ,90",
        "Failure;Time (h) / 1;4 / 2;11 / 3;19 / Testende;90",
        "FN,IF / 1,4 / 2,7 / 3,8 / end of test,71",
        "FN,IF,FT / 1,4,4 / 2,7,11 / 3,8,19 / Stopped,,90",
        "Time between failures / 4 / 7 / 8 / -71",
        "FN FT / 1 4 / 2 11 / 3 19 / End of test 90",
        "FN,FT / 1,4 / 2,11 / 3,19 / End of test:,90",
        "FN,IF / 1,4 / 2,7 / 3,8 / Total test time,90",
        "Failure time / 4 / 11 / 19 / 90 (end)",
        "Failure time / 4 / 11 / 19 / 90+",
        "Failure time,Event / 4,1 / 11,1 / 19,1 / 90,0",
        "Failure time,Remark / 4,crash / 11, / 19,hang / 90,test ended",
    ],
)
def test_a_last_row_can_end_the_observation(text):
    data = read(text)
    assert (data.times.tolist(), data.end) == ([4, 11, 19], 90)


def test_the_end_of_observation_as_an_option():
    text = "FN,FT / 1,4 / 2,11 / 3,19 / 4,90"
    assert (read(text).total, read(text, last_row="end").total) == (4, 3)
    assert read(text, observed_until=120).end == 120
    with pytest.raises(srgm.DataError, match="before the last failure"):
        read(text, observed_until=50)
    with pytest.raises(srgm.DataError, match="Row 5"):
        read("FN,FT / 1,4 / 2,11 / 3,19 / End,9")
