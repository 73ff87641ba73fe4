"""The pages, and the sidebar that leads to them. A page's URL is its file name, and a promise."""

from base64 import b64encode
from pathlib import Path

import streamlit as st

from srgm_dashboard import paths
from srgm_dashboard.release import Release

LANDING = "meeting"
MAIN = {
    "meeting": "Release meeting",
    "open_bugs": "Open bugs",
    "data": "Data",
    "trend": "Trend",
    "fit": "Model fit",
    "compare": "Compare models",
    "intervals": "Confidence intervals",
    "prior": "Prior release",
}
MORE = {
    "effort": "Test effort",
    "fault_types": "Fault types",
    "exposure": "Fault exposure",
    "before_testing": "Before testing",
    "system": "System reliability",
    "demonstration": "Demonstration",
}
TITLES = MAIN | MORE
ICON = (paths.WEB / "icon.svg").read_text(encoding="utf-8")


def script(name: str) -> Path:
    return paths.PAGES / f"{name}.py"


def chosen_page() -> st.Page:
    pages = [
        st.Page(
            script(name),
            title=title,
            url_path=name,
            default=name == LANDING,
            visibility="visible" if name in MAIN else "hidden",
        )
        for name, title in TITLES.items()
    ]
    return st.navigation(pages, expanded=True)


def brand_and_more_pages(page: str) -> None:
    """The product's name, and the specialist pages, which are folded unless one of them is open."""
    mark = f'<img alt="" src="data:image/svg+xml;base64,{b64encode(ICON.encode()).decode()}">'
    with st.sidebar.container(key="more"):
        st.html(f'<div class="brand">{mark}srgm</div>')
        with st.expander("More", expanded=page in MORE, type="compact"):
            for name, title in MORE.items():
                st.page_link(script(name), label=title, width="stretch")


def list_open_bugs(release: Release | None, page: str) -> None:
    """List Open bugs only for data that has them.

    The menu is drawn before the URL's release is open, so the style sheet shows the link.
    """
    has_them = release is not None and (release.full.bugs is not None or release.full.open_counts)
    listed = has_them or page == "open_bugs"
    st.sidebar.html(f'<span class="open-bugs {"listed" if listed else ""}"></span>')
