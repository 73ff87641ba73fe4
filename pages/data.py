import streamlit as st

from srgm_dashboard.present import formatting
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import (
    calendar_view,
    entry,
    previous_offer,
    reading_panel,
    scope,
    tracker,
    uploads,
)
from srgm_dashboard.web.meeting import new_data
from srgm_dashboard.web.saved import manage, undo

VIEWS = (
    "Upload",
    tracker.VIEW,
    "Paste",
    "Edit",
    "Correct the reading",
    "Range",
    "Calendar",
    "Previous release",
    "Versions",
    "Name or delete",
    "Samples",
)

release = state.current()
elements.title("Data", release)
uploads.show_waiting("new", "update")
if release is None:
    elements.answer(
        "Give the failures of each week, or an export from your tracker, as you have them."
    )
    view = elements.views("new_data", ("Upload", tracker.VIEW, "Paste", "Type", "Samples"))
else:
    elements.answer(formatting.origin(release))
    reading_panel.assumptions(release)
    reading_panel.filters(release)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container():
            entry.add_period(release)
        previous_offer.offer_previous(release)
        elements.link("meeting", "See the verdict")
    new_data.query(release)
    undo.show()
    reading_panel.chart_and_rows(release)
    uploads.show_waiting("correct")
    view = elements.views("data", VIEWS)

purpose: uploads.Purpose = "update" if release and not release.sample else "new"
if view == "Upload":
    newer = "Upload a newer file for this release; it is read as the last one was"
    first = "Upload a CSV file, a workbook or a tracker export"
    uploads.uploader(newer if purpose == "update" else first, purpose)
    with st.container(horizontal=True, vertical_alignment="center"):
        entry.template()
elif view == tracker.VIEW:
    tracker.show(release)
elif view == "Paste":
    entry.paste(purpose)
elif view == "Samples":
    entry.sample_list()
elif view == "Edit" or release is None:
    entry.grid(release)
elif view == "Correct the reading":
    reading_panel.show_corrections(release)
elif view == "Range":
    scope.analysed_range(release)
elif view == "Calendar":
    calendar_view.show(release)
elif view == "Previous release":
    scope.previous_release(release)
elif view == "Versions":
    manage.versions(release)
else:
    manage.details(release)
