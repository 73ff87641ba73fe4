"""A sound export, in which every serious bug is closed, and ways to add rows to it."""

import csv
import io
from datetime import date, timedelta

from srgm_core.reading import ReadOptions, interpret

TODAY = date(2026, 6, 12)
WEEKLY = (9, 8, 7, 6, 5, 4, 3, 2, 2, 2)
SCALE = ("Blocker", "Minor", "Major", "Major", "Critical", "Minor")


def ago(days):
    return str(TODAY - timedelta(days))


def row(key="APP-900", age=3, **cells):
    """An open Blocker, but for the cells given."""
    return {
        "Summary": "It stops",
        "Key": key,
        "Type": "Bug",
        "Status": "Open",
        "Priority": "Blocker",
        "Component": "Core",
        "Resolution": "",
        "Created": ago(age),
        "Resolved": "",
    } | cells


def sound_rows(scale=SCALE):
    ages = [7 * (len(WEEKLY) - 1 - week) + k % 5 for week, n in enumerate(WEEKLY) for k in range(n)]
    rows = []
    for number, age in enumerate(ages, 1):
        closed = {"Status": "Closed", "Resolution": "Fixed", "Resolved": ago(max(age - 3, 0))}
        cells = {
            "Priority": scale[(number - 1) % len(scale)],
            "Component": "UI" * (number % 2) or "Core",
        }
        rows.append(row(f"APP-{number}", age, **cells, **({} if number % 12 == 6 else closed)))
    return rows


def content(*more, scale=SCALE):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(row()))
    writer.writeheader()
    writer.writerows([*sound_rows(scale), *more])
    return text.getvalue().encode()


def reading(*more, options=None, scale=SCALE, today=TODAY):
    return interpret(content(*more, scale=scale), "bugs.csv", options or ReadOptions(), today)
