"""A tracker's address, and the token that was given for it."""

import re
from dataclasses import dataclass, field
from urllib.parse import unquote

import httpx

from srgm_dashboard.network import is_local
from srgm_dashboard.trackers.errors import SignInError, TrackerError


@dataclass(frozen=True)
class Connection:
    kind: str
    url: str
    """In one spelling, so that equal addresses compare equal."""
    token: str = field(default="", repr=False)
    """Empty reads what the tracker shows to anyone."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "url", address(self.url))
        object.__setattr__(self, "token", self.token.strip())
        # The HTTP library would refuse such a header with an error that quotes it.
        if not re.fullmatch(r"[!-~]*", self.token):
            raise SignInError(
                "The token holds a space, a line break or a letter that no token has. "
                "Copy it again."
            )

    def covers(self, url: httpx.URL) -> bool:
        """Whether the token may go there: one host can serve many organisations, by path."""
        own = httpx.URL(self.url)
        if (url.scheme, url.host, url.port) != (own.scheme, own.host, own.port) or url.userinfo:
            return False
        return not _climbs(url) and f"{url.path}/".startswith(f"{own.path.rstrip('/')}/")

    @property
    def warning(self) -> str | None:
        url = httpx.URL(self.url)
        if not self.token or url.scheme == "https" or is_local(url.host):
            return None
        return "The address starts with http://, so the token travels unencrypted."


def address(text: str) -> str:
    """Its errors do not repeat the text, which may hold a password."""
    text = text.strip()
    try:
        url = httpx.URL(text if "://" in text else f"https://{text}")
        usable = url.scheme in ("http", "https") and 0 < (url.port or 1) < 65536
        usable = usable and bool(re.fullmatch(r"[\w.:-]+", url.host)) and not _climbs(url)
    except (httpx.InvalidURL, ValueError):
        usable = False
    if not usable:
        raise TrackerError("The address is not usable. Give it as https://tracker.example.com.")
    if url.userinfo or "?" in text or "#" in text:
        raise TrackerError(
            "The address may hold no name, password, ? or #. Give the tracker's own address, "
            "and the token and the query apart from it."
        )
    # Parsed again, since a scheme's own port is dropped only after a scheme in lower case.
    return str(httpx.URL(str(url))).rstrip("/")


def _climbs(url: httpx.URL) -> bool:
    return ".." in re.split(r"[/\\;]", unquote(url.path))
