import io
import json
import re
import zipfile
from datetime import date, timedelta
from xml.etree import ElementTree

import openpyxl
import pytest

from srgm_dashboard import paths
from srgm_dashboard.cli import output
from srgm_dashboard.report import contents
from srgm_dashboard.report.formats import FORMATS

TELECOM = paths.SAMPLES / "telecom_current.csv"
BLOCKER = ("KET-900", "Open", "Blocker", "Boils dry, then melts")
NO_BLOCKER = ("--max-open", "Blocker=0")


def words_in(content):
    if not content.startswith(b"PK"):
        return content.decode()
    with zipfile.ZipFile(io.BytesIO(content)) as file:
        parts = [file.read(name) for name in file.namelist() if name.endswith((".xml", ".rels"))]
    for part in parts:
        ElementTree.fromstring(part)
    return b" ".join(parts).decode()


@pytest.mark.parametrize(("most", "status"), [(4, 1), (5, 0), (5.5, 0)])
def test_data_older_than_allowed_fails_the_gate(srgm, export, most, status):
    later = ("--today", date.today() + timedelta(5))
    found, out, errors = srgm(
        "report", export(), *NO_BLOCKER, *later, "--max-age", most, "--format", "json"
    )
    assert (found, bool(json.loads(out)["objections"])) == (status, bool(status))
    assert ("5 days ago; --max-age allows 4 days" in errors) == bool(status)


def test_a_file_without_dates_has_no_age_to_pass_with(srgm):
    flags = ("--target", 5, "--require-met", "--format", "text")
    assert srgm("report", TELECOM, *flags)[0] == 0
    status, _, errors = srgm("report", TELECOM, *flags, "--max-age", 1000)
    assert (status, "is not known" in errors) == (1, True)


def test_a_crash_is_no_verdict_and_keeps_the_earlier_report(srgm, tmp_path, monkeypatch):
    (earlier := tmp_path / "report.txt").write_text("earlier")
    monkeypatch.setattr(contents.Report, "moves", lambda *_: 1 / 0)
    status, _, errors = srgm("report", TELECOM, "--target", 5, "--require-met", "-o", earlier)
    assert (status, "ZeroDivisionError" in errors, earlier.read_text()) == (3, True, "earlier")


def test_a_full_disk_keeps_the_earlier_report(srgm, tmp_path, monkeypatch):
    def half_written(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (earlier := tmp_path / "report.txt").write_text("earlier")
    monkeypatch.setattr(output.Path, "write_bytes", half_written)
    assert srgm("report", TELECOM, "-o", earlier)[0] == 2
    assert [(file.name, file.read_text()) for file in tmp_path.glob("report*")] == [
        ("report.txt", "earlier")
    ]


@pytest.mark.parametrize(
    ("bugs", "flags", "failing"),
    [
        ([], [], []),
        ([BLOCKER], [], ["Open Blockers"]),
        ([("KET-900", "Open", "", "Not triaged")], [], ["Open Blockers"]),
        ([], ["--today", date.today() + timedelta(9)], ["Open Blockers", "Open Majors"]),
    ],
)
def test_junit_has_a_case_for_each_criterion_and_passes_only_with_the_gate(
    srgm, export, bugs, flags, failing
):
    limits = (*NO_BLOCKER, "--max-open", "Major=5", "--require-met", "--max-age", 3)
    status, out, _ = srgm("report", export(*bugs), *limits, *flags, "--format", "junit")
    suite = ElementTree.fromstring(out).find("testsuite")
    assert [case.get("name") for case in suite.iter("testcase")] == ["Open Blockers", "Open Majors"]
    assert [case.get("name") for case in suite.findall("testcase[failure]")] == failing
    assert (status, suite.get("failures")) == (bool(failing), str(len(failing)))
    assert ("KET-900" in out) == bool(bugs)


@pytest.mark.parametrize(("most", "failing"), [(4, 1), (5, 0)])
def test_junit_without_a_criterion_fails_with_the_command(srgm, export, most, failing):
    later = ("--today", date.today() + timedelta(5))
    status, out, _ = srgm("report", export(), *later, "--max-age", most, "--format", "junit")
    root = ElementTree.fromstring(out)
    messages = [each.get("message") for each in root.iter("failure")]
    assert (status, int(root.get("failures")), len(messages)) == (failing,) * 3
    assert all("5 days ago; --max-age allows 4 days" in text for text in messages)


@pytest.mark.parametrize("form", FORMATS)
def test_every_report_names_all_blocking_bugs_and_titles_only_on_request(
    srgm, export, tmp_path, form
):
    bugs = [(f"KET-{900 + n}", "Open", "Blocker", f"Melts\x1b[2J\uffff {n}") for n in range(7)]
    flags = (*NO_BLOCKER, "--link", "https://bugs.example.com/{key}", "--format", form, "-o", "out")
    for titles in ([], ["--titles"]):
        status, _, errors = srgm(
            "report", export(*bugs), *flags, *titles, "--name", "A\x1b]0;b\x07\uffff"
        )
        words = words_in((tmp_path / "out").read_bytes())
        assert status == 0
        assert all(f"https://bugs.example.com/{key}" in words for key, *_ in bugs)
        assert ("Melts" in words, "Team B" in words) == (bool(titles), bool(titles))
        if form == "html":
            words = words.partition("</head>")[2]
        assert not re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\uffff]", words + errors)


def test_json_says_why_a_bug_is_unsure_and_a_flag_settles_it(srgm, export):
    file = export(("KET-900", "Open", "Highest", "Odd"))
    status, out, errors = srgm("report", file, *NO_BLOCKER, "--require-met", "--format", "json")
    found = json.loads(out)
    assert (status, found["verdict"], found["outcome"]) == (1, "too_early", "confirm_first")
    assert [(bug["key"], bug["age_days"], bug["link"]) for bug in found["blocking"]] == [
        ("KET-900", 9, None)
    ]
    assert "Highest" in found["blocking"][0]["unsure"]
    assert sum(found["data"]["rows"].values()) == 108
    assert "--severity-as Highest=Major" in errors
    settled = ("--severity-as", "Highest=Major", "--require-met", "--format", "text")
    assert srgm("report", file, *NO_BLOCKER, *settled)[0] == 0


def test_excel_accounts_for_every_row(srgm, export, tmp_path):
    srgm("report", export(BLOCKER), *NO_BLOCKER, "-o", "out.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "out.xlsx")["Rows of the export"].values)
    assert (len(rows), rows[-1][1:3]) == (109, ("KET-900", "open"))


@pytest.mark.parametrize(("run", "passed", "status"), [(100, 75, 0), (100, 76, 1)])
def test_test_results_join_the_gate(srgm, export, tmp_path, run, passed, status):
    cases = [
        f'<testcase classname="a" name="t{n}">{"<failure/>" * (n == 0)}</testcase>'
        for n in range(4)
    ]
    (results := tmp_path / "results.xml").write_text(f"<testsuite>{''.join(cases)}</testsuite>")
    flags = ("--tests", results, "--min-run", run, "--min-passed", passed, "--require-met")
    found, out, _ = srgm("report", export(), *NO_BLOCKER, *flags, "--format", "json")
    tests = json.loads(out)["tests"]
    assert (found, tests["run"], tests["passed"]) == (status, 4, 3)


@pytest.mark.parametrize("written", ["-3", "20270131", "nan"])
def test_a_planned_week_must_be_possible(srgm, written):
    assert srgm("report", TELECOM, "--target", 1, f"--date={written}")[0] == 2
