"""The names that the server answers to.

A web page elsewhere can point its own name at 127.0.0.1, and so read a server on loopback.
Its requests still carry that name, by which they are refused.
"""

import ipaddress
import os
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from srgm_dashboard.server.settings import SignIn

NAMES_VARIABLE = "SRGM_ALLOWED_HOSTS"
_UNKNOWN_NAME = (
    "This dashboard does not answer to that host name. Open it as localhost, "
    f"or start it with the name in {NAMES_VARIABLE} or --allow-host."
)


def is_local(name: str | None) -> bool:
    try:
        return ipaddress.ip_address(name or "").is_loopback
    except ValueError:
        return name == "localhost"


def host_name(authority: str) -> str | None:
    """ "example.com" for "Example.com:8501" or for "https://example.com"."""
    try:
        name = urlsplit(authority if "://" in authority else f"//{authority}").hostname
    except ValueError:
        return None
    return name and name.rstrip(".")


def accepted_names(address: str | None, sign_in: SignIn | None) -> frozenset[str] | None:
    """The names accepted beside the local ones; None accepts every name."""
    given = os.environ.get(NAMES_VARIABLE, "").replace(",", " ").split()
    if not given and not is_local(address):
        return None
    given += [sign_in.origin] if sign_in else []
    return frozenset(filter(None, map(host_name, given)))


def exposure_warning(address: str | None, sign_in: SignIn | None) -> str | None:
    if sign_in or is_local(address):
        return None
    return (
        f"WARNING: the dashboard listens on {address or 'every interface'} without sign-in. "
        "Anyone who can reach this port can read, change and delete every saved release. "
        "Turn on sign-in (see docs/deployment.md), or keep the port on 127.0.0.1: "
        "in a container, publish it with -p 127.0.0.1:8501:8501."
    )


class KnownHosts:
    """Refuses a request for another name, and a WebSocket that another site's page opens."""

    def __init__(self, app: ASGIApp, names: frozenset[str] | None) -> None:
        self.app, self.names = app, names

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self.app
        if scope["type"] == "http" and not self._known(Headers(scope=scope)):
            answer = PlainTextResponse(_UNKNOWN_NAME, 400)
        elif scope["type"] == "websocket":
            headers = Headers(scope=scope)
            if not (self._known(headers) and _same_origin(headers)):
                answer = WebSocketClose(1008)
        await answer(scope, receive, send)

    def _known(self, headers: Headers) -> bool:
        name = host_name(headers.get("host", ""))
        return self.names is None or is_local(name) or name in self.names


def _same_origin(headers: Headers) -> bool:
    # Left to Streamlit, a foreign origin makes the server ask an outside host for its own address.
    origin = headers.get("origin")
    return origin is None or origin.partition("://")[2] == headers.get("host")
