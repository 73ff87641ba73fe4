"""The landing page while no release is open."""

import streamlit as st

from srgm_dashboard.release import samples
from srgm_dashboard.store import Store, StoreError
from srgm_dashboard.web import elements
from srgm_dashboard.web.data import uploads
from srgm_dashboard.web.saved import overview


def show() -> None:
    problem = None
    try:
        saved = Store().entries()
    except StoreError as error:
        saved, problem = [], f"Nothing is saved, but everything else works. {error}"
    elements.title("All releases" if saved else "Is the release ready?")
    if not saved:
        elements.answer(
            "Give it your weekly failure counts, or an export from your tracker. It says whether "
            "things are getting better, how many failures are to come, when you meet your exit "
            "criteria, and how sure that is."
        )
    with st.container(horizontal=bool(saved), vertical_alignment="center", key="start"):
        with st.container(
            key="start_file" if saved else None, width="content" if saved else "stretch"
        ):
            label = "New release" if saved else "Upload a CSV file, a workbook or a tracker export"
            uploads.uploader(label, "new")
        with st.container(horizontal=True, vertical_alignment="center"):
            elements.offer_sample(samples.DEFAULT)
            elements.link("data", "Paste or type counts, or fetch from a tracker")
    uploads.show_waiting("new")
    if problem:
        elements.notice(problem, "warning")
    if saved:
        overview.show(saved)
