"""With sign-in on, every request is refused unless it is part of signing in, or from the list.

Streamlit's own check is a call in the page's script, which a download's URL never runs.
"""

import json
from html import escape
from typing import Any
from urllib.parse import quote, unquote

from starlette.requests import HTTPConnection
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose
from streamlit.auth_util import encode_provider_token, get_cookie_with_chunks
from streamlit.web.server.server_util import AUTH_COOKIE_NAME, get_cookie_secret
from streamlit.web.server.starlette.starlette_app_utils import decode_signed_value

from srgm_dashboard.server.settings import CALLBACK, SignIn, base_path

_START, _LOGIN, _LOGOUT = "/auth/start", "/auth/login", "/auth/logout"
_OPEN = ("/_stcore/health", _LOGIN, _LOGOUT, CALLBACK)
_RETURN_COOKIE = "srgm_return_to"
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<body style="font:1.2rem/1.5 system-ui,sans-serif;color:#1b2430;max-width:34rem;margin:18vh auto">
<h1>{title}</h1><p>{text}</p>
<form action="{action}"><input type="hidden" name="next" value="{target}">
<button style="font:inherit;color:#fff;background:#0b5c99;border:0;border-radius:.5rem;
padding:.5rem 1.5rem;cursor:pointer">{button}</button></form>"""


class Gate:
    def __init__(self, app: ASGIApp, sign_in: SignIn) -> None:
        self.app, self.sign_in, self.base = app, sign_in, base_path()
        self.home = sign_in.origin + self.base

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self.app if scope["type"] == "lifespan" else self._answer(HTTPConnection(scope))
        await answer(scope, receive, send)

    def _answer(self, request: HTTPConnection) -> ASGIApp:
        claims = self._claims(request)
        admitted = claims is not None and self.sign_in.refusal(claims) is None
        if request.scope["type"] == "websocket":
            return self.app if admitted else WebSocketClose(1008)
        path = request.scope["path"]
        if path in (self.base + route for route in _OPEN):
            return self.app
        if path == self.base + _START:
            return self._start(request.query_params.get("next", ""))
        if not admitted:
            return self._refuse(request, claims)
        if path == f"{self.base}/" and _RETURN_COOKIE in request.cookies:
            return self._resume(unquote(request.cookies[_RETURN_COOKIE]))
        return self.app

    def _claims(self, request: HTTPConnection) -> dict[str, Any] | None:
        """What the provider said of this visitor, from the cookie that Streamlit signed."""

        def signed(name: str) -> bytes | None:
            value = request.cookies.get(name, "").encode("ascii", "replace")
            return decode_signed_value(get_cookie_secret(), name, value)

        claims = json.loads(get_cookie_with_chunks(signed, AUTH_COOKIE_NAME) or "{}")
        ours = claims.get("is_logged_in") and claims.get("origin") == self.sign_in.origin
        return claims if ours else None

    def _start(self, target: str) -> Response:
        """Streamlit ends every sign-in on the landing page, so the link that was opened is kept."""
        response = RedirectResponse(
            f"{self.home}{_LOGIN}?provider={encode_provider_token('default')}"
        )
        response.set_cookie(_RETURN_COOKIE, quote(target, safe=""), max_age=900, httponly=True)
        return response

    def _resume(self, target: str) -> Response:
        response = RedirectResponse(f"{self.sign_in.origin}/{target.lstrip('/')}")
        response.delete_cookie(_RETURN_COOKIE)
        return response

    def _refuse(self, request: HTTPConnection, claims: dict[str, Any] | None) -> Response:
        query = request.scope["query_string"].decode("latin-1")
        target = quote(request.scope["path"]) + (f"?{query}" if query else "")
        if claims is None:
            status, title, button, route = 401, "Software reliability", "Sign in", _START
            text = "Sign in to see your team's releases."
        else:
            status, title, button, route = 403, "No access", "Sign out", _LOGOUT
            text = self.sign_in.refusal(claims) or ""
        page = _PAGE.format(
            title=title,
            text=escape(text),
            action=escape(self.home + route),
            target=escape(target),
            button=button,
        )
        return HTMLResponse(page, status, {"Cache-Control": "no-store"})
