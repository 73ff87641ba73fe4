"""With sign-in on, every request is refused unless it is part of signing in, or from the list.

Streamlit's own check is a call in the page's script, which a download's URL never runs.
"""

import time
from urllib.parse import quote

from starlette.requests import HTTPConnection
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from srgm_dashboard.server import identity, refusals
from srgm_dashboard.server.access import SignIn
from srgm_dashboard.server.expiry import ExpiringSocket
from srgm_dashboard.server.health import HEALTH
from srgm_dashboard.server.routes import PATHS, SignInRoutes
from srgm_dashboard.server.settings import base_path


class Gate:
    def __init__(self, app: ASGIApp, sign_in: SignIn, routes: SignInRoutes) -> None:
        self.app, self.sign_in, self.routes, self.base = app, sign_in, routes, base_path()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self.app if scope["type"] == "lifespan" else self._answer(HTTPConnection(scope))
        await answer(scope, receive, send)

    def _answer(self, request: HTTPConnection) -> ASGIApp:
        is_socket = request.scope["type"] == "websocket"
        if not is_socket and (answer := self._open_to_all(request)):
            return answer
        if not (claims := identity.claims(request.cookies, self.sign_in)):
            foreign = identity.COOKIE in request.cookies
            reason = (
                "The sign-in is from another address or secret." if foreign else "Not signed in."
            )
            return self._refuse(request, 401, "Sign in to see your team's releases.", reason)
        who, ends = self.sign_in.name(claims), self.sign_in.ends(claims)
        ended = f"The sign-in of {who} is older than {self.sign_in.hours:g} hours."
        if time.time() >= ends:
            return self._refuse(request, 401, "Your sign-in has ended. Sign in to go on.", ended)
        if refusal := self.sign_in.refusal(claims):
            return self._refuse(request, 403, refusal, f"{who} was told: {refusal}")
        return ExpiringSocket(self.app, ends, ended) if is_socket else self.app

    def _open_to_all(self, request: HTTPConnection) -> ASGIApp | None:
        path = request.scope["path"]
        if path == self.base + HEALTH:
            return self.app
        if path in (self.base + route for route in PATHS):
            return self.routes.app
        if path == self.base:
            # Streamlit would add the slash by the Host header, which may have lost its port.
            return RedirectResponse(f"{self.routes.home}/{_query(request)}")
        return None

    def _refuse(self, request: HTTPConnection, status: int, text: str, reason: str) -> ASGIApp:
        refusals.log(request.scope, reason)
        if request.scope["type"] == "websocket":
            return WebSocketClose(1008)
        return self.routes.page(status, text, quote(request.scope["path"]) + _query(request))


def _query(request: HTTPConnection) -> str:
    query = request.scope["query_string"].decode("latin-1")
    return f"?{query}" if query else ""
