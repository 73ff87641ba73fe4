"""How the open release's file was read, and the user's say in it."""

from functools import partial

from srgm_core import DataError
from srgm_core.reading import Reading, sheet_names
from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.web import elements
from srgm_dashboard.web.data import corrections, uploads


def assumptions(release: Release) -> None:
    """Ask about what the reading assumed, and say what else it found."""
    upload = uploads.of_release(release)
    if upload and release.doubts and (reading := _read(upload)):
        for question in reading.questions:
            corrections.ask(question, upload.options, partial(uploads.correct, upload))
    if rest := [note for note in formatting.further_notes(release) if note not in release.doubts]:
        elements.note(" ".join(rest))


def show_corrections(release: Release) -> None:
    upload = uploads.of_release(release)
    if upload is None or release.source is None:
        elements.plain("This data was typed, so there is no reading to correct.")
        return
    if release.source.edited:
        elements.notice(
            "A correction reads the file again, without what you typed since. "
            "That stays under Versions.",
            "warning",
        )
    apply, sheets = partial(uploads.correct, upload), sheet_names(upload.content)
    corrections.show(upload.options, _read(upload), sheets, apply, "read")


def _read(upload: uploads.Upload) -> Reading | None:
    try:
        return upload.read()
    except DataError:
        return None
