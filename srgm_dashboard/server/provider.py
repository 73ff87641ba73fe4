"""The exchanges with the OpenID Connect provider, by way of Authlib."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import httpx
from authlib.integrations.starlette_client import OAuth
from starlette.requests import Request
from starlette.responses import Response

from srgm_dashboard import network
from srgm_dashboard.server.access import MEMBERSHIPS, Claims, SignIn
from srgm_dashboard.server.settings import Registration

_DEFAULTS = {"scope": "openid email profile", "prompt": "select_account"}
_ENDPOINTS = ("token_endpoint", "jwks_uri", "userinfo_endpoint")


class ProviderError(Exception):
    """The provider did not complete a step. The message is for the log."""


class Provider:
    def __init__(self, registration: Registration, sign_in: SignIn) -> None:
        self._registration, self._sign_in = registration, sign_in
        self._trusted = network.trusted_certificates(registration.server_metadata_url)

    async def start(self, request: Request) -> Response:
        """The way to the provider's form. The request's session keeps the state and the nonce."""
        client = await self._client()
        with _step("sign-in form"):
            return await client.authorize_redirect(request, self._registration.redirect_uri)

    async def finish(self, request: Request) -> tuple[Claims, str]:
        """Who has signed in, and their ID token, which Authlib has checked."""
        client = await self._client()
        with _step("token endpoint"):
            tokens = await client.authorize_access_token(request)
            claims, id_token = dict(tokens["userinfo"]), tokens["id_token"]
        if self._lacks_something(claims) and "userinfo_endpoint" in client.server_metadata:
            with _step("UserInfo endpoint"):
                user_info = await client.userinfo(token=tokens)
            claims = merged(claims, user_info)
        return claims, id_token

    async def sign_out_url(self, id_token: str) -> str | None:
        """None where the provider has no page for that."""
        endpoint = (await self._client()).server_metadata.get("end_session_endpoint")
        if not endpoint:
            return None
        query = {
            "client_id": self._registration.client_id,
            "post_logout_redirect_uri": self._registration.redirect_uri,
            **({"id_token_hint": id_token} if id_token else {}),
        }
        return str(httpx.URL(endpoint).copy_merge_params(query))

    async def _client(self) -> Any:
        """A new one for each step, so that the provider's settings and keys are never stale."""
        own = self._registration
        way = {"verify": self._trusted, "mounts": network.without_proxy([own.server_metadata_url])}
        client = OAuth().register(
            "provider",
            client_id=own.client_id,
            client_secret=own.client_secret,
            server_metadata_url=own.server_metadata_url,
            client_kwargs=_DEFAULTS | way | dict(own.client_kwargs),
        )
        with _step("server_metadata_url"):
            metadata = await client.load_server_metadata()
            endpoints = [metadata[name] for name in _ENDPOINTS if metadata.get(name)]
            client.client_kwargs["mounts"] |= network.without_proxy(endpoints)
        if "S256" in (metadata.get("code_challenge_methods_supported") or ()):
            client.client_kwargs["code_challenge_method"] = "S256"
        return client

    def _lacks_something(self, claims: Claims) -> bool:
        """Okta keeps these out of the ID token. Entra's UserInfo endpoint has none of them."""
        wanted = [kind for kind in MEMBERSHIPS if self._sign_in.listed(kind)]
        if self._sign_in.listed("emails") or self._sign_in.listed("domains"):
            wanted += ["email", "email_verified"]
        is_entra = self._sign_in.tenant or "tid" in claims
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


@contextmanager
def _step(name: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if why := network.untrusted(error):
            raise ProviderError(
                f"The provider's certificate is not trusted ({why}). {network.TRUST_ADVICE}"
            ) from error
        # The error's own text may quote the request, and so a token.
        status = getattr(getattr(error, "response", None), "status_code", None)
        cause = status or getattr(error, "error", None) or type(error).__name__
        raise ProviderError(f"The provider's {name} failed ({cause}).") from error
