"""The pages, in their groups. A page's URL is its file name, and is a promise."""

from pathlib import Path

import streamlit as st

from srgm_dashboard import paths

LANDING = "meeting"
GROUPS = {
    "Decide": {"meeting": "Release meeting", "open_bugs": "Open bugs", "data": "Data"},
    "Analyse": {
        "trend": "Trend",
        "fit": "Model fit",
        "compare": "Compare models",
        "intervals": "Confidence intervals",
        "prior": "Prior release",
    },
    "Go deeper": {
        "effort": "Test effort",
        "fault_types": "Fault types",
        "exposure": "Fault exposure",
    },
    "Plan": {
        "before_testing": "Before testing",
        "system": "System reliability",
        "demonstration": "Demonstration",
    },
}
TITLES = {name: title for group in GROUPS.values() for name, title in group.items()}


def script(name: str) -> Path:
    return paths.PAGES / f"{name}.py"


def chosen_page() -> st.Page:
    pages = {
        heading: [
            st.Page(script(name), title=title, url_path=name, default=name == LANDING)
            for name, title in group.items()
        ]
        for heading, group in GROUPS.items()
    }
    return st.navigation(pages, expanded=True)
