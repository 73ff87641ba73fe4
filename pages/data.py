import streamlit as st

from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import (
    calendar_view,
    entry,
    head,
    reading_panel,
    scope,
    tracker,
    tracker_refresh,
    uploads,
)
from srgm_dashboard.web.saved import manage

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
of_issues = release is not None and reading_panel.is_of_issues(release)
elements.title("Data", release)
uploads.show_waiting("new", "update")
if release is None:
    elements.answer(
        "Give the failures of each week, or an export from your tracker, as you have them."
    )
    view = elements.views("new_data", ("Upload", tracker.VIEW, "Paste", "Type", "Samples"))
else:
    (head.of_issues if of_issues else head.of_counts)(release)
    uploads.show_waiting("correct")
    view = elements.views("data", VIEWS)
fetching = st.container()

purpose: uploads.Purpose = "update" if release and not release.sample else "new"
if view == "Upload":
    entry.file(release, purpose, of_issues)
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

if release and of_issues:
    reading_panel.chart_and_rows(release)
with fetching:
    tracker_refresh.status(offer_settings=False)
