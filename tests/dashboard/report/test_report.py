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
    book = openpyxl.load_workbook(io.BytesIO(as_excel.write(release)))
    assert book["Summary"]["B2"].value == name
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert all(sheet["A1"].value.startswith("A look back") for sheet in book)
    page = as_html.write(release).decode()
    assert "<script>alert" not in page
    assert "A look back, as of week 20" in page
    assert spreadsheet.csv_bytes(pd.DataFrame({"@a": [name]})).decode("utf-8-sig").split()[:2] == [
        "'@a",
        f"'{name}",
    ]
