"""Real releases through every page and report: a quantity that is shown twice agrees."""

import html
import io
import json
import math
import re
from dataclasses import replace
from datetime import date, timedelta

import openpyxl
import pytest
from pptx import Presentation

from srgm_core import Target
from srgm_core.reading import ReadOptions, interpret
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.release import Previous, Release
from srgm_dashboard.report.contents import Report
from srgm_dashboard.report.formats import FORMATS
from srgm_dashboard.web import navigation

pytestmark = pytest.mark.slow

MAJOR_AND_WORSE = ("Blocker", "Critical", "Major")
CASES = {
    "plain": ("hadoop_2.7.0", "2015-08-30", None, 1, None),
    "all together": ("hadoop_2.7.0", "2015-08-27", MAJOR_AND_WORSE, 6, "hadoop_2.6.0"),
    "filter": ("yarn_2.6.0", "2015-01-04", MAJOR_AND_WORSE, 1, None),
    "late start and previous": ("eclipse_jdt_3.3", "2006-10-15", None, 4, "eclipse_jdt_3.2"),
}
N = r"(\d+(?:,\d{3})*)"
# What changed puts last week's figure before today's.
FOUND = rf"Found so far(?: \([^)]*\))?:? (?:[\d,]+ )?{N}"
NEXT = (
    r"Next 4 weeks:? (?:[\d,]+ \(90% range [^)]*\) )?"
    rf"(?:about )?{N}(?: more failures)? \(?(?:90% range )?{N} to {N}"
)
CHANCE = r"(\d+)% chance of meeting both criteria"
OPEN = rf"{N} bugs were open"
TREND = r"(Reliability is (?:not )?growing: [^.]*|Failures rose until [^,]*|no clear sign yet)"
HELD = r"Our 90% range held in (\d+) of (\d+) weeks"


def release_of(real_export, name, until, severities, first, previous):
    day = date.fromisoformat(until)
    options = ReadOptions(severities=severities, tested_until=day)
    release = Release.of(interpret(real_export(name, until), f"{name}.csv", options))
    if previous:
        before = interpret(real_export(previous, until), previous).data
        release = replace(release, previous=Previous(previous, before))
    planned = release.full.time_at(day + timedelta(weeks=6))
    limits = {"Major": 14} if "Major" in release.full.severities else 150
    return replace(release, first=first, target=Target(20, planned_time=planned, max_open=limits))


def reports(release):
    report = Report(release)
    files = {name: form.write(report) for name, form in FORMATS.items()}
    page = re.sub(r"<script.*?</script>|<[^>]*>", " ", files["html"].decode(), flags=re.DOTALL)
    book = openpyxl.load_workbook(io.BytesIO(files["xlsx"]))
    slides = Presentation(io.BytesIO(files["pptx"])).slides
    texts = {
        "html": html.unescape(page),
        "xlsx": " ".join(str(cell) for row in book["Summary"].values for cell in row),
        "pptx": " ".join(s.text for slide in slides for s in slide.shapes if s.has_text_frame),
        "text": files["text"].decode(),
        "markdown": files["markdown"].decode(),
    }
    return json.loads(files["json"]), texts


def the_one(pattern, texts, *places):
    """The value that `pattern` has wherever it stands, which must include all of `places`."""
    found = {
        place: set(re.findall(pattern, " ".join(text.split()))) for place, text in texts.items()
    }
    assert all(found[place] for place in places), (pattern, found)
    values = set().union(*found.values())
    assert len(values) == 1, {place: each for place, each in found.items() if each}
    return values.pop()


def number(text):
    return int(text.replace(",", ""))


@pytest.mark.parametrize("case", CASES)
def test_a_quantity_shown_twice_agrees(dashboard, real_export, case):
    release = release_of(real_export, *CASES[case])
    numbers, texts = reports(release)
    written, app = list(texts), dashboard("meeting", release)
    # The meeting's other views set last week's figures, or a sketch's, beside today's.
    texts["meeting"] = f"{app.text} {app.enter('selectbox', 'Show', 'Total so far').text}"
    for page in navigation.TITLES:
        texts.setdefault(page, " ".join(app.go(page).every_view()))

    source = real_export(*CASES[case][:2]).decode().splitlines()[1:]
    rows = [row for row in source if row.split(",")[2] in (CASES[case][2] or [row.split(",")[2]])]
    found = number(the_one(FOUND, texts, "meeting", *written))
    assert found == numbers["data"]["found_so_far"] == len(rows)
    still_open = number(the_one(OPEN, texts, "open_bugs", *written))
    assert still_open == numbers["open_bugs"]["all"]["open"]
    assert still_open == sum(row.endswith(",") for row in rows)

    middle, low, high = map(number, the_one(NEXT, texts, "meeting", *written))
    assert {"low": low, "middle": middle, "high": high} == numbers["forecast"]["next_failures"]
    chance = number(the_one(CHANCE, texts, "meeting", *written))
    assert chance == min(max(int(100 * numbers["chance"] + 1e-9), 1), 99)
    held, checks = map(number, the_one(HELD, texts, "meeting", *written))
    assert (held, checks) == (numbers["track_record"]["held"], numbers["track_record"]["checks"])
    the_one(TREND, texts, "meeting", "trend", *written)
    bounds = remaining.bounds(release)
    left = remaining.amount(*bounds) if math.isfinite(bounds[1]) else remaining.coming(release)
    for place in ("fit", "compare", "intervals", "html", "xlsx"):
        assert left.lower() in texts[place].lower(), place

    if CASES[case][2]:
        unnamed = [place for place, text in texts.items() if "Major and worse" not in text]
        assert unnamed == []
