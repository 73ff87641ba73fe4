"""Which hosts are local, which certificates are trusted and which proxy is used."""

import ipaddress
import os
import ssl
import urllib.request
from collections.abc import Iterable, Iterator
from contextlib import suppress

import httpx
import truststore

CERTIFICATE_VARIABLES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE")
TRUST_ADVICE = (
    "Add your company's certificate to the system's store, or name its file in "
    f"{CERTIFICATE_VARIABLES[0]}."
)


class CertificateFileError(Exception):
    """A variable names a file of certificates that cannot be used."""


def trusted_certificates(url: str) -> ssl.SSLContext:
    """The system's, and those that a variable names. A variable never takes any away."""
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    if not url.lower().startswith("https:"):
        return context
    for variable in CERTIFICATE_VARIABLES:
        if path := os.environ.get(variable):
            try:
                context.load_verify_locations(path)
            except OSError:
                raise CertificateFileError(
                    f"{variable} names {path}, which is no readable file of certificates. "
                    "Name a PEM file, or unset it."
                ) from None
            # OpenSSL reads SSL_CERT_FILE in place of the system's own file.
            with suppress(OSError):
                context.load_verify_locations(ssl.get_default_verify_paths().openssl_cafile)
    return context


def is_local(host: str | None) -> bool:
    try:
        return ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return host == "localhost"


def without_proxy(urls: Iterable[str]) -> dict[str, None]:
    """httpx's mounts for those hosts that are reached directly.

    httpx takes the proxy from the settings of Windows and macOS, but not their exceptions.
    """
    hosts = {httpx.URL(url).host for url in urls}
    exempt = filter(urllib.request.proxy_bypass, filter(None, hosts))
    return {f"all://[{host}]" if ":" in host else f"all://{host}": None for host in exempt}


def untrusted(error: BaseException) -> str | None:
    """Why a certificate was refused, if that is what `error` comes from."""
    for cause in causes(error):
        if isinstance(cause, ssl.SSLCertVerificationError):
            return str(getattr(cause, "verify_message", "no reason given")).rstrip(".")
    return None


def causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__
