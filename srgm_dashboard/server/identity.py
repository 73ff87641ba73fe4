"""The signed cookie that says who has signed in."""

import hashlib
from collections.abc import Mapping
from typing import Any

from itsdangerous import BadData, URLSafeSerializer
from starlette.responses import Response

from srgm_dashboard.server import settings
from srgm_dashboard.server.access import MEMBERSHIPS, Claims, SignIn, memberships

COOKIE, _TOKEN_COOKIE = "srgm_user", "srgm_id_token"
LOGOUT = "/auth/logout"
_JUDGED = ("sub", "name", "email", "email_verified", "xms_edov", "hd", "tid", "iss", "iat")
# A browser drops a cookie of over 4 kB, and nginx refuses an answer whose headers pass that.
_LONGEST_MEMBERSHIPS, _LONGEST_COOKIES = 1000, 3000


def claims(cookies: Mapping[str, str], sign_in: SignIn) -> Claims:
    """What the provider said of this visitor; empty unless this server signed the cookie."""
    try:
        return _signer(sign_in).loads(cookies.get(COOKIE, ""))
    except BadData:
        return {}


def id_token(cookies: Mapping[str, str]) -> str:
    """It tells the provider whom to sign out. Nothing here trusts it."""
    return cookies.get(_TOKEN_COOKIE, "")


def remember(response: Response, said: Claims, token: str, sign_in: SignIn) -> None:
    kept = {name: said[name] for name in (*_JUDGED, *MEMBERSHIPS, "_claim_names") if name in said}
    for kind in MEMBERSHIPS:
        if len(str(kept.get(kind))) > _LONGEST_MEMBERSHIPS:
            kept[kind] = sorted(memberships(said, kind) & sign_in.listed(kind))
    signed = _signer(sign_in).dumps(kept)
    # It outlasts the sign-in, so that the visitor can be told that this has ended.
    lasting: dict[str, Any] = {"max_age": settings.LONGEST_HOURS * 3600, **_flags(sign_in)}
    response.set_cookie(COOKIE, signed, path=settings.base_path() or "/", **lasting)
    hint = token if len(token) + len(signed) <= _LONGEST_COOKIES else ""
    response.set_cookie(_TOKEN_COOKIE, hint, path=settings.base_path() + LOGOUT, **lasting)


def forget(response: Response, sign_in: SignIn) -> None:
    response.delete_cookie(COOKIE, path=settings.base_path() or "/", **_flags(sign_in))
    response.delete_cookie(_TOKEN_COOKIE, path=settings.base_path() + LOGOUT, **_flags(sign_in))


def _flags(sign_in: SignIn) -> dict[str, Any]:
    return {"httponly": True, "samesite": "lax", "secure": sign_in.origin.startswith("https:")}


def _signer(sign_in: SignIn) -> URLSafeSerializer:
    """Salted with the address, so that a server with the same secret accepts no other's cookie."""
    return URLSafeSerializer(
        settings.registration().cookie_secret,
        salt=f"{COOKIE} {sign_in.origin}{settings.base_path()}",
        signer_kwargs={"digest_method": hashlib.sha256},
    )
