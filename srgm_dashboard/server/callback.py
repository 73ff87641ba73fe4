"""The last step of signing in: completes what Streamlit is about to put in its cookie."""

from typing import Any

from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from srgm_dashboard.server import internals
from srgm_dashboard.server.access import MEMBERSHIPS, Claims, SignIn, memberships

# Cookies travel in one header, which nginx and the WebSocket server each limit to 8 kB.
_LONGEST_MEMBERSHIPS, _LONGEST_TOKEN = 1000, 2500


class ProviderError(Exception):
    """The provider did not complete a sign-in. The message is for the log."""


class Callback:
    def __init__(self, app: ASGIApp, sign_in: SignIn) -> None:
        self.app, self.sign_in = app, sign_in

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_completed(message: Message) -> None:
            if message["type"] == "http.response.start":
                message = {**message, "headers": await self._completed(message["headers"])}
            await send(message)

        await self.app(scope, receive, send_completed)

    async def _completed(self, headers: internals.RawHeaders) -> internals.RawHeaders:
        cookies = internals.cookies_set(headers)
        claims, tokens = internals.claims(cookies), internals.tokens(cookies)
        if not claims:
            return headers
        if self._lacks_something(claims) and (user_info := await _user_info(tokens)) is not None:
            claims = merged(claims, user_info)
        for kind in MEMBERSHIPS:
            if len(str(claims.get(kind))) > _LONGEST_MEMBERSHIPS:
                claims[kind] = sorted(memberships(claims, kind) & self.sign_in.listed(kind))
        # Streamlit compares this with the browser's Origin header, letter for letter.
        claims["origin"] = self.sign_in.origin
        # Signing out at the provider uses the ID token; nothing needs the access token again.
        hint = tokens.get("id_token", "")
        kept = {"id_token": hint} if 0 < len(hint) <= _LONGEST_TOKEN else {}
        ours = Response()
        await internals.write_cookies(ours, claims, kept)
        others = [header for header in headers if not internals.sets_sign_in(header)]
        return others + [header for header in ours.raw_headers if header[0] == b"set-cookie"]

    def _lacks_something(self, claims: Claims) -> bool:
        """Okta keeps these out of the ID token. Entra's UserInfo endpoint has none of them."""
        wanted = [kind for kind in MEMBERSHIPS if self.sign_in.listed(kind)]
        if self.sign_in.listed("emails") or self.sign_in.listed("domains"):
            wanted += ["email", "email_verified"]
        is_entra = self.sign_in.tenant or "tid" in claims
        return not is_entra and any(name not in claims for name in wanted)


def merged(claims: Claims, user_info: Claims) -> dict[str, Any]:
    """The ID token's claims, with what it lacks from the UserInfo endpoint."""
    if not claims.get("sub") or user_info.get("sub") != claims["sub"]:
        raise ProviderError("The provider's UserInfo endpoint described another person.")
    result = {kind: user_info[kind] for kind in MEMBERSHIPS if kind in user_info} | dict(claims)
    address = ("email", "email_verified")
    # A flag vouches only for the address that it came with.
    if all(name in user_info for name in address) and not all(name in claims for name in address):
        result |= {name: user_info[name] for name in address}
    return result


async def _user_info(tokens: Claims) -> Claims | None:
    try:
        return await internals.user_info(tokens["access_token"])
    except Exception as error:
        # The error's own text may quote the request, and so the token.
        cause = getattr(getattr(error, "response", None), "status_code", type(error).__name__)
        raise ProviderError(f"The provider's UserInfo endpoint failed ({cause}).") from error
