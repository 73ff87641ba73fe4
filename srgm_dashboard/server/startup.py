"""What stands between a request and the shell, however the server was started."""

import os
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.middleware import Middleware
from streamlit import cli_util

from srgm_dashboard import paths
from srgm_dashboard.network import CertificateFileError
from srgm_dashboard.server import hosts, settings
from srgm_dashboard.server.access import SignIn
from srgm_dashboard.server.downloads import Downloads
from srgm_dashboard.server.headers import PrivateResponses
from srgm_dashboard.server.health import HealthForProbes


def middleware() -> list[Middleware]:
    """Ends the process where sign-in is only half set up."""
    try:
        sign_in = settings.sign_in()
    except settings.SettingsError as error:
        sys.exit(f"Sign-in is not fully set up, so the dashboard will not start: {error}.")
    names = hosts.accepted_names(st.get_option("server.address"), sign_in)
    layers = [
        Middleware(HealthForProbes),
        Middleware(hosts.KnownHosts, names, sign_in.origin if sign_in else None),
        Middleware(PrivateResponses),
    ]
    return [*layers, *([_gate(sign_in)] if sign_in else []), Middleware(Downloads)]


def _gate(sign_in: SignIn) -> Middleware:
    # Authlib is slow to import, and most dashboards have no sign-in.
    from srgm_dashboard.server.gate import Gate
    from srgm_dashboard.server.routes import SignInRoutes

    try:
        return Middleware(Gate, sign_in, SignInRoutes(sign_in))
    except CertificateFileError as error:
        sys.exit(f"Sign-in cannot work, so the dashboard will not start: {error}")


@asynccontextmanager
async def announce(_app: st.App) -> AsyncIterator[None]:
    """Say where the dashboard is and who can reach it, and open it where there is a screen."""
    address, sign_in = st.get_option("server.address"), settings.sign_in()
    if warning := hosts.exposure_warning(address, sign_in):
        print(f"\n{warning}\n", file=sys.stderr, flush=True)
    if not sign_in and os.environ.get(paths.SETTINGS_VARIABLE):
        print("Sign-in is off: the settings file holds only [trackers].", flush=True)
    url = (sign_in.origin if sign_in else _own_origin(address)) + settings.base_path()
    print(f"The dashboard is at {url} (Ctrl+C stops it)", flush=True)
    if not st.get_option("server.headless"):
        cli_util.open_browser(url)
    yield


def _own_origin(address: str | None) -> str:
    host = "localhost" if address in (None, "", "127.0.0.1", "0.0.0.0", "::") else str(address)
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    return f"{scheme}://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}"
