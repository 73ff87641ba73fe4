"""Where a token may go, how long the client waits, and the way through a company's network."""

import gzip
import json
import threading
import time
import urllib.request
from dataclasses import replace
from datetime import UTC, datetime
from email.utils import formatdate

import httpx
import pytest

from srgm_dashboard import network, trackers
from srgm_dashboard.trackers import Connection, TrackerError, client, fetch
from tests.dashboard.trackers import stand_ins
from tests.dashboard.trackers.stand_ins import TOKEN, Reply


def size(tracker):
    return len(fetch(tracker.connection, tracker.query).table)


def refusal(tracker):
    with pytest.raises(TrackerError) as caught:
        size(tracker)
    return str(caught.value)


@pytest.mark.parametrize("status", [301, 302, 307])
def test_a_redirect_to_another_server_is_not_followed(tracker, serve, status):
    other = serve(stand_ins.StandIn)
    tracker.at(2, Reply(b"", status, {"Location": f"{other.url}{tracker.root}/x?key=abc"}))
    assert "another address and was not called" in refusal(tracker)
    assert not other.requests


@pytest.mark.parametrize("kind", [stand_ins.GitHub, stand_ins.GitLab])
def test_a_next_page_on_another_server_is_not_fetched(serve, kind):
    tracker, other = serve(kind), serve(kind)
    for link in (other.url, other.url.removeprefix("http:")):
        tracker.requests.clear()
        tracker.at(2, Reply([], 200, {"Link": f'<{link}/issues?page=2>; rel="next"'}))
        assert "puts its next page at" in refusal(tracker)
    assert not other.requests


@pytest.mark.parametrize(
    ("url", "covered"),
    [
        ("https://TRACKER.test:443/acme/x?page=2", True),
        ("http://tracker.test/acme/x", False),
        ("https://tracker.test:8443/acme/x", False),
        ("https://tracker.test.other.test/acme/x", False),
        ("https://tracker.test@other.test/acme/x", False),
        ("https://name@tracker.test/acme/x", False),
        ("https://tracker.test/acme2/x", False),
        ("https://tracker.test/acme/../other/x", False),
        ("https://tracker.test/acme/%2e%2e/other/x", False),
    ],
)
def test_an_address_is_its_scheme_host_port_and_path(url, covered):
    connection = Connection("azure", " HTTPS://Tracker.test:443/acme/ ")
    assert connection.url == "https://tracker.test/acme"
    assert connection.covers(httpx.URL(url)) is covered


@pytest.mark.parametrize(
    ("url", "token"),
    [
        ("", ""),
        ("file:///secret", ""),
        ("https://tracker.test:secret", ""),
        ("https://two secret words", ""),
        ("https://me:secret@tracker.test", ""),
        ("https://tracker.test/?key=secret", ""),
        ("https://tracker.test", "secret\nline"),
        ("https://tracker.test", "secret…"),
    ],
)
def test_a_bad_address_or_token_is_refused_and_not_repeated(url, token):
    with pytest.raises(TrackerError) as caught:
        Connection("redmine", url, token)
    assert "secret" not in str(caught.value)


def test_only_a_token_over_plain_http_to_another_computer_is_warned_of():
    assert "unencrypted" in Connection("jira", "http://tracker.test", TOKEN).warning
    assert not Connection("jira", "http://tracker.test").warning
    assert not Connection("jira", "tracker.test", TOKEN).warning
    assert not Connection("jira", "http://127.0.0.1:3000", TOKEN).warning


def test_loops_end(github):
    again = f"{github.url}/repositories/9/issues"
    github.interfere = lambda _: Reply(b"", 302, {"Location": again})
    assert "keeps redirecting" in refusal(github)
    github.interfere = lambda _: Reply([], 200, {"Link": f'<{again}>; rel="next"'})
    assert "leads back to an earlier page" in refusal(github)


def test_a_servers_echo_of_the_token_is_not_shown(tracker):
    def echo(request):
        sent = request.headers.get("authorization") or request.headers["private-token"]
        return Reply({"message": f"Neither {sent} nor {TOKEN} will do"}, 401)

    tracker.interfere = echo
    assert refusal(tracker).count("[token]") == 2


@pytest.mark.parametrize(
    ("status", "headers", "seconds"),
    [
        (429, lambda now: {"Retry-After": 7}, 7),
        (429, lambda now: {"Retry-After": formatdate(now + 30, usegmt=True)}, 30),
        (429, lambda now: {"X-RateLimit-Reset": datetime.fromtimestamp(now + 30, UTC)}, 30),
        (429, lambda now: {"RateLimit-Reset": now + 30}, 30),
        (429, lambda now: {"Retry-After": "nan"}, 1),
        (429, lambda now: {}, 1),
        (403, lambda now: {"X-RateLimit-Remaining": 0, "X-RateLimit-Reset": now + 30}, 30),
        (403, lambda now: {"Retry-After": 7, "X-RateLimit-Reset": now + 3000}, 7),
        (503, lambda now: {"Retry-After": 7}, 7),
        (504, lambda now: {"X-RateLimit-Reset": now + 3000}, 1),
    ],
)
def test_a_busy_tracker_is_given_the_time_it_asks_for(github, waits, status, headers, seconds):
    now = int(time.time()) - 5000
    github.at(3, Reply({}, status, {"Date": formatdate(now, usegmt=True), **headers(now)}))
    seen = []
    assert len(fetch(github.connection, github.query, seen.append).table) == 230
    assert sum(waits) == seconds
    assert f"waiting {seconds} s" in " ".join(map(str, seen))


def test_githubs_secondary_limit_without_a_time_is_given_a_minute(github, waits):
    github.at(3, Reply({"message": "You have exceeded a secondary rate limit."}, 403))
    assert (size(github), sum(waits)) == (230, 60)


def test_a_good_answer_can_ask_for_a_pause(serve, waits):
    azure = serve(stand_ins.Azure)
    azure.interfere = lambda request: azure.answer(request)._replace(headers={"Retry-After": 2})
    assert size(azure) == 230
    assert sum(waits) == 2 * (len(azure.requests) - 1)


def test_waits_and_tries_are_bounded(github, waits, monkeypatch):
    github.interfere = lambda _: Reply({}, 429, {"Retry-After": 3600})
    assert "Try again in 60 minutes" in refusal(github)
    assert (len(github.requests), waits) == (1, [])
    github.interfere = lambda _: Reply(b"Bad gateway", 502)
    assert "is not working (502). Try again later" in refusal(github)
    assert (len(github.requests), sum(waits)) == (1 + client.MOST_TRIES, 1 + 2 + 4 + 8)
    monkeypatch.setattr(client, "ALL_WAITS", 100)
    waits.clear()
    github.interfere = lambda _: Reply({}, 429, {"Retry-After": 60})
    assert "rate limit" in refusal(github)
    assert sum(waits) == 60


def test_an_answer_that_breaks_off_is_asked_for_again(github):
    github.at(3, Reply(stand_ins.BROKEN_OFF))
    assert size(github) == 230
    github.interfere = lambda _: Reply(stand_ins.BROKEN_OFF)
    assert "broke off" in refusal(github)


def test_silent_slow_huge_and_absent_servers(github, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(trackers.transport, "SILENT_SECONDS", 0.05)
        ended = threading.Event()
        github.interfere = lambda _: ended.wait() and None
        assert "did not answer in time" in refusal(github)
        ended.set()
    with monkeypatch.context() as patch:
        patch.setattr(client, "ANSWER_SECONDS", -1)
        assert "did not answer in time" in refusal(github)
    monkeypatch.setattr(client, "LARGEST_ANSWER", 1000)
    assert "far more than a page" in refusal(github)
    with stand_ins.serving(stand_ins.GitHub()) as stopped:
        pass
    assert "cannot be reached" in refusal(stopped)


def test_compressed_answers(github):
    def compress(request):
        body, status, headers = github.answer(request)
        packed = gzip.compress(json.dumps(body).encode())
        return Reply(packed, status, headers | {"Content-Encoding": "gzip"})

    github.interfere = compress
    assert size(github) == 230


def test_a_proxy_is_used_unless_the_tracker_is_exempt(github, serve, monkeypatch):
    proxy = serve(stand_ins.StandIn)
    proxy.interfere = github.answer
    monkeypatch.setenv("HTTP_PROXY", proxy.url)
    assert (size(github), proxy.requests) == (230, [])
    github.requests.clear()
    monkeypatch.delenv("NO_PROXY")
    assert (size(github), github.requests) == (230, [])
    assert proxy.requests[0].target == f"{github.url}/user"


def test_a_proxy_that_refuses_sees_no_token(github, serve, monkeypatch):
    proxy = serve(stand_ins.StandIn)
    proxy.interfere = lambda _: Reply(b"", 407)
    monkeypatch.delenv("NO_PROXY")
    monkeypatch.setenv("HTTPS_PROXY", proxy.url)
    secure = replace(github.connection, url=github.url.replace("http", "https"))
    with pytest.raises(TrackerError, match="The proxy refused"):
        fetch(secure, github.query)
    assert [request.method for request in proxy.requests] == ["CONNECT"]
    assert TOKEN not in str(proxy.requests)
    monkeypatch.setenv("HTTPS_PROXY", proxy.url.replace("http://", "gopher://me:secret@"))
    assert "is not usable" in refusal(github)
    assert "secret" not in refusal(github)


@pytest.mark.parametrize("exempt", [True, False])
def test_the_systems_own_exceptions_to_its_proxy_hold(github, serve, monkeypatch, exempt):
    proxy = serve(stand_ins.StandIn)
    proxy.interfere = github.answer
    monkeypatch.delenv("NO_PROXY")
    # As on Windows and macOS, where the two functions read the system's settings.
    monkeypatch.setattr(httpx._utils, "getproxies", lambda: {"http": proxy.url})
    monkeypatch.setattr(urllib.request, "proxy_bypass", lambda host: exempt and host == "127.0.0.1")
    assert size(github) == 230
    assert (bool(github.requests), bool(proxy.requests)) == (exempt, not exempt)


def test_a_companys_certificate_is_trusted_once_it_is_named(
    serve, company_tls, tmp_path, monkeypatch
):
    github = serve(stand_ins.GitHub, company_tls.context)
    github.items = github.items[:3]
    assert "is not trusted" in refusal(github)
    assert not github.requests
    for variable in network.CERTIFICATE_VARIABLES:
        with monkeypatch.context() as patch:
            patch.setenv(variable, company_tls.file)
            assert size(github) == 3
            patch.setenv(variable, str(tmp_path / "absent.pem"))
            assert f"{variable} names" in refusal(github)
