"""How the open release's file was read, and what is in doubt about that."""

import streamlit as st

from srgm_core import DataError
from srgm_core.data import notes
from srgm_core.reading import Reading
from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements
from srgm_dashboard.web.data import questions, uploads


def reading_of(release: Release) -> Reading | None:
    """None for typed data, and for a saved file that is now refused."""
    upload = uploads.of_release(release)
    try:
        return upload.read() if upload else None
    except DataError:
        return None


def export_of(release: Release) -> Reading | None:
    """The reading, if it is of a tracker's export."""
    reading = reading_of(release)
    return reading if reading and reading.used.layout == "issues" else None


def is_of_issues(release: Release) -> bool:
    """Whether its data comes from a tracker, by export or by fetch, and not as counts."""
    return release.tracker is not None or export_of(release) is not None


def what_was_read(release: Release) -> str:
    reading = reading_of(release)
    if reading is None or reading.piles is None:
        return formatting.origin(release)
    typed = ", with what you typed" if release.source and release.source.edited else ""
    return f"{formatting.size(release.full)}{typed}. The export has {reading.piles.summary}."


def first_doubt(release: Release) -> bool:
    """Show the one thing about the reading that most needs the user, and say if there is one."""
    if ask_for_file_again(release):
        return True
    if (reading := reading_of(release)) is None:
        return False
    if reading.questions:
        questions.ask(reading.questions[0], uploads.correct)
    elif reading.warnings:
        elements.notice(" ".join(reading.warnings), "warning")
    return bool(reading.questions or reading.warnings)


def ask_for_file_again(release: Release) -> bool:
    """Where what an earlier version saved has cells under the wrong headers, or is refused now."""
    reading = reading_of(release)
    found = reading.data.coded_notes if reading else ()
    problems = [note.text for note in found if note.code == notes.SHIFTED_ROWS]
    if release.source and reading is None:
        problems = [
            "What was saved of the file can no longer be read. The counts are as they were."
        ]
    if not problems:
        return False
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        elements.notice(problems[0], "warning")
        uploads.uploader("Give the file again", "update", "inline", name="again")
    return True
