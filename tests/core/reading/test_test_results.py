"""Test progress: columns beside the counts, lists of executions, and JUnit XML."""

import json
from datetime import date

import pytest

import srgm_core as srgm
from srgm_core.reading import HoldsTestsError, interpret, interpret_tests, read_tests
from tests.core.reading.files import as_csv

TODAY = date(2026, 4, 1)
BUGS = [9, 14, 6, 5]


def table(**columns):
    columns = {"Week": [1, 2, 3, 4], "Bugs": BUGS} | columns
    headers = [name.replace("_", " ") for name in columns]
    return as_csv([headers, *zip(*columns.values(), strict=True)])


def figures(progress):
    return [(each.planned, each.run, each.passed) for each in progress.readings]


@pytest.mark.parametrize(
    "columns",
    [
        {"Planned": [1000] * 4, "Run": [100, 220, 330, 420], "Passed": [60, 130, 200, 252]},
        {
            "Tests_planned": [1000] * 4,
            "Tests_run": [100, 120, 110, 90],
            "Tests_passed": [60, 70, 70, 52],
        },
        {"Total_tests": [1000, "", "", ""], "Passed": [60, 70, 70, 52], "Failed": [40, 50, 40, 38]},
        {
            "Planned": [1000] * 4,
            "Executed_to_date": [100, 220, 330, 420],
            "Passed": [60, 70, 70, 52],
        },
        {"Planned": [1000] * 4, "Not_run": [900, 780, 670, 580], "Passed": [60, 130, 200, 252]},
        {
            "Planned": [1000] * 4,
            "Executed": [105, 225, 330, 430],
            "Passed": [60, 130, 200, 252],
            "Failed": [40, 90, 130, 168],
            "Blocked": [5, 5, 0, 10],
        },
    ],
)
def test_columns_beside_the_counts(columns):
    reading = interpret(table(**columns), "x")
    data = reading.data
    assert figures(data.tests) == [
        (1000, 100, 60),
        (1000, 220, 130),
        (1000, 330, 200),
        (1000, 420, 252),
    ]
    assert [each.time for each in data.tests.readings] == [1, 2, 3, 4]
    assert (data.counts.tolist(), data.effort, data.covariates) == (BUGS, None, {})
    assert reading.questions == ()
    assert srgm.read(reading.essentials).tests == data.tests


def test_a_plan_that_grows():
    data = srgm.read(table(Planned=[300, 300, 450, 500], Run=[100, 120, 110, 90]))
    assert figures(data.tests)[-2:] == [(450, 330, None), (500, 420, None)]


@pytest.mark.parametrize("planned", [[100] * 6, [100, 200, 300, 400, 500, 600]])
def test_a_schedule_counts_the_weeks_to_come_into_the_plan(planned):
    rows = zip(range(1, 7), [*BUGS, "", ""], planned, [100, 120, 110, 90, "", ""], strict=True)
    data = srgm.read(as_csv([["Week", "Bugs", "Planned", "Run"], *rows]))
    assert figures(data.tests)[-1] == (600, 420, None)


def test_figures_that_fit_either_way_are_asked_about():
    content = table(Planned=[1000] * 4, Run=[50, 80, 90, 120])
    assert [question.option for question in interpret(content, "x").questions] == ["tests_layout"]
    assert srgm.read(content).tests.latest.run == 120
    assert srgm.read(content, tests_layout="per_period").tests.latest.run == 340


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Run": [100, 220, 330, 420], "Passed": [60, 230, 300, 352]}, "Row 3: More tests passed"),
        ({"Planned": [400] * 4, "Run": [100, 220, 330, 420]}, "Row 5: More tests were run"),
    ],
)
def test_impossible_figures_are_refused_with_their_row(columns, message):
    with pytest.raises(srgm.DataError, match=message):
        srgm.read(table(**columns))
    with pytest.raises(srgm.DataError, match=r"Set the option test_columns to an empty list\.$"):
        srgm.read(table(**columns))
    assert srgm.read(table(**columns), test_columns=[]).tests is None


def test_other_columns_are_no_test_progress():
    data = srgm.read(table(Tests_run=[100, 120, 110, 90], Planned_hours=[40] * 4))
    assert (data.tests, data.effort.tolist()) == (None, [100, 120, 110, 90])


def test_columns_with_unknown_names_can_be_given_their_roles():
    content = table(Alle=[1000] * 4, Klart=[100, 120, 110, 90])
    data = srgm.read(content, test_columns=["planned=Alle", "run=Klart"])
    assert figures(data.tests)[-1] == (1000, 420, None)


RESULTS = [
    ("Fill", "failed", date(2026, 3, 16)),
    ("Boil", "passed", date(2026, 3, 16)),
    ("Pour", "failed", date(2026, 3, 17)),
    ("Fill", "passed", date(2026, 3, 20)),
    ("Cool", "open", None),
]


def listed(header, row):
    return as_csv([header.split(","), *(row(n, *result) for n, result in enumerate(RESULTS))])


def word(result, *words):
    return dict(zip(("passed", "failed", "open"), words, strict=True))[result]


TOOLS = {
    "TestRail": lambda: listed(
        "ID,Title,Case ID,Status,Run,Defects,Tested On",
        lambda n, test, result, day: [
            f"T{n}", "Kettle", f"C-{test}", word(result, "Passed", "Failed", "Untested"), "Run 1",
            "", day and f"{day.month}/{day.day}/{day.year} 3:15 PM",
        ],
    ),
    "Zephyr": lambda: listed(
        "ExecutionId,CycleName,Issue Key,Status,Executed On,ExecutionStatus,CreationDate,Step",
        lambda n, test, result, day: [
            n, "Cycle", f"K-{test}", "To Do", day and f"{day:%d/%b/%y}",
            word(result, "PASS", "FAIL", "UNEXECUTED"), "01/Mar/26", "First",
        ],
    ) + b",,,,,,,Second\r\n",
    "Allure": lambda: listed(
        "Status,Start Time,Stop Time,Suite,Name",
        lambda n, test, result, day: [
            word(result, "passed", "broken", "skipped"),
            *[day and f"{day:%a %b %d} 09:00:00 UTC 2026"] * 2, "Kettle", test,
        ],
    ),
    "Xray": lambda: json.dumps({
        "info": {"summary": "Cycle", "testEnvironments": ["iOS"]},
        "tests": [
            {"testKey": f"K-{test}", "status": word(result, "PASS", "FAIL", "TODO")}
            | ({"start": f"{day}T09:00:00+01:00", "finish": f"{day}T09:05:00+01:00"} if day else {})
            for test, result, day in RESULTS
        ],
    }).encode(),
    "JUnit": lambda: ("<testsuites>" + "".join(
        f'<testsuite name="Kettle" timestamp="{day or "2026-03-20"}T09:00:00">'
        f'<testcase classname="k" name="{test}">'
        f"{word(result, '', '<error><![CDATA[<table>]]></error>', '<skipped/>')}"
        "</testcase></testsuite>"
        for test, result, day in RESULTS
    ) + "</testsuites>").encode(),
    "Azure": lambda: (
        b"DateSK,TotalCount,Passed,Failed,Blocked,NotApplicable,NotExecuted\n"
        b"20260316,4,1,1,0,0,2\n20260317,4,1,2,0,0,1\n20260320,4,2,1,0,0,1\n"
    ),
}  # fmt: skip


@pytest.mark.parametrize("tool", TOOLS)
def test_each_test_counts_once_with_its_latest_result(tool):
    progress = read_tests(TOOLS[tool](), today=TODAY)
    assert figures(progress) == [(4, 2, 1), (4, 3, 1), (4, 3, 2)]
    assert [each.day.day for each in progress.readings] == [16, 17, 20]


@pytest.mark.parametrize("tool", TOOLS)
def test_results_are_not_taken_for_bugs(tool):
    with pytest.raises(HoldsTestsError, match="--tests"):
        srgm.read(TOOLS[tool]())


def test_a_bug_log_with_the_result_of_each_retest_is_still_one():
    rows = ([n, "Closed", "Passed", date(2026, 3, 2 + n)] for n in range(9))
    assert srgm.read(as_csv([["ID", "Status", "Test result", "Created"], *rows])).total == 9


@pytest.mark.parametrize("states", ["To Do,In Progress,To Do,Done", "Retest,Failed,Pending,Closed"])
def test_states_that_tests_have_too_make_no_list_of_tests(states):
    rows = (
        [n, "Lid", state, date(2026, 3, 2 + n)] for n, state in enumerate(states.split(",") * 3)
    )
    content = as_csv([["ID", "Test case", "Status", "Created"], *rows])
    assert srgm.read(content).total == 12
    with pytest.raises(srgm.DataError, match="no test results"):
        read_tests(content)


@pytest.mark.parametrize("result", ["Passed with remarks", "Not passed", "Bypassed"])
def test_an_unknown_result_is_no_pass(result):
    reading = interpret_tests(
        f"Test,Result\nA,Passed\nB,{result}\nC,Blocked".encode(), "x", today=TODAY
    )
    latest = reading.progress.latest
    assert (latest.passed, latest.unknown, latest.blocked, latest.day) == (1, 1, 1, TODAY)
    assert result in reading.warnings[0]


@pytest.mark.parametrize("rows", ["A,Failed\nA,Passed", "A,Passed\nA,Failed"])
def test_of_two_undated_results_the_worse_holds(rows):
    assert figures(read_tests(f"Test,Result\n{rows}".encode())) == [(1, 1, 0)]


@pytest.mark.parametrize("rows", ["A,Failed,2026-03-02\nA,Passed,", "A,Failed,\nA,Passed,{noon}"])
def test_beside_an_undated_result_the_worse_holds(rows):
    text = f"Test,Result,Executed on\n{rows}\nB,Passed,{{noon}}".format(noon="2026-03-04 12:00")
    assert figures(read_tests(text.encode()))[-1] == (2, 2, 1)


def test_a_test_on_another_browser_is_another_test():
    content = b"Case ID,Configuration,Status\nC1,Edge,Failed\nC1,Safari,Passed"
    assert figures(read_tests(content)) == [(2, 2, 1)]


@pytest.mark.parametrize(
    ("first", "second", "hour", "passed"),
    [("Failed", "Passed", 12, 1), ("Passed", "Failed", 12, 1), ("Passed", "Failed", 10, 2)],
)
def test_a_row_without_a_name_belongs_to_the_test_above(first, second, hour, passed):
    content = (
        "Case ID,Title,Status,Run Configuration,Tested On\n"
        f"C1,Lid,{first},Edge,2026-03-20 11:00\n,,{second},Edge,2026-03-20 {hour}:00\n"
        "C2,Base,Untested,Edge,\n,Spout,Passed,Edge,2026-03-20 09:00"
    )
    assert figures(read_tests(content.encode(), today=TODAY)) == [(3, 2, passed)]


def test_a_later_pass_with_other_parameters_hides_no_failure_in_allure():
    content = (
        b"Status,Stop Time,Parent Suite,Name\n"
        b"failed,2026-03-20 09:00:01,Kettle,fill\npassed,2026-03-20 09:00:02,Kettle,fill"
    )
    assert figures(read_tests(content, today=TODAY)) == [(2, 2, 1)]


def test_the_results_of_two_azure_runs_are_tests_though_their_ids_repeat():
    results = [
        {"id": 100000, "testRun": {"name": run}, "state": "Completed", "outcome": outcome}
        | {"createdDate": day, "completedDate": day, "automatedTestName": name}
        for run, name, outcome, day in [
            ("Unit", "Lid.Opens", "Failed", "2026-03-19T09:00:00Z"),
            ("System", "Base.Heats", "Passed", "2026-03-20T09:00:00Z"),
        ]
    ]
    content = json.dumps({"count": 2, "value": results}).encode()
    assert figures(read_tests(content, today=TODAY))[-1] == (2, 2, 1)
    with pytest.raises(HoldsTestsError):
        srgm.read(content)


def test_a_junit_suite_that_broke_down_is_a_failure_and_a_flaky_test_a_pass():
    content = (
        b'<testsuites timestamp="2026-03-20T09:00:00"><testsuite name="Base">'
        b'<testcase name="heats"><flakyFailure/></testcase>'
        b'<testcase name="cools" status="notrun"/></testsuite>'
        b'<testsuite name="Lid"><error message="No fixture"/></testsuite></testsuites>'
    )
    assert figures(read_tests(content, today=TODAY)) == [(3, 2, 1)]


@pytest.mark.parametrize(
    ("status", "run", "passed"),
    [("run", 2, 2), ("PASSED", 2, 2), ("failed", 2, 1), ("untested", 1, 1), ("panicked", 1, 1)],
)
def test_a_junit_case_may_give_its_result_as_an_attribute(status, run, passed):
    cases = f'<testcase name="opens"/><testcase name="shuts" status="{status}"/>'
    content = f'<testsuite name="Lid">{cases}</testsuite>'
    assert figures(read_tests(content.encode(), today=TODAY)) == [(2, run, passed)]


def test_a_failure_that_both_the_suite_and_an_attribute_state_counts_once():
    cases = '<testcase name="opens"/><testcase name="shuts" status="failed"/>'
    content = f'<testsuite name="Lid" failures="1">{cases}</testsuite>'
    assert figures(read_tests(content.encode(), today=TODAY)) == [(2, 2, 1)]


def test_a_result_from_the_future_does_not_count():
    content = b"Test,Result,Date\nA,Failed,2026-03-20\nA,Passed,2026-04-20\nB,Passed,2026-04-20"
    assert figures(read_tests(content, today=TODAY)) == [(2, 1, 0)]


def test_tallies_by_suite_add_up_to_a_reading_of_today():
    content = b"Suite,Planned,Run,Passed\nLid,40,30,28\nBase,60,10,9\nTotal,100,40,37"
    progress = read_tests(content, today=TODAY)
    assert (figures(progress), progress.latest.day) == ([(100, 40, 37)], TODAY)


def test_a_file_without_results_says_what_it_needs():
    with pytest.raises(srgm.DataError, match="no test results"):
        read_tests(table())
