"""The way to a tracker: company proxies and certificates, and why it may be blocked."""

import os
import ssl
from collections.abc import Iterator, Mapping

import httpx
import truststore

from srgm_dashboard.trackers.errors import TrackerError

CERTIFICATE_VARIABLES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE")
CONNECT_SECONDS, SILENT_SECONDS = 10.0, 45.0


def session(url: str, headers: Mapping[str, str]) -> httpx.Client:
    """It finds the proxy itself, in HTTPS_PROXY and the like or in the system's settings."""
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    if url.startswith("https:"):
        _add_named_certificates(context)
    timeout = httpx.Timeout(SILENT_SECONDS, connect=CONNECT_SECONDS)
    try:
        return httpx.Client(headers=headers, verify=context, timeout=timeout)
    except (ImportError, ValueError, httpx.InvalidURL):
        # The library's text may quote the proxy's password.
        raise TrackerError(
            "The proxy in HTTPS_PROXY, HTTP_PROXY or ALL_PROXY, or the list in NO_PROXY, is not "
            "usable. Give a proxy as http://proxy.example.com:8080."
        ) from None


def explained(error: httpx.RequestError, url: str) -> TrackerError:
    causes = list(_causes(error))
    if unverified := [c for c in causes if isinstance(c, ssl.SSLCertVerificationError)]:
        why = str(getattr(unverified[0], "verify_message", "no reason given")).rstrip(".")
        return TrackerError(
            f"The certificate of {url} is not trusted ({why}). Add your company's certificate to "
            f"the system's store, or name its file in {CERTIFICATE_VARIABLES[0]}."
        )
    if isinstance(error, httpx.ProxyError):
        return proxy_refusal(url)
    if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout):
        if any(type(cause) is ssl.SSLError for cause in causes):
            return TrackerError(
                f"{url} made no encrypted connection. Check the port, and whether the address "
                "starts with https:// or http://."
            )
        return TrackerError(
            f"{url} cannot be reached. Check the address and the network or VPN. "
            "Behind a proxy, set HTTPS_PROXY."
        )
    if isinstance(error, httpx.TimeoutException):
        return TrackerError(f"{url} did not answer in time. Try again later, or narrow the query.")
    return TrackerError(f"The answer from {url} broke off. Check the network, and try again.")


def proxy_refusal(url: str) -> TrackerError:
    return TrackerError(
        f"The proxy refused the way to {url}. Check the name and password in HTTPS_PROXY or "
        "HTTP_PROXY, or list the tracker in NO_PROXY."
    )


def _add_named_certificates(context: ssl.SSLContext) -> None:
    for variable in CERTIFICATE_VARIABLES:
        if path := os.environ.get(variable):
            try:
                context.load_verify_locations(path)
            except OSError:
                raise TrackerError(
                    f"{variable} names {path}, which is no readable file of certificates. "
                    "Name a PEM file, or unset it."
                ) from None


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__
