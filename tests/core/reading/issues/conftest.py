import csv
import io
from datetime import date, timedelta

import pytest

from srgm_core.reading import ReadOptions, interpret

TODAY = date(2026, 6, 18)


class Exports:
    """A Jira export in which every Blocker is closed, and ways to add bugs to it."""

    today = TODAY

    def ago(self, days):
        return str(TODAY - timedelta(days))

    def bug(self, number, age=10, **cells):
        """An open Blocker, but for the cells given. None leaves a column out."""
        row = {
            "Summary": f"Secret fault {number}",
            "Issue key": f"K-{number}",
            "Issue Type": "Bug",
            "Status": "Open",
            "Priority": "Blocker",
            "Resolution": "",
            "Created": self.ago(age),
            "Updated": self.ago(age),
            "Resolved": "",
        }
        return row | {name.replace("_", " "): cell for name, cell in cells.items()}

    def sound(self, scale=("Blocker", "Critical", "Major", "Major", "Minor"), **cells):
        rows = []
        for n in range(30):
            done = {"Status": "Closed", "Resolution": "Fixed", "Resolved": self.ago(60 - 2 * n)}
            own = {"Priority": scale[n % len(scale)]} | ({} if n % 10 == 9 else done)
            rows.append(self.bug(n + 1, 61 - 2 * n, **(own | cells)))
        return rows

    def written(self, rows):
        names = dict.fromkeys(name for row in rows for name in row)
        names = [name for name in names if rows[0].get(name, "") is not None]
        buffer = io.StringIO()
        writer = csv.DictWriter(buffer, names, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
        return buffer.getvalue().encode()

    def read(self, rows, options=None, **more):
        content = rows if isinstance(rows, bytes) else self.written(rows)
        return interpret(content, "", options or ReadOptions(**more), TODAY)

    def pile(self, reading, key="K-900"):
        """The pile of a key's row; for a key that stands twice, of the row that holds."""
        rows = [(name, row) for name, rows in reading.piles.named.items() for row in rows]
        [name] = [n for n, row in rows if row.key == key and row.reason != "repeats an issue"]
        return name

    def against(self, reading, level="Blocker"):
        """The keys that count, surely or not, against a limit on this severity."""
        bugs = reading.data.bugs
        unsure = {doubt.bug for doubt in bugs.doubts_about([level])}
        named = (i for i, name in enumerate(bugs.severities) if name == level and bugs.is_open[i])
        return {bugs.keys[index] for index in (*unsure, *named)}


@pytest.fixture(scope="session")
def exports():
    return Exports()
