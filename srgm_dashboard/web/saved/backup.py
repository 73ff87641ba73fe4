"""Exporting and importing saved releases, with word of whatever was skipped."""

from functools import partial

import streamlit as st

from srgm_core import DataError
from srgm_core.reading import limits
from srgm_dashboard.store import Store, StoreError, transfer
from srgm_dashboard.web import state
from srgm_dashboard.web.saved import notices


def export_button(text: str, release_ids: list[str], file_name: str) -> None:
    st.download_button(
        text,
        partial(transfer.export, Store(), release_ids),
        f"{file_name}.json",
        "application/json",
        on_click=_report_on_export,
        args=[release_ids],
    )


def take(content: bytes) -> None:
    """Import an uploaded export."""
    try:
        result = transfer.import_file(Store(), content)
    except (DataError, StoreError) as error:
        notices.report(f"Nothing was imported. {error}")
        return
    if result.skipped:
        notices.report(f"{result} Skipped: {notices.some(result.skipped)}")
    else:
        state.say(str(result))


def _report_on_export(release_ids: list[str]) -> None:
    """The download is made on a thread that cannot reach the page, so this makes it once more."""
    try:
        file = transfer.exported(Store(), release_ids)
    except StoreError as error:
        notices.report(f"Nothing was exported. {error}")
        return
    words = [f"The export skips what is damaged. {notices.some(file.skipped)}"] * bool(file.skipped)
    if len(file.content) > limits.MAX_BYTES:
        words.append("The export is too large to upload. To import it, run: srgm import FILE")
    notices.report(" ".join(words))
