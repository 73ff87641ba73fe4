"""`srgm fetch`."""

import csv
import os
import subprocess
import sys
from datetime import UTC, datetime

import pytest

import srgm_core as srgm
from srgm_dashboard.cli import main
from srgm_dashboard.cli.fetch import TOKEN_VARIABLE
from tests.dashboard.trackers import stand_ins
from tests.dashboard.trackers.stand_ins import TOKEN, Reply


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setenv(TOKEN_VARIABLE, f"{TOKEN}\n")
    return tmp_path / "issues.csv"


def words(tracker, *more):
    return ["fetch", tracker.kind, "--url", tracker.url, "--query", tracker.query, *map(str, more)]


def test_the_file_is_plain_and_says_when_observation_ended(github, file, capsys):
    before = datetime.now(UTC).date()
    assert main(words(github, "-o", file)) == 0
    said = capsys.readouterr()
    assert not said.out
    assert "Fetched 230 issues" in said.err
    with file.open(encoding="utf-8-sig", newline="") as lines:
        assert [row["Key"] for row in csv.DictReader(lines)] == [str(n) for n in range(1, 231)]
    assert before <= srgm.read(file).dates[-1] <= datetime.now(UTC).date()


def test_a_read_that_fails_leaves_last_weeks_file(github, file, capsys):
    file.write_text("last week")
    github.at(4, Reply({"message": "Bad credentials"}, 401))
    assert main(words(github, "-o", file)) == 2
    said = capsys.readouterr().err
    assert TOKEN_VARIABLE in said
    assert TOKEN not in said
    assert [path.read_text() for path in file.parent.iterdir()] == ["last week"]
    assert main(words(github, "-o", file / "below a file")) == 2
    assert "cannot be written" in capsys.readouterr().err


def test_a_missing_token_is_an_error_where_it_would_hide_issues(serve, file, monkeypatch, capsys):
    monkeypatch.setenv(TOKEN_VARIABLE, "")
    jira = serve(stand_ins.JiraDataCenter)
    assert main(words(jira)) == 2
    assert f"{TOKEN_VARIABLE} is not set" in capsys.readouterr().err
    assert not jira.requests
    assert main(words(serve(stand_ins.GitHub), "-o", file)) == 0
    monkeypatch.setenv(TOKEN_VARIABLE, TOKEN)
    assert main(words(jira, "--no-token")) == 0
    assert len(capsys.readouterr().out.splitlines()) == 1 + 5
    assert not any("authorization" in request.headers for request in jira.requests)


def test_a_wait_is_announced_once(github, file, capsys):
    github.at(3, Reply({}, 429, {"Retry-After": 5}))
    assert main(words(github, "-o", file)) == 0
    lines = capsys.readouterr().err.splitlines()
    assert [line for line in lines if "waiting" in line] == [
        "Issues read: 84. It is busy; waiting 5 s"
    ]


def test_there_is_no_default_address(capsys):
    with pytest.raises(SystemExit):
        main(["fetch", "github", "--query", "acme/shop"])
    assert "required: --url" in capsys.readouterr().err


def test_a_label_cannot_become_a_formula(github, file):
    issue = github.rows(github.items[0])[0] | {"labels": [{"name": '=1+1"\n'}, {"name": "bug"}]}
    github.at(2, Reply([issue]))
    assert main(words(github, "-o", file)) == 0
    assert '''"'=1+1"", bug"''' in file.read_text(encoding="utf-8")
    assert srgm.read(file).total == 1


@pytest.mark.slow
def test_it_needs_no_streamlit_and_no_keyring(github, file):
    program = (
        "import sys; sys.modules.update(streamlit=None, keyring=None); "
        "from srgm_dashboard.cli import main; sys.exit(main())"
    )
    command = [sys.executable, "-c", program, *words(github, "-o", file)]
    subprocess.run(command, check=True, env=os.environ)
    assert srgm.read(file).total == sum(item.counts for item in github.items)
