"""With sign-in on, every request is refused unless it is part of signing in, or from the list.

Streamlit's own check is a call in the page's script, which a download's URL never runs.
"""

import time
from html import escape
from urllib.parse import quote, unquote

from starlette.requests import HTTPConnection
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from srgm_dashboard.server import internals, refusals
from srgm_dashboard.server.access import SignIn
from srgm_dashboard.server.callback import Callback, ProviderError
from srgm_dashboard.server.expiry import ExpiringSocket
from srgm_dashboard.server.health import HEALTH
from srgm_dashboard.server.internals import LOGIN, LOGOUT
from srgm_dashboard.server.settings import CALLBACK, base_path

_START = "/auth/start"
_OPEN = (HEALTH, LOGIN, LOGOUT)
_RETURN_COOKIE = "srgm_return_to"
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<body style="font:1.2rem/1.5 system-ui,sans-serif;color:#1b2430;max-width:34rem;margin:18vh auto;
padding:0 1rem">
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
        try:
            await answer(scope, receive, send)
        except ProviderError as error:
            refusals.log(scope, str(error))
            text = "Your sign-in provider did not say who you are. Please try again."
            await self._page(502, text, f"{self.base}/")(scope, receive, send)

    def _answer(self, request: HTTPConnection) -> ASGIApp:
        path, is_socket = request.scope["path"], request.scope["type"] == "websocket"
        if not is_socket and (answer := self._open_to_all(request)):
            return answer
        claims = internals.claims(request.cookies)
        if not claims.get("is_logged_in") or claims.get("origin") != self.sign_in.origin:
            reason = "The sign-in was made at another address." if claims else "Not signed in."
            return self._refuse(request, 401, "Sign in to see your team's releases.", reason)
        who, ends = self.sign_in.name(claims), self.sign_in.ends(claims)
        ended = f"The sign-in of {who} is older than {self.sign_in.hours:g} hours."
        if time.time() >= ends:
            return self._refuse(request, 401, "Your sign-in has ended. Sign in to go on.", ended)
        if refusal := self.sign_in.refusal(claims):
            return self._refuse(request, 403, refusal, f"{who} was told: {refusal}")
        if is_socket:
            return ExpiringSocket(self.app, ends, ended)
        if path == f"{self.base}/" and _RETURN_COOKIE in request.cookies:
            return self._resume(unquote(request.cookies[_RETURN_COOKIE]))
        return self.app

    def _open_to_all(self, request: HTTPConnection) -> ASGIApp | None:
        path = request.scope["path"]
        if path in (self.base + route for route in _OPEN):
            return self.app
        if path == self.base + CALLBACK:
            return Callback(self.app, self.sign_in)
        if path == self.base + _START:
            return self._start(request.query_params.get("next", ""))
        if path == self.base:
            # Streamlit would add the slash by the Host header, which may have lost its port.
            return RedirectResponse(f"{self.home}/{_query(request)}")
        return None

    def _start(self, target: str) -> Response:
        """Streamlit ends every sign-in on the landing page, so the link that was opened is kept."""
        response = RedirectResponse(f"{self.home}{LOGIN}?provider={internals.provider_token()}")
        response.set_cookie(_RETURN_COOKIE, quote(target, safe=""), max_age=900, httponly=True)
        return response

    def _resume(self, target: str) -> Response:
        response = RedirectResponse(f"{self.sign_in.origin}/{target.lstrip('/')}")
        response.delete_cookie(_RETURN_COOKIE)
        return response

    def _refuse(self, request: HTTPConnection, status: int, text: str, reason: str) -> ASGIApp:
        refusals.log(request.scope, reason)
        if request.scope["type"] == "websocket":
            return WebSocketClose(1008)
        return self._page(status, text, quote(request.scope["path"]) + _query(request))

    def _page(self, status: int, text: str, target: str) -> Response:
        title, button, route = "Software reliability", "Sign in", _START
        if status == 403:
            title, button, route = "No access", "Sign out", LOGOUT
        page = _PAGE.format(
            title=title,
            text=escape(text),
            action=escape(self.home + route),
            target=escape(target),
            button=button,
        )
        return HTMLResponse(page, status, {"Cache-Control": "no-store"})


def _query(request: HTTPConnection) -> str:
    query = request.scope["query_string"].decode("latin-1")
    return f"?{query}" if query else ""
