import io
import json
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from srgm_dashboard import __version__, cli, paths
from srgm_dashboard.present import spreadsheet
from srgm_dashboard.release import samples
from srgm_dashboard.report import as_excel, as_html
from srgm_dashboard.report.contents import Report

TELECOM = str(paths.SAMPLES / "telecom_current.csv")


@pytest.fixture
def report(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = cli.main(["report", *map(str, arguments)])
        return status, *capsys.readouterr()

    return run


def test_json_has_the_promised_keys(report):
    previous = paths.SAMPLES / "telecom_previous.csv"
    status, out, _ = report(
        TELECOM, "--format", "json", "--target", 1, "--date", 36, "--previous", previous
    )
    found = json.loads(out)
    assert (status, found["verdict"], found["previous_release"]) == (
        0,
        "at_risk",
        "telecom_previous",
    )
    assert found["chance"] == found["forecast"]["chance_planned"]
    assert (found["version"], found["data"]["total"], found["look_back"]) == (
        __version__,
        234,
        None,
    )
    assert {"release", "reason", "target", "track_record", "trend", "settings"} < set(found)
    by_id = {model["id"]: model for model in found["models"]}
    assert by_id["goel_okumoto"]["params"]["a"] == pytest.approx(250.426, abs=1e-3)
    assert by_id["duane"]["total_faults"] is None


@pytest.mark.parametrize(
    ("flags", "status"),
    [
        (["--target", 5], 0),
        (["--target-mtbf", 0.2], 0),
        (["--target", 1], 1),
        (["--target", 2, "--date", 40, "--confidence", 0.8], 1),
        (["--target", -1], 2),
        (["--target", 5, "--date", "2026-08-30"], 2),
    ],
)
def test_the_gate_opens_only_when_the_target_is_met(report, flags, status):
    assert report(TELECOM, "--require-met", "-o", "out.json", *flags)[0] == status


@pytest.mark.parametrize("flags", [[], ["--target", 5, "--as-of", 20]])
def test_the_gate_needs_a_target_and_all_the_data(report, flags):
    with pytest.raises(SystemExit, match="2"):
        report(TELECOM, "--require-met", *flags)


def test_a_question_names_its_flag_and_an_input_is_never_overwritten(report, tmp_path):
    (file := tmp_path / "issues.json").write_text("Key,Created\nA-1,03/04/2026\nA-2,04/05/2026")
    assert "--date-order day_first" in report(file)[2]
    assert "is an input" in report(file, "--date-order", "day_first", "-o", file)[2]
    assert report(file, "--date-order", "day_first", "--date", "2026-07-01")[0] == 0
    assert "1 Jul" in (tmp_path / "issues-report.html").read_text(encoding="utf-8")


def test_users_text_stays_text_and_a_look_back_is_on_every_sheet():
    name = "=1+1</title><script>alert(1)</script>"
    release = replace(samples.load(samples.DEFAULT), name=name, last=20)
    book = openpyxl.load_workbook(io.BytesIO(as_excel.write(Report(release))))
    assert book["Summary"]["B2"].value == name
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert all(sheet["A1"].value.startswith("A look back") for sheet in book)
    page = as_html.write(Report(release)).decode()
    assert "<script>alert" not in page
    assert "A look back, as of week 20" in page
    assert spreadsheet.csv_bytes(pd.DataFrame({"@a": [name]})).decode("utf-8-sig").split()[:2] == [
        "'@a",
        f"'{name}",
    ]


@pytest.fixture
def young(tmp_path):
    rows = ["A-1,Bug,Blocker,2026-03-02,", "A-2,Bug,Major,2026-03-04,"]
    (file := tmp_path / "young.csv").write_text(
        "\n".join(["Issue key,Issue Type,Priority,Created,Resolved", *rows])
    )
    return file


@pytest.mark.parametrize(
    ("flags", "status", "said"),
    [
        (["--max-open", "Blocker=0", "--max-open", "Major=10"], 1, "Open Blockers: 1, against"),
        (["--max-open", "Blocker=0", "--date", "2026-06-01"], 1, "Not met"),
        (["--max-open", "Blocker=0", "--waive", "A-1=Agreed"], 0, "besides 1 waived"),
        (["--max-open", "Major and worse=1"], 1, "Not met"),
        (["--max-open", "2"], 0, "Target met"),
        (["--max-open", "1"], 1, "Open bugs: 2, against a limit of 1"),
        (["--max-open", "Blokker=0"], 1, "“Blokker” cannot be judged"),
        (["--max-open", "Blocker=few"], 2, "Give a whole number"),
        (["--max-open", "1", "--max-open", "2"], 2, "twice"),
        (["--max-open", "1", "--waive", "A-9=Why"], 2, "A-9"),
    ],
)
def test_the_gate_counts_todays_open_bugs(report, young, flags, status, said):
    found, _, errors = report(young, "--require-met", "--format", "text", *flags)
    assert (found, said in errors) == (status, True), errors


def test_json_carries_the_criteria_and_the_open_bugs(report):
    file = paths.SAMPLES / "open_bugs_simulated.csv"
    limits = ["--max-open", "Blocker=0", "--max-open", "Major=10", "--date", "2026-09-13"]
    found = json.loads(report(file, "--format", "json", *limits)[1])
    major = found["criteria"][1]
    assert (major["name"], major["today"], major["holds_today"]) == ("Major", 21, False)
    assert found["holding_back"] == {"kind": "open", "name": "Major"}
    assert found["chance"] <= major["chance_planned"]
    assert found["open_bugs"]["by_severity"]["Major"]["forecast"] == major["planned"]
    assert [slip["weeks"] for slip in found["what_it_would_take"]["slips"]] == [1, 2, 4]
    assert found["what_it_would_take"]["closings"]["chance"] >= 0.9


def test_a_reading_in_doubt_does_not_pass_the_gate(report, shared):
    file = shared / "inputs/field/github_labels_dry_up.json"
    status, out, errors = report(file, "--target", 3, "--require-met", "--format", "json")
    assert (status, json.loads(out)["verdict"]) == (1, "too_early")
    assert "--type" in errors


def test_what_was_assumed_about_the_previous_release_is_said(report, young):
    errors = report(TELECOM, "--previous", young, "--format", "text")[2]
    assert "Previous release: The last issue is from 4 Mar 2026" in errors


@pytest.mark.parametrize(("name", "start"), [("m.pptx", b"PK"), ("m.md", b"**telecom")])
def test_the_format_follows_the_extension(report, tmp_path, name, start):
    assert report(TELECOM, "-o", name)[0] == 0
    assert (tmp_path / name).read_bytes().startswith(start)
