"""Exporting and importing saved releases, with word of whatever was skipped."""

from functools import partial

from srgm_core import DataError
from srgm_core.reading import limits
from srgm_dashboard.store import Store, StoreError, transfer
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.saved import notices


def export_button(text: str, release_ids: list[str], file_name: str) -> None:
    make = partial(_exported, Store(), release_ids, state.tab())
    elements.download(text, make, f"{file_name}.json", "application/json", key=f"export_{text}")


def take(content: bytes) -> None:
    """Import an uploaded export."""
    try:
        result = transfer.import_file(Store(), content)
    except (DataError, StoreError) as error:
        state.tab().warning = f"Nothing was imported. {error}"
        return
    if result.skipped:
        state.tab().warning = f"{result} Skipped: {notices.some(result.skipped)}"
    else:
        state.say(str(result))


def _exported(store: Store, release_ids: list[str], tab: state.Tab) -> bytes:
    """This runs outside the page, which tells of anything skipped when it is next drawn."""
    file = transfer.exported(store, release_ids)
    words = []
    if file.skipped:
        words.append(f"The export skipped what is damaged. {notices.some(file.skipped)}")
    if len(file.content) > limits.MAX_BYTES:
        words.append("The export is too large to upload. To import it, run: srgm import FILE")
    if words:
        tab.warning = " ".join(words)
    return file.content
