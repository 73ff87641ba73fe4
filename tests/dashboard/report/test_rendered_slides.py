"""Slides as LibreOffice draws them: only a program that shows a slide can measure its text."""

import io
import os
import re
import shutil
import subprocess
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageChops, ImageColor
from pptx import Presentation

from srgm_core import FailureData, Target
from srgm_dashboard.present.charts import theme
from srgm_dashboard.present.history import screen
from srgm_dashboard.present.history.standing import Standing
from srgm_dashboard.release import Release, forecast_cache, samples
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.release.edits import waiving
from srgm_dashboard.report import as_slides, status
from srgm_dashboard.report.contents import Report
from srgm_dashboard.report.slides.deck import HEIGHT, WIDTH

pytestmark = pytest.mark.slow
LONG = "Wide WORDS of a Memo, 支払い, that go on. " * 12


def long_test():
    start, counts = date(2025, 1, 6), [max(40 - week, 2) for week in range(45)]
    days = [start + timedelta(7 * week + 6) for week in range(45)]
    data = FailureData.from_counts(counts, start_date=start, dates=days)
    return as_slides.write(Report(Release("45 weeks", data, target=Target(1, planned_time=56))))


def crowded():
    release = replace(samples.load(samples.WITH_BUGS), name=LONG)
    keys = [bug.key for bug in forecast_cache.assessment(release).blocking[:9]]
    release = waiving.with_waivers(release, keys, LONG[:200])
    limits = {"Blocker": 0, "Critical": 0, "Major": 5, "Minor": 9, "": 20}
    release = replace(release, target=replace(release.target, max_open=limits, ceiling=30))
    at = datetime(2026, 7, 1, tzinfo=UTC)
    recorded = [Decision("wait", f"Note{n} {LONG}", screen.of(release), at, 1) for n in range(4)]
    return as_slides.write(Report(release, recorded, warnings=(LONG, f"{LONG} Last warning.")))


def overview():
    reason = "Open Majors hold it back. A 60% chance of meeting all four criteria on 30 Aug."
    rows = [
        Standing(str(n), f"Product {n % 4}", f"4.{n}", "at_risk", "At risk", "error", reason)
        for n in range(30)
    ]
    return status.slide(rows, date(2026, 7, 1))


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    """For each deck its PDF, and for each of its slides the words with their boxes."""
    if not all(map(shutil.which, ("soffice", "pdftotext", "pdftoppm"))):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no LibreOffice and Poppler")
    folder, decks = tmp_path_factory.mktemp("slides"), (long_test, crowded, overview)
    for deck in decks:
        (folder / f"{deck.__name__}.pptx").write_bytes(deck())
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", *folder.glob("*.pptx")]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=300)

    def slides(pdf):
        page = ElementTree.fromstring(
            subprocess.check_output(["pdftotext", "-nodiag", "-bbox", pdf, "-"])
        )
        edges = ("xMin", "yMin", "xMax", "yMax")
        return [
            [(word.text, *(float(word.get(edge)) for edge in edges)) for word in slide]
            for slide in page.iterfind(".//{*}page")
        ]

    return {pdf.stem: (pdf, slides(pdf)) for pdf in folder.glob("*.pdf")}


@pytest.mark.parametrize("name", ["long_test", "crowded", "overview"])
def test_all_text_lies_inside_its_slide_and_none_on_top_of_other_text(drawn, name):
    pdf, slides = drawn[name]
    subprocess.run(["pdftoppm", "-r", "72", pdf, pdf.with_suffix("")], check=True)
    for file, words in zip(sorted(pdf.parent.glob(f"{name}-*.ppm")), slides, strict=True):
        image = Image.open(file).convert("RGB")
        inked = ImageChops.difference(image, Image.new("RGB", image.size, "white")).getbbox()
        assert min(*inked[:2], WIDTH - inked[2], HEIGHT - inked[3]) >= 8, file.name
        boxes = np.array([box for _, *box in words])
        starts, ends = boxes[:, :2], boxes[:, 2:]
        shared = np.minimum(ends[:, None], ends) - np.maximum(starts[:, None], starts)
        overlapping = np.argwhere(np.triu(shared.min(axis=2) >= 5, 1))
        assert not [(words[one], words[other]) for one, other in overlapping], file.name


def test_the_dates_of_a_long_test_stay_whole_and_leave_the_plot_its_room(drawn):
    pdf, slides = drawn["long_test"]
    text = subprocess.check_output(["pdftotext", "-raw", "-f", "3", "-l", "3", pdf, "-"], text=True)
    assert len(re.findall("Jan|Feb|Mar|Apr|May|Ju[nl]|Aug|Sep|Oct|Nov", "".join(text.split()))) >= 8
    level = [text for text, *_ in slides[2]]
    assert sum(len(word) == 1 and word.isalpha() for word in level) < 4
    command = ["pdftoppm", "-r", "72", "-f", "3", "-l", "3", "-png", pdf]
    pixels = np.array(Image.open(io.BytesIO(subprocess.check_output(command))).convert("RGB"))
    of_bars = (pixels == ImageColor.getrgb(theme.DATA)).all(axis=2)
    assert of_bars.sum(axis=0).max() > HEIGHT / 3


def test_nothing_is_dropped_to_make_room(drawn):
    slides = [" ".join(text for text, *_ in words) for words in drawn["crowded"][1]]
    assert "At risk" in slides[0]
    assert all(text in " ".join(slides) for text in ("Last warning.", "Note0", "Note3"))
    assert len(drawn["overview"][1]) == 1


def test_the_file_names_its_size_and_its_notes_master():
    deck = Presentation(io.BytesIO(long_test()))
    names = [child.tag.partition("}")[2] for child in deck.element]
    assert names[:4] == ["sldMasterIdLst", "notesMasterIdLst", "sldIdLst", "sldSz"]
    assert deck.element[3].get("type") == "custom"
    assert deck.part.related_part(deck.element[1][0].values()[0]) is deck.notes_master.part
