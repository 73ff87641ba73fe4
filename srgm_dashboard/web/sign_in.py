"""Who may use the dashboard: sign-in, and the host names it answers to."""

import streamlit as st

from srgm_dashboard.server.settings import sign_in


def require_sign_in() -> None:
    """Stop the page unless the visitor may see it.

    The gate has refused strangers already. This also covers a shell that is run without it, and
    the moment after signing out.
    """
    settings = sign_in()
    if settings is None:
        return
    if not st.user.get("is_logged_in"):
        st.button("Sign in", on_click=st.login, type="primary")
        st.stop()
    refusal = settings.refusal(st.user)
    place = st.container() if refusal else st.sidebar
    place.text(refusal or st.user["email"])
    place.button("Sign out", on_click=st.logout)
    if refusal:
        st.stop()


def may_edit() -> bool:
    """Whether this visitor may change what is saved."""
    return True
