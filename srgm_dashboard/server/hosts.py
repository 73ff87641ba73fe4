"""The names that the server answers to.

A web page elsewhere can point its own name at 127.0.0.1, and so read a server on loopback.
Its requests still carry that name, by which they are refused.
"""

import os
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from srgm_dashboard.network import is_local
from srgm_dashboard.server import refusals, settings
from srgm_dashboard.server.access import SignIn

NAMES_VARIABLE = "SRGM_ALLOWED_HOSTS"
_UNKNOWN_NAME = (
    "This dashboard does not answer to that host name. Open it as localhost, "
    f"or start it with the name in {NAMES_VARIABLE} or --allow-host."
)
_OTHER_ORIGIN = (
    'A page at "{origin}" asked for the host "{host}". A proxy must pass on the host and the '
    "port: in nginx, proxy_set_header Host $http_host."
)


def host_name(authority: str) -> str | None:
    """The bare name in "Example.com:8501" or "https://example.com", in lower case."""
    try:
        name = urlsplit(authority if "://" in authority else f"//{authority}").hostname
    except ValueError:
        return None
    return name and name.rstrip(".")


def accepted_names(address: str | None, sign_in: SignIn | None) -> frozenset[str] | None:
    """The names accepted beside the local ones; None accepts every name."""
    given = _given_names()
    if not given and not is_local(address):
        return None
    given += [sign_in.origin] if sign_in else []
    return frozenset(filter(None, map(host_name, given)))


def is_team_server() -> bool:
    """Whether others than this computer's own user may be at the other end."""
    names = [st.get_option("server.address"), *map(host_name, _given_names())]
    return settings.sign_in() is not None or not all(map(is_local, names))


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

    def __init__(
        self, app: ASGIApp, names: frozenset[str] | None, origin: str | None = None
    ) -> None:
        self.app, self.names, self.origin = app, names, origin

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self.app if scope["type"] == "lifespan" else self._answer(scope)
        await answer(scope, receive, send)

    def _answer(self, scope: Scope) -> ASGIApp:
        headers, is_socket = Headers(scope=scope), scope["type"] == "websocket"
        host, origin = headers.get("host", ""), headers.get("origin")
        name = host_name(host)
        if not (self.names is None or is_local(name) or name in self.names):
            refusals.log(scope, f'The host name "{host}" is not known. See --allow-host.')
            return WebSocketClose(1008) if is_socket else PlainTextResponse(_UNKNOWN_NAME, 400)
        if is_socket and origin is not None:
            if not self._is_own_page(origin, host.lower()):
                refusals.log(scope, _OTHER_ORIGIN.format(origin=origin, host=host))
                return WebSocketClose(1008)
            # Where the two differ, Streamlit asks an outside host for the server's own address.
            MutableHeaders(scope=scope)["host"] = origin.partition("://")[2]
        return self.app

    def _is_own_page(self, origin: str, host: str) -> bool:
        if origin == self.origin or origin.partition("://")[2] == host:
            return True
        # A proxy may drop the port. With sign-in the port is known, and on a user's own
        # computer another port is another program.
        return self.origin is None and host_name(origin) == host and not is_local(host)


def _given_names() -> list[str]:
    return os.environ.get(NAMES_VARIABLE, "").replace(",", " ").split()
