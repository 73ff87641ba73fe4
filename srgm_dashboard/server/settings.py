"""The sign-in settings: complete, or absent, or a reason not to serve."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from streamlit import config
from streamlit.errors import StreamlitSecretNotFoundError

FILE_VARIABLE = "SRGM_SIGN_IN"
CALLBACK = "/oauth2callback"
_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_SHORTEST_SECRET = 32
_DOMAIN = r"[\w-]+(\.[\w-]+)*"
_ENTRIES = {
    "emails": (rf"[^@\s*,;<>]+@{_DOMAIN}", "an address, such as name@example.com"),
    "domains": (_DOMAIN, "a domain, such as example.com"),
}


class SettingsError(Exception):
    """Sign-in is meant to be on, but cannot work as it is set up."""


@dataclass(frozen=True)
class SignIn:
    origin: str
    """The scheme, host and port under which people reach the dashboard."""
    emails: frozenset[str]
    domains: frozenset[str]

    def refusal(self, claims: Mapping[str, Any]) -> str | None:
        """Why the person whom the provider describes may not enter; None if they may."""
        email = claims.get("email")
        if not isinstance(email, str) or "@" not in email:
            return "Your sign-in provider gave no e-mail address."
        # Some providers send the flag as text.
        if str(claims.get("email_verified")).lower() != "true":
            return f"Your sign-in provider has not verified the address {email}."
        address = _folded(email)
        if address not in self.emails and address.partition("@")[2] not in self.domains:
            return f"{email} is not on this dashboard's list. Ask whoever runs it to add you."
        return None


@cache
def sign_in() -> SignIn | None:
    """Read once, so that a file which is later removed or damaged cannot open a running server."""
    if named := os.environ.get(FILE_VARIABLE):
        if not os.path.isfile(named):
            raise SettingsError(f"there is no file {named}")
        config.set_option("secrets.files", [named])
    try:
        secrets = st.secrets.to_dict()
    except StreamlitSecretNotFoundError as error:
        if error.error_id != "no-secrets-found":
            raise SettingsError(str(error)) from error
        secrets = {}
    except (OSError, UnicodeError) as error:
        raise SettingsError(f"the settings cannot be read: {error}") from error
    return parse(secrets) if named or _mentions_sign_in(secrets) else None


def parse(secrets: Mapping[str, Any]) -> SignIn:
    auth, access = _section(secrets, "auth"), _section(secrets, "access")
    if missing := [key for key in _AUTH_KEYS if not _is_text(auth.get(key))]:
        raise SettingsError(f"[auth] lacks {', '.join(missing)}")
    if len(auth["cookie_secret"]) < _SHORTEST_SECRET:
        raise SettingsError(f"cookie_secret needs at least {_SHORTEST_SECRET} random characters")
    callback = base_path() + CALLBACK
    address = auth["redirect_uri"].replace("{port}", str(config.get_option("server.port")))
    if not re.fullmatch(rf"https?://[\w.:\[\]-]+{re.escape(callback)}", address):
        raise SettingsError(f"redirect_uri must look like https://srgm.example.com{callback}")
    if unknown := sorted(set(access) - set(_ENTRIES)):
        raise SettingsError(f"[access] takes emails and domains, but not {', '.join(unknown)}")
    emails, domains = _entries(access, "emails"), _entries(access, "domains")
    if not emails and not domains:
        raise SettingsError("[access] lists no emails and no domains")
    parts = urlsplit(address)
    return SignIn(f"{parts.scheme}://{parts.netloc}", emails, domains)


def base_path() -> str:
    """Such as "/srgm" for a dashboard that is served below the root, else empty."""
    return f"/{config.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def _mentions_sign_in(secrets: Mapping[str, Any]) -> bool:
    """Also where a heading is misspelt or missing."""
    tables = [secrets, *(value for value in secrets.values() if isinstance(value, Mapping))]
    telling = {"redirect_uri", "server_metadata_url"}
    return bool({"auth", "access"} & set(secrets)) or any(telling & set(keys) for keys in tables)


def _section(secrets: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    if not isinstance(section := secrets.get(name), Mapping):
        raise SettingsError(f"the [{name}] section is missing")
    return section


def _entries(access: Mapping[str, Any], key: str) -> frozenset[str]:
    pattern, kind = _ENTRIES[key]
    entries = access.get(key, [])
    if not isinstance(entries, list):
        raise SettingsError(f"{key} in [access] must be a list, in square brackets")
    for entry in entries:
        if not isinstance(entry, str) or not re.fullmatch(pattern, entry):
            raise SettingsError(f'"{entry}" in {key} is not {kind}')
    return frozenset(map(_folded, entries))


def _is_text(value: object) -> bool:
    return isinstance(value, str) and bool(value.strip())


def _folded(text: str) -> str:
    """Only ASCII is folded: the Kelvin sign's lower case would pass for another person's k."""
    return re.sub("[A-Z]", lambda letter: letter[0].lower(), text)
