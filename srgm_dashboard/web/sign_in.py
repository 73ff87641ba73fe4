"""Who is using the dashboard, and what they may do."""

import math
import time

import streamlit as st

from srgm_dashboard.server import identity
from srgm_dashboard.server.access import Claims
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

    The gate has refused strangers already. This also covers a shell that is run without it.
    """
    settings, claims = sign_in(), _claims()
    if settings is None:
        return
    if (left := settings.ends(claims) - time.time()) <= 0:
        st.button("Sign in", on_click=st.login, type="primary")
        st.stop()
    refusal = settings.refusal(claims)
    place = st.container() if refusal else st.sidebar
    place.text(refusal or settings.name(claims))
    if not refusal and not may_edit():
        place.caption("View only: nothing that you try here is saved.")
    place.button("Sign out", on_click=st.logout)
    if refusal:
        st.stop()
    # The server cuts the connection. Reloading then puts "Sign in" in place of the numbers.
    place.html(_RELOAD.format(seconds=math.ceil(left)), unsafe_allow_javascript=True)


def may_edit() -> bool:
    """Whether this visitor may change what is saved."""
    settings, claims = sign_in(), _claims()
    return settings is None or (time.time() < settings.ends(claims) and settings.may_edit(claims))


def name() -> str | None:
    """What to call the visitor; None without sign-in."""
    settings = sign_in()
    return None if settings is None else settings.name(_claims())


def _claims() -> Claims:
    settings = sign_in()
    return identity.claims(st.context.cookies, settings) if settings else {}
