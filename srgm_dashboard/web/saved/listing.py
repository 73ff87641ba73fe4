"""The saved releases, to choose among or to overlay."""

from collections.abc import Sequence

from srgm_dashboard.present.charts import data as charts
from srgm_dashboard.store import Entry, Store, StoreError
from srgm_dashboard.web import elements

MOST_OVERLAID = 6


def entries() -> list[Entry]:
    """Empty where the database cannot be used; the shell says why."""
    try:
        return Store().entries()
    except StoreError:
        return []


def overlay(own: Sequence[Entry]) -> None:
    try:
        loaded = [stored for entry in own[:MOST_OVERLAID] if (stored := Store().load(entry.id))]
    except StoreError as error:
        elements.notice(str(error), "error")
        return
    if not loaded:
        return
    chart = charts.overlay([(stored.release.name, stored.release.full) for stored in loaded])
    elements.chart(chart, f"Releases of {own[0].product or 'no product'} overlaid")
    if len(chart.data) < len(own):
        elements.note(
            f"The latest {len(chart.data)} whose units of time can be compared are shown."
        )
