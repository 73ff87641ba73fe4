"""The landing page while no release is open."""

import streamlit as st

from srgm_dashboard.release import samples
from srgm_dashboard.web import elements
from srgm_dashboard.web.data import uploads
from srgm_dashboard.web.saved import listing


def show() -> None:
    elements.title("Is the release ready?")
    elements.answer(
        "Give it your weekly failure counts, or an export from your tracker. It says whether "
        "things are getting better, how many failures are to come, when you reach your target, "
        "and how sure that is."
    )
    uploads.uploader("Upload a CSV file, a workbook or a tracker export", "new")
    uploads.show_waiting("new")
    with st.container(horizontal=True, vertical_alignment="center"):
        elements.offer_sample(samples.DEFAULT)
        elements.link("data", "Paste or type the counts, or pick another sample")
    listing.show()
