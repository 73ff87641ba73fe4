"""A button for a file that is made only when it is asked for."""

from collections.abc import Callable
from html import escape

import streamlit as st

from srgm_dashboard.server.downloads import File, Offer

_LOOK = (
    "display:block;box-sizing:border-box;padding:0.4rem 0.75rem;border:1px solid #c9d1db;"
    "border-radius:0.5rem;background:white;color:inherit;font-size:0.875rem;text-align:center;"
    "text-decoration:none;white-space:nowrap"
)


def button(
    label: str, make: Callable[[], bytes], name: str, mime: str, key: str, width: int | None = None
) -> None:
    """`make` runs outside the page's script, so it cannot use the session."""
    file, offers = File(name, mime, make), st.session_state.setdefault("offered_files", {})
    offer = offers[key] = offers.get(key) or Offer(file)
    offer.file = file
    link = f'<a role="button" href="{escape(offer.url)}" download style="{_LOOK}">'
    st.html(f"{link}{escape(label)}</a>", width=width or "content")
