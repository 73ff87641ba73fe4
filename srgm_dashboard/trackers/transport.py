"""An HTTP session with a tracker, and why the way there may be blocked."""

import ssl
from collections.abc import Mapping

import httpx

from srgm_dashboard import network
from srgm_dashboard.trackers.errors import TrackerError

CONNECT_SECONDS, SILENT_SECONDS = 10.0, 45.0


def session(url: str, headers: Mapping[str, str]) -> httpx.Client:
    """It finds the proxy itself, in HTTPS_PROXY and the like or in the system's settings."""
    timeout = httpx.Timeout(SILENT_SECONDS, connect=CONNECT_SECONDS)
    try:
        trusted, direct = network.trusted_certificates(url), network.without_proxy([url])
        return httpx.Client(headers=headers, verify=trusted, mounts=direct, timeout=timeout)
    except network.CertificateFileError as error:
        raise TrackerError(str(error)) from None
    except (ImportError, ValueError, httpx.InvalidURL):
        # The library's text may quote the proxy's password.
        raise TrackerError(
            "The proxy in HTTPS_PROXY, HTTP_PROXY or ALL_PROXY, or the list in NO_PROXY, is not "
            "usable. Give a proxy as http://proxy.example.com:8080."
        ) from None


def explained(error: httpx.RequestError, url: str) -> TrackerError:
    if why := network.untrusted(error):
        return TrackerError(
            f"The certificate of {url} is not trusted ({why}). {network.TRUST_ADVICE}"
        )
    if isinstance(error, httpx.ProxyError):
        return proxy_refusal(url)
    if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout):
        if any(type(cause) is ssl.SSLError for cause in network.causes(error)):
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
