"""Who is using the dashboard, and what they may do."""

import math
import time

import streamlit as st

from srgm_dashboard.server.settings import sign_in

# By the calendar, since a timer stands still while a laptop sleeps.
_RELOAD = """<script>{{
const ends = Date.now() + {seconds} * 1000;
clearInterval(window.srgmSignIn);
window.srgmSignIn = setInterval(() => {{
  if (Date.now() > ends) {{ clearInterval(window.srgmSignIn); location.reload(); }}
}}, 500);
}}</script>"""


def require_sign_in() -> None:
    """Stop the page unless the visitor may see it.

    The gate has refused strangers already. This also covers a shell that is run without it, and
    the moment after signing out.
    """
    settings = sign_in()
    if settings is None:
        return
    if not st.user.get("is_logged_in") or (left := settings.ends(st.user) - time.time()) <= 0:
        st.button("Sign in", on_click=st.login, type="primary")
        st.stop()
    refusal = settings.refusal(st.user)
    place = st.container() if refusal else st.sidebar
    place.text(refusal or settings.name(st.user))
    if not refusal and not may_edit():
        place.caption("View only: nothing that you try here is saved.")
    place.button("Sign out", on_click=st.logout)
    if refusal:
        st.stop()
    # The server cuts the connection. Reloading then puts "Sign in" in place of the numbers.
    place.html(_RELOAD.format(seconds=math.ceil(left)), unsafe_allow_javascript=True)


def may_edit() -> bool:
    """Whether this visitor may change what is saved."""
    settings = sign_in()
    if settings is None:
        return True
    signed_in = bool(st.user.get("is_logged_in")) and time.time() < settings.ends(st.user)
    return signed_in and settings.may_edit(st.user)
