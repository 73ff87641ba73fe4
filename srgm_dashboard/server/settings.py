"""The settings file. Sign-in is complete, or absent, or a reason not to serve."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import streamlit as st
from streamlit import config
from streamlit.errors import StreamlitSecretNotFoundError

from srgm_dashboard.paths import SETTINGS_VARIABLE
from srgm_dashboard.server.access import DEFAULT_HOURS, MEMBERSHIPS, People, SignIn, folded

CALLBACK = "/oauth2callback"
_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_SHORTEST_SECRET = 32
LONGEST_HOURS = 30 * 24
_DOMAIN = r"[\w-]+(\.[\w-]+)*"
_ENTRIES = {
    "emails": (rf"[^@\s*,;<>]+@{_DOMAIN}", "an address, such as name@example.com"),
    "domains": (_DOMAIN, "a domain, such as example.com"),
    "groups": (r"\S(.*\S)?", "a group's name or ID"),
    "roles": (r"\S(.*\S)?", "a role's name"),
}


class SettingsError(Exception):
    """Sign-in is meant to be on, but cannot work as it is set up."""


@dataclass(frozen=True)
class Registration:
    """The [auth] section: the dashboard as its provider knows it."""

    redirect_uri: str
    cookie_secret: str = field(repr=False)
    client_id: str
    client_secret: str = field(repr=False)
    server_metadata_url: str
    client_kwargs: Mapping[str, Any]


@cache
def sign_in() -> SignIn | None:
    """Read once, so that a file which is later removed or damaged cannot open a running server."""
    secrets = _read()
    expected = os.environ.get(SETTINGS_VARIABLE) and set(secrets) != {"trackers"}
    return parse(secrets) if expected or _mentions_sign_in(secrets) else None


@cache
def registration() -> Registration:
    """Only with sign-in on, which has checked it."""
    auth = _section(_read(), "auth")
    given = {key: auth[key] for key in _AUTH_KEYS} | {
        "redirect_uri": _address(auth["redirect_uri"])
    }
    return Registration(**given, client_kwargs=auth.get("client_kwargs", {}))


@cache
def trackers() -> Mapping[str, Any]:
    """The [trackers] section as it is written; empty where there is none."""
    secrets = _read()
    return _section(secrets, "trackers") if "trackers" in secrets else {}


def parse(secrets: Mapping[str, Any]) -> SignIn:
    auth, access = _section(secrets, "auth"), _section(secrets, "access")
    if missing := [key for key in _AUTH_KEYS if not _is_text(auth.get(key))]:
        raise SettingsError(f"[auth] lacks {', '.join(missing)}")
    if len(auth["cookie_secret"]) < _SHORTEST_SECRET:
        raise SettingsError(f"cookie_secret needs at least {_SHORTEST_SECRET} random characters")
    if not isinstance(auth.get("client_kwargs", {}), Mapping):
        raise SettingsError('client_kwargs in [auth] must look like { scope = "openid email" }')
    origin = _origin(auth["redirect_uri"])
    # Ignored, a misplaced list of viewers would leave them free to edit.
    if {"viewer", "viewers"} & {name.lower() for name in (*secrets, *auth)}:
        raise SettingsError("viewers belong under the heading [access.viewers]")
    editors = _people(access, "access", "viewers", "tenant", "sign_in_hours")
    viewers = _people(access.get("viewers", {}), "access.viewers")
    if editors == viewers == People():
        raise SettingsError("[access] lists no emails and no domains, groups or roles")
    for key in _ENTRIES:
        if twice := sorted(getattr(editors, key) & getattr(viewers, key)):
            raise SettingsError(f"{twice[0]} is in both [access] and [access.viewers]")
    result = SignIn(origin, editors, viewers, _tenant(access), _hours(access))
    entra = "//login.microsoftonline." in auth["server_metadata_url"].lower()
    if entra and not result.tenant and any(map(result.listed, MEMBERSHIPS)):
        raise SettingsError("with Microsoft Entra ID, groups and roles need a tenant in [access]")
    return result


def base_path() -> str:
    """Such as "/srgm" for a dashboard that is served below the root, else empty."""
    return f"/{config.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def _read() -> dict[str, Any]:
    if named := os.environ.get(SETTINGS_VARIABLE):
        if not os.path.isfile(named):
            raise SettingsError(f"there is no file {named}")
        config.set_option("secrets.files", [named])
    try:
        return st.secrets.to_dict()
    except StreamlitSecretNotFoundError as error:
        if error.error_id != "no-secrets-found":
            raise SettingsError(str(error)) from error
        return {}
    except (OSError, UnicodeError) as error:
        raise SettingsError(f"the settings cannot be read: {error}") from error


def _mentions_sign_in(secrets: Mapping[str, Any]) -> bool:
    """Also where a heading is misspelt or missing."""
    tables = [secrets, *(value for value in secrets.values() if isinstance(value, Mapping))]
    telling = {"redirect_uri", "server_metadata_url"}
    return bool({"auth", "access"} & set(secrets)) or any(telling & set(keys) for keys in tables)


def _section(secrets: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    if not isinstance(section := secrets.get(name), Mapping):
        raise SettingsError(f"the [{name}] section is missing")
    return section


def _address(redirect_uri: str) -> str:
    return redirect_uri.replace("{port}", str(config.get_option("server.port")))


def _origin(redirect_uri: str) -> str:
    """As a browser writes it: in lower case, and without the scheme's own port."""
    callback = base_path() + CALLBACK
    address = _address(redirect_uri)
    authority = r"([\w.-]+|\[[\da-fA-F:.]+\])(:\d{1,5})?"
    if not re.fullmatch(rf"(?i:https?)://{authority}{re.escape(callback)}", address):
        raise SettingsError(f"redirect_uri must look like https://srgm.example.com{callback}")
    scheme, _, host = address.removesuffix(callback).lower().partition("://")
    return f"{scheme}://{host.removesuffix(':443' if scheme == 'https' else ':80')}"


def _people(section: object, name: str, *other_keys: str) -> People:
    if not isinstance(section, Mapping):
        raise SettingsError(f"[{name}] must be a section, with lists such as emails in it")
    known = [*_ENTRIES, *other_keys]
    if unknown := sorted(set(section) - set(known)):
        raise SettingsError(f"[{name}] takes {', '.join(known)}, but not {', '.join(unknown)}")
    return People(**{key: _entries(section, name, key) for key in _ENTRIES})


def _entries(section: Mapping[str, Any], name: str, key: str) -> frozenset[str]:
    pattern, kind = _ENTRIES[key]
    entries = section.get(key, [])
    if not isinstance(entries, list):
        raise SettingsError(f"{key} in [{name}] must be a list, in square brackets")
    for entry in entries:
        if not isinstance(entry, str) or not re.fullmatch(pattern, entry):
            raise SettingsError(f'"{entry}" in {key} is not {kind}')
    return frozenset(entries if key in MEMBERSHIPS else map(folded, entries))


def _tenant(access: Mapping[str, Any]) -> str | None:
    if "tenant" not in access:
        return None
    tenant = folded(str(access["tenant"]))
    if not re.fullmatch(r"[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}", tenant):
        raise SettingsError("tenant in [access] must be the Directory (tenant) ID, not a name")
    return tenant


def _hours(access: Mapping[str, Any]) -> float:
    hours = access.get("sign_in_hours", DEFAULT_HOURS)
    if type(hours) not in (int, float) or not 0 < hours <= LONGEST_HOURS:
        raise SettingsError(f"sign_in_hours must be a number above 0, up to {LONGEST_HOURS}")
    return float(hours)


def _is_text(value: object) -> bool:
    return isinstance(value, str) and bool(value.strip())
