"""What stands between a request and the shell, however the server was started."""

import os
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.middleware import Middleware
from streamlit import cli_util

from srgm_dashboard.server import hosts, internals, settings
from srgm_dashboard.server.gate import Gate
from srgm_dashboard.server.headers import PrivateResponses
from srgm_dashboard.server.health import HealthAtRoot


def middleware() -> list[Middleware]:
    """Ends the process where sign-in is only half set up, or cannot be relied on."""
    try:
        sign_in = settings.sign_in()
    except settings.SettingsError as error:
        sys.exit(f"Sign-in is not fully set up, so the dashboard will not start: {error}.")
    names = hosts.accepted_names(st.get_option("server.address"), sign_in)
    if sign_in and (change := internals.change()):
        sys.exit(
            f"Sign-in cannot be relied on with Streamlit {st.__version__}, so the dashboard will "
            f"not start: {change}. Install the version in requirements.txt."
        )
    layers = [
        Middleware(hosts.KnownHosts, names, sign_in.origin if sign_in else None),
        Middleware(PrivateResponses),
        Middleware(HealthAtRoot),
    ]
    return [*layers, Middleware(Gate, sign_in)] if sign_in else layers


@asynccontextmanager
async def announce(_app: st.App) -> AsyncIterator[None]:
    """Say where the dashboard is and who can reach it, and open it where there is a screen."""
    address, sign_in = st.get_option("server.address"), settings.sign_in()
    if warning := hosts.exposure_warning(address, sign_in):
        print(f"\n{warning}\n", file=sys.stderr, flush=True)
    if not sign_in and os.environ.get(settings.FILE_VARIABLE):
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
