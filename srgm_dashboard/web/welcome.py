"""The landing page while no release is open: how to start, or else all saved releases."""

import streamlit as st

from srgm_dashboard.release import samples
from srgm_dashboard.store import Store, StoreError
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import entry, uploads, waiting
from srgm_dashboard.web.saved import overview

SAMPLES = {
    samples.WITH_TARGET: "Weekly counts",
    samples.WITH_PREVIOUS: "With a previous release",
    samples.WITH_BUGS: "A tracker export",
    samples.WITH_CHECKLIST: "A whole exit checklist",
}
_COUNTS = ("Week", "Failures"), [("1", "12"), ("2", "18"), ("3", "9")]
_EXPORT = (
    ("Key", "Priority", "Status", "Created"),
    [
        ("PAY-1", "Major", "Closed", "2026-01-05"),
        ("PAY-2", "Blocker", "Open", "2026-01-07"),
        ("PAY-3", "Minor", "Closed", "2026-01-12"),
    ],
)


def show() -> None:
    try:
        saved, problem = Store().entries(), None
    except StoreError as error:
        saved, problem = [], f"Nothing is saved, but everything else works. {error}"
    if saved:
        _another_release()
    else:
        _first_visit(problem)
    if not problem:
        overview.show(saved)


def _another_release() -> None:
    elements.title("All releases")
    with st.container(horizontal=True, vertical_alignment="center"):
        uploads.uploader("New release", "new", "inline")
        with st.popover("Try a sample"):
            _samples()
        elements.link("data", "Paste, type or fetch")
    waiting.show("new")


def _first_visit(problem: str | None) -> None:
    elements.title("Is the release ready?")
    elements.answer(
        "Give srgm your failures, and see whether they are falling, how many are to come, "
        "and when you will meet your exit criteria."
    )
    with st.container(key="welcome_notices"):
        if not waiting.show("new") and problem:
            elements.notice(problem, "warning")
    give, example = st.columns(2, gap="large")
    with give.container(gap="xsmall"):
        uploads.uploader("Upload a CSV file, a workbook or a tracker export", "new")
        entry.paste("new", "Or paste cells, or a line of counts")
    with example.container(gap="xsmall", key="welcome_example"):
        elements.note("A file needs one count a week, or one row for each bug:")
        with st.container(horizontal=True, gap="medium"):
            with st.container(width=120):
                elements.facts(*_COUNTS, compact=True)
            elements.facts(*_EXPORT, compact=True)
        st.download_button("Download a template", entry.TEMPLATE, "template.csv", on_click="ignore")
        elements.link("data", "Or fetch from Jira, GitHub and others")
    st.subheader("Or try a sample", anchor=False)
    with st.container(horizontal=True):
        _samples()


def _samples() -> None:
    for sample_id, label in SAMPLES.items():
        st.button(
            label,
            help=samples.SAMPLES[sample_id].description,
            on_click=state.open_sample,
            args=[sample_id],
        )
