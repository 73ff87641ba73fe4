import csv
from datetime import date, timedelta

import pytest

from srgm_dashboard import cli

WEEKLY = (16, 15, 13, 12, 10, 9, 7, 6, 5, 4, 3, 3, 2, 2)


@pytest.fixture
def srgm(capsys, tmp_path, monkeypatch):
    """Runs the command in an empty folder; gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = cli.main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def export(tmp_path):
    """Writes a simulated Jira export that ends `days_ago`, with these open bugs."""

    def write(*open_bugs, days_ago=0, name="bugs.csv", weeks=WEEKLY):
        first = date.today() - timedelta(7 * len(WEEKLY) - 1)
        days = [
            first + timedelta(7 * w + 6 * k // (n - 1))
            for w, n in enumerate(weeks)
            for k in range(n)
        ]
        levels = ("Blocker", "Critical", "Major", "Minor")
        rows = [
            [f"Fault {n}", f"KET-{n}", "Closed", levels[n % 4], day, day, "Team A"]
            for n, day in enumerate(days)
            if (date.today() - day).days >= days_ago
        ]
        found = date.today() - timedelta(9)
        rows += [
            [title, key, state, level, found, "", "Team B"]
            for key, state, level, title in open_bugs
        ]
        with open(tmp_path / name, "w", newline="", encoding="utf-8") as file:
            header = [
                "Summary",
                "Issue key",
                "Status",
                "Priority",
                "Created",
                "Resolved",
                "Assignee",
            ]
            csv.writer(file).writerows([header, *rows])
        return tmp_path / name

    return write
