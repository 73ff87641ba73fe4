"""Requests to one tracker. They go to its address alone, and wait and retry within bounds."""

from __future__ import annotations

import base64
import math
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from time import sleep
from typing import Any, NamedTuple

import httpx

from srgm_dashboard import __version__
from srgm_dashboard.trackers import rate_limits, transport
from srgm_dashboard.trackers.connection import Connection
from srgm_dashboard.trackers.errors import SignInError, TrackerError
from srgm_dashboard.trackers.rows import Page, text

MOST_TRIES, MOST_REDIRECTS = 5, 5
LONGEST_WAIT, ALL_WAITS, ANSWER_SECONDS = 90.0, 600.0, 120.0
LARGEST_ANSWER = 64 * 1024**2
_TEMPORARY = (500, 502, 503, 504)
_LONGEST_QUOTE = 300


@dataclass(frozen=True)
class Tracker:
    """A kind of tracker. Each has a module that declares one."""

    title: str
    headers: Callable[[str], Mapping[str, str]]
    """For every request, from the token, which may be empty."""
    read: Callable[[Client, str, bool], Iterator[Page]]
    """Checks the query, then the sign-in, then yields every page; with titles, if asked."""
    example_url: str
    """Only ever shown. No address is called unless the user gave it."""
    example_query: str
    query_help: str
    token_help: str
    """Completes "Give ..."."""
    hides_issues: bool = True
    """Whether a caller without a token may get a part of the issues, and no error."""


def basic_auth(credentials: str) -> str:
    return f"Basic {base64.b64encode(credentials.encode()).decode()}"


class Answer(NamedTuple):
    body: Any
    headers: httpx.Headers
    next_link: str | None


class Client:
    def __init__(
        self, connection: Connection, tracker: Tracker, on_wait: Callable[[float], None]
    ) -> None:
        self.connection, self.tracker, self._on_wait = connection, tracker, on_wait
        self._waited = self._owed = 0.0
        self._reached = False
        headers = {"Accept": "application/json", "User-Agent": f"srgm/{__version__}"}
        headers.update(tracker.headers(connection.token))
        self._http = transport.session(connection.url, headers)

    def close(self) -> None:
        self._http.close()

    def get(self, path: str, parameters: Mapping[str, Any] | None = None) -> Answer:
        return self._ask(httpx.URL(self.connection.url + path, params=parameters or {}))

    def search(self, path: str, parameters: Mapping[str, Any], body: Mapping[str, Any]) -> Answer:
        """A POST that only reads, so it is safe to repeat."""
        return self._ask(httpx.URL(self.connection.url + path, params=parameters), body)

    def follow(self, link: str) -> Answer:
        base = httpx.URL(self.connection.url)
        return self._ask(self._covered_url(base, link, "puts its next page at"))

    def refused_sign_in(self, how: str = "", status: int | None = None) -> SignInError:
        what = "did not accept the token" if self.connection.token else "needs a token"
        return SignInError(
            f"{self.tracker.title} {what}{how}. Give {self.tracker.token_help}, "
            "and check that it has not expired.",
            status,
        )

    def _ask(self, url: httpx.URL, body: Mapping[str, Any] | None = None) -> Answer:
        for _ in range(MOST_REDIRECTS + 1):
            response = self._with_retries(url, body)
            if not response.has_redirect_location:
                return self._answer(response)
            url = self._covered_url(url, response.headers["location"], "redirects to")
        raise TrackerError(
            f"{self.connection.url} keeps redirecting, perhaps to a sign-in page. "
            "Check the address and the token."
        )

    def _covered_url(self, base: httpx.URL, link: str, leads: str) -> httpx.URL:
        """Where a link leads, if the token may go there."""
        try:
            url = base.join(link)
        except (httpx.InvalidURL, ValueError):
            url = httpx.URL()
        if self.connection.covers(url):
            return url
        place = self.quote(f"{url.scheme}://{url.netloc.decode()}{url.path}" if url.host else "")
        raise TrackerError(
            f"{self.connection.url} {leads} {place or 'something'}, which is another address and "
            "was not called. If the tracker is there, give that address. If that is a sign-in "
            "page, check the token."
        )

    def _with_retries(self, url: httpx.URL, body: Mapping[str, Any] | None) -> httpx.Response:
        for tries in count(1):
            self._wait()
            backoff = 2.0 ** (tries - 1)
            try:
                response = self._send(url, body)
            except httpx.RequestError as error:
                # A wrong address stays wrong, and each time-out has been a long wait already.
                hopeless = not self._reached and isinstance(
                    error, httpx.ConnectError | httpx.ConnectTimeout | httpx.ProxyError
                )
                slow = isinstance(error, httpx.TimeoutException)
                if hopeless or tries >= (2 if slow else MOST_TRIES):
                    raise transport.explained(error, self.connection.url) from None
                self._owed = backoff
                continue
            self._reached, asked = True, rate_limits.asked_wait(response)
            again = rate_limits.is_limited(response) or response.status_code in _TEMPORARY
            if not again or tries >= MOST_TRIES:
                self._owed = asked or 0.0
                break
            self._owed = max(asked or 0.0, backoff)
        return response

    def _wait(self) -> None:
        left, self._owed = self._owed, 0.0
        self._waited += left
        if left > LONGEST_WAIT or self._waited > ALL_WAITS:
            raise self._too_many(left)
        while left > 0:
            self._on_wait(left)
            sleep(min(left, 1.0))
            left -= 1.0

    def _send(self, url: httpx.URL, body: Mapping[str, Any] | None) -> httpx.Response:
        """The library's time-out is for silence, which an answer that trickles never meets."""
        deadline, content = time.monotonic() + ANSWER_SECONDS, bytearray()
        with self._http.stream("GET" if body is None else "POST", url, json=body) as response:
            for chunk in response.iter_bytes():
                content += chunk
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("The answer trickles.")
                if len(content) > LARGEST_ANSWER:
                    raise TrackerError(
                        f"{self.connection.url} sent far more than a page of issues. "
                        "Check the address."
                    )
        headers = [pair for pair in response.headers.raw if pair[0].lower() != b"content-encoding"]
        return httpx.Response(response.status_code, headers=headers, content=bytes(content))

    def _answer(self, response: httpx.Response) -> Answer:
        try:
            body = response.json()
        except (ValueError, RecursionError):
            body = None
        # Azure DevOps answers a bad token with 203 and its sign-in page.
        if response.status_code != 200:
            raise self._refusal(response, body)
        if not isinstance(body, dict | list):
            raise TrackerError(
                f"{self.connection.url} answered with something other than issues, perhaps a "
                f"sign-in page. Check the token, and that the address looks like "
                f"{self.tracker.example_url}."
            )
        return Answer(body, response.headers, response.links.get("next", {}).get("url"))

    def _refusal(self, response: httpx.Response, body: Any) -> TrackerError:
        status, title = response.status_code, self.tracker.title
        keys = ("errorMessages", "message", "errors", "error_description", "error")
        said = self.quote(next(filter(None, (text(body, key) for key in keys)), ""))
        how = f" ({status}: {said.rstrip('.')})" if said else f" ({status})"
        if rate_limits.is_limited(response):
            return self._too_many(self._owed)
        if status in (203, 401):
            return self.refused_sign_in(how, status)
        if status == 403:
            return SignInError(
                f"{title} refused access{how}. Give {self.tracker.token_help}, "
                "of an account that may see these issues.",
                status,
            )
        if status == 407:
            return transport.proxy_refusal(self.connection.url)
        if status == 404:
            what = "found nothing there"
            advice = (
                f"Check the query, that the address looks like {self.tracker.example_url}, "
                "and that the token may see the project"
            )
        elif status >= 500:
            what, advice = "is not working", "Try again later"
        else:
            what, advice = "refused the query", "Correct or narrow it"
        return TrackerError(f"{title} {what}{how}. {advice}.", status)

    def _too_many(self, seconds: float) -> TrackerError:
        minutes = math.ceil(seconds / 60)
        when = f"in {minutes:,} minutes" if minutes > 1 else "in a few minutes"
        token = "" if self.connection.token else ", or give a token, which has a higher limit"
        return TrackerError(
            f"{self.tracker.title} is busy, or its rate limit is used up. Try again {when}{token}."
        )

    def quote(self, said: str) -> str:
        """A server's words, cut short and without the token, which they may repeat."""
        token = self.connection.token
        if token:
            sent = self._http.headers.get("authorization", "").partition(" ")[2]
            for secret in filter(None, (sent, token, token.partition(":")[2])):
                said = said.replace(secret, "[token]")
        return "".join(filter(str.isprintable, said))[:_LONGEST_QUOTE]
