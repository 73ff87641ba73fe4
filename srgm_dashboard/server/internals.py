"""All that sign-in takes from Streamlit's private code, and a trial of it before serving.

Each part is looked up when it is used, so a dashboard without sign-in depends on none of them.
"""

import inspect
import json
import logging
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any

import streamlit as st
from starlette.responses import Response

from srgm_dashboard.server.settings import CALLBACK

LOGIN, LOGOUT = "/auth/login", "/auth/logout"
RawHeaders = list[tuple[bytes, bytes]]
_USER, _TOKENS, _PROVIDER = "_streamlit_user", "_streamlit_user_tokens", "default"
_ROUTES = "web.server.starlette.starlette_auth_routes"
_SIGNING = "web.server.starlette.starlette_app_utils"
_PARTS = {
    "get_cookie_secret": ("web.server.server_util", ""),
    "get_cookie_with_chunks": ("auth_util", "get_single_cookie_fn cookie_name"),
    "encode_provider_token": ("auth_util", "provider"),
    "create_signed_value": (_SIGNING, "secret name value"),
    "decode_signed_value": (_SIGNING, "secret name value"),
    "create_auth_routes": (_ROUTES, "base_url"),
    "_create_oauth_client": (_ROUTES, "provider"),
    "_parse_provider_token": (_ROUTES, "provider_token"),
    "_set_auth_cookie": (_ROUTES, "response user_info tokens"),
}
"""Each function's module, and the arguments that it requires."""


def claims(cookies: Mapping[str, str]) -> dict[str, Any]:
    """What the provider said of this visitor; empty unless this server signed the cookie."""
    return _read(cookies, _USER)


def tokens(cookies: Mapping[str, str]) -> dict[str, Any]:
    return _read(cookies, _TOKENS)


async def write_cookies(response: Response, user: dict[str, Any], kept: dict[str, Any]) -> None:
    await _part("_set_auth_cookie")(response, user, kept)


def cookies_set(headers: RawHeaders) -> dict[str, str]:
    values = [header[1].decode("latin-1") for header in headers if sets_sign_in(header)]
    return dict(value.partition(";")[0].split("=", 1) for value in values)


def sets_sign_in(header: tuple[bytes, bytes]) -> bool:
    name, value = header
    return name == b"set-cookie" and value.startswith(_USER.encode()) and b"Max-Age=0" not in value


def provider_token() -> str:
    return _part("encode_provider_token")(_PROVIDER)


async def user_info(access_token: str) -> dict[str, Any] | None:
    """None where the provider has no UserInfo endpoint."""
    client, _ = _part("_create_oauth_client")(_PROVIDER)
    if "userinfo_endpoint" not in await client.load_server_metadata():
        return None
    return dict(await client.userinfo(token={"access_token": access_token, "token_type": "Bearer"}))


def change() -> str | None:
    """How this Streamlit differs from what sign-in relies on; None if it does not."""
    # Streamlit would report the trial's cookies as if someone had signed in.
    logger = logging.getLogger("streamlit.auth_util")
    logger.disabled = True
    try:
        return _changed_signature() or _changed_behaviour()
    except Exception as error:  # noqa: BLE001 - whatever went wrong, the trial has failed
        return f"its sign-in code failed a trial ({type(error).__name__}: {error})"
    finally:
        logger.disabled = False


def _changed_signature() -> str | None:
    for name, (_, expected) in _PARTS.items():
        parameters = inspect.signature(_part(name)).parameters.values()
        if [item.name for item in parameters if item.default is item.empty] != expected.split():
            return f"{name} takes other arguments"
    return None


def _changed_behaviour() -> str | None:
    if _part("get_cookie_secret")() != st.secrets["auth"]["cookie_secret"]:
        return "cookies are not signed with cookie_secret"
    if {route.path for route in _part("create_auth_routes")("")} != {LOGIN, LOGOUT, CALLBACK}:
        return "its sign-in routes have changed"
    if _part("_parse_provider_token")(provider_token()) != _PROVIDER:
        return "it does not accept the link that starts a sign-in"
    # The second is too long for one cookie, even when compressed.
    for user in ({"sub": "trial"}, {"sub": [str(number**7) for number in range(600)]}):
        cookies = _written(user, {"id_token": "trial"})
        if claims(cookies) != user or tokens(cookies) != {"id_token": "trial"}:
            return "its sign-in cookie cannot be read back"
    text = json.dumps({"sub": "trial"})
    foreign = _part("create_signed_value")("another server's secret", _USER, text).decode()
    if claims({_USER: foreign}) or claims({_USER: text}):
        return "it accepts a cookie that this server did not sign"
    return None


def _written(user: dict[str, Any], kept: dict[str, Any]) -> dict[str, str]:
    """Writing never waits, so it needs no event loop, whether or not one is running."""
    response = Response()
    for _ in write_cookies(response, user, kept).__await__():
        raise RuntimeError("writing a cookie now waits for something")
    return cookies_set(response.raw_headers)


def _read(cookies: Mapping[str, str], name: str) -> dict[str, Any]:
    def signed(piece: str) -> bytes | None:
        value = cookies.get(piece, "").encode("ascii", "replace")
        return _part("decode_signed_value")(_part("get_cookie_secret")(), piece, value)

    try:
        return json.loads(_part("get_cookie_with_chunks")(signed, name) or "{}")
    except ValueError:
        # Pieces of two sign-ins.
        return {}


def _part(name: str) -> Callable[..., Any]:
    return getattr(import_module(f"streamlit.{_PARTS[name][0]}"), name)
