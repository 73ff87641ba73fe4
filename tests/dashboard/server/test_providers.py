"""Each worked settings file, tried against a loopback provider that sends that provider's claims.

The dashboard's middleware is real; one route stands for the pages.
"""

import re
import time
import uuid
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import flask
import httpx
import pytest
import streamlit as st
from oidc_provider_mock import run_server_in_thread
from starlette.applications import Starlette
from starlette.responses import PlainTextResponse
from starlette.routing import Route, WebSocketRoute
from starlette.testclient import TestClient
from starlette.websockets import WebSocketDisconnect
from streamlit import config

from srgm_dashboard import network, paths
from srgm_dashboard.server import hosts, identity, refusals, settings, startup
from srgm_dashboard.server.health import HEALTH
from tests.dashboard.trackers import stand_ins

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
HOME, SECRET = "https://srgm.example.com", "a secret for this test alone, long enough"
TENANT = "11111111-2222-3333-4444-555555555555"
ADDRESS = {"email": "lead@example.com"}
VERIFIED = {**ADDRESS, "email_verified": True}
ENTRA = {**ADDRESS, "tid": TENANT}
GOOGLE = {**VERIFIED, "iss": "https://accounts.google.com"}
TRACKERS = '[trackers]\nhosts = ["jira.example.com"]\n'


class Provider:
    """The loopback provider, with a chosen issuer and a UserInfo answer of its own."""

    def __init__(self, server):
        self.url = f"http://localhost:{server.server_port}"
        self.issuer, self.user_info, self.user_info_status = None, {}, 200
        self.http = httpx.Client(trust_env=False)
        server.app.after_request(self._amend)

    def _amend(self, response):
        if flask.request.path == "/userinfo":
            response.data = flask.json.dumps(response.json | self.user_info)
            response.status_code = self.user_info_status
        elif flask.request.path.endswith("openid-configuration") and self.issuer:
            response.data = flask.json.dumps(response.json | {"issuer": self.issuer})
        return response

    def callback(self, client, claims, target="/"):
        """Where the provider sends someone who has filled in its form."""
        self.issuer = claims.get("iss")
        self.http.put(f"{self.url}/users/someone", json=claims).raise_for_status()
        start = client.get("/auth/start", params={"next": target}, follow_redirects=False)
        form = start.headers["location"]
        self.scopes = parse_qs(urlsplit(form).query)["scope"][0].split()
        return self.http.post(form, data={"sub": "someone"}).headers["location"]

    def sign_in(self, client, claims, user_info=None, status=200):
        self.user_info, self.user_info_status = user_info or {}, status
        return client.get(self.callback(client, claims))


@pytest.fixture(scope="module")
def provider():
    with pytest.MonkeyPatch.context() as patch, run_server_in_thread() as server:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        yield Provider(server)


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Makes a text the named settings file."""
    before = config.get_option("secrets.files")
    monkeypatch.setattr(type(st.secrets), "_maybe_install_file_watchers", lambda _: None)

    def forget():
        st.secrets._reset()
        for cached in (
            settings.sign_in,
            settings.registration,
            settings.trackers,
            refusals._write_once,
        ):
            cached.cache_clear()

    def write(text):
        (tmp_path / "settings.toml").write_text(text)
        monkeypatch.setenv(paths.SETTINGS_VARIABLE, str(tmp_path / "settings.toml"))
        forget()

    yield write
    config.set_option("secrets.files", before)
    forget()


def example(name, provider=None):
    text = (EXAMPLES / f"{name}.toml").read_text().replace("replace this", SECRET)
    if provider:
        text = re.sub(r"https://\S+(?=/\.well-known)", provider.url, text)
    return text


def claims_of(side):
    return identity.claims(side.cookies, settings.sign_in())


def page(request):
    may_edit = settings.sign_in().may_edit(claims_of(request))
    return PlainTextResponse("edits" if may_edit else "views")


async def echo(socket):
    await socket.accept()
    async for text in socket.iter_text():
        await socket.send_text(text)


@pytest.fixture
def serve(load, provider):
    with ExitStack() as stack:

        def start(name, old="", new=""):
            text = example(name, provider)
            assert old in text
            load(text.replace(old, new))
            routes = [Route("/", page), WebSocketRoute("/stream", echo)]
            routes += [Route(HEALTH, PlainTextResponse("ok"))]
            layers = startup.middleware()
            return stack.enter_context(
                TestClient(Starlette(routes=routes, middleware=layers), HOME)
            )

        yield start


@pytest.mark.parametrize(
    ("name", "claims", "user_info", "outcome"),
    [
        ("entra", {**ENTRA, "xms_edov": True}, {}, "views"),
        ("entra", {**ENTRA, "xms_edov": "1", "roles": ["Releases.Edit"]}, {}, "edits"),
        ("entra", {"tid": TENANT, "roles": ["Releases.Edit"]}, {}, "edits"),
        ("entra", {**ENTRA, "xms_edov": False}, {}, "has not verified"),
        ("entra", ENTRA, VERIFIED, "no xms_edov claim"),
        ("entra", {"tid": "other", "roles": ["Releases.Edit"]}, {}, "another organisation"),
        ("entra", {**ADDRESS, "xms_edov": True}, {}, "another organisation"),
        ("okta", ADDRESS, {**VERIFIED, "groups": ["Everyone", "Test managers"]}, "edits"),
        ("okta", ADDRESS, VERIFIED, "views"),
        ("okta", ADDRESS, {"email_verified": False}, "has not verified"),
        ("okta", ADDRESS, {**VERIFIED, "email": "own@example.org"}, "own@example.org is not on"),
        ("okta", {**ADDRESS, "email_verified": False}, VERIFIED, "has not verified"),
        ("google", {**GOOGLE, "hd": "example.com"}, {}, "edits"),
        ("google", {**GOOGLE, "hd": "example.com", "email": "auditor@example.com"}, {}, "views"),
        ("google", {**GOOGLE, "email": "contractor@example.org"}, {}, "edits"),
        ("google", GOOGLE, {}, "not managed by your organisation"),
        ("google", {**GOOGLE, "hd": "other.example"}, {}, "not managed by your organisation"),
        ("keycloak", {**VERIFIED, "groups": ["/quality/test-managers"]}, {}, "edits"),
        ("keycloak", {**VERIFIED, "roles": ["offline_access", "release-viewer"]}, {}, "views"),
        ("keycloak", {**VERIFIED, "email": "contractor@example.org"}, {}, "edits"),
        ("keycloak", {**VERIFIED, "groups": ["/sales/test-managers"]}, {}, "No group or role"),
        ("keycloak", {"email": "contractor@example.org"}, {}, "has not verified"),
    ],
)
def test_each_worked_file_lets_the_right_people_in(
    serve, provider, name, claims, user_info, outcome
):
    answer = provider.sign_in(serve(name), claims, user_info)
    assert answer.status_code == (200 if outcome in ("edits", "views") else 403)
    assert outcome in answer.text
    assert ("groups" in provider.scopes) == (name == "okta")


@pytest.mark.parametrize("name", ["entra", "google", "keycloak", "okta"])
def test_a_worked_file_loads_once_it_has_a_secret_of_its_own(load, name):
    load(example(name))
    assert settings.sign_in().origin == HOME
    load((EXAMPLES / f"{name}.toml").read_text())
    with pytest.raises(SystemExit, match="cookie_secret needs"):
        startup.middleware()


@pytest.mark.parametrize(
    ("user_info", "status", "logged"),
    [({**VERIFIED, "sub": "another"}, 200, "another person"), (VERIFIED, 503, "failed (503)")],
)
def test_a_faulty_user_info_signs_nobody_in(serve, provider, capsys, user_info, status, logged):
    client = serve("okta")
    assert provider.sign_in(client, ADDRESS, user_info, status).status_code == 502
    assert client.get("/").status_code == 401
    assert logged in capsys.readouterr().err


def test_two_hundred_groups_fit_in_a_proxys_header(serve, provider):
    groups = [str(uuid.uuid5(uuid.NAMESPACE_DNS, str(number))) for number in range(200)]
    client = serve("entra", 'roles = ["Releases.Edit"]', f'groups = ["{groups[150]}"]')
    answer = provider.sign_in(client, {**ENTRA, "groups": groups})
    assert answer.text == "edits"
    assert len(answer.request.headers["cookie"]) < 4096


@pytest.mark.parametrize("written", ["https://SRGM.Example.com", "HTTPS://srgm.example.com:443"])
def test_the_redirect_uri_may_be_spelt_otherwise_than_a_browser_does(serve, provider, written):
    client = serve("google", HOME, written)
    assert provider.sign_in(client, VERIFIED).text == "edits"
    assert settings.sign_in().origin == HOME


@pytest.mark.parametrize(("name", "hours"), [("google", 12), ("keycloak", 8)])
def test_a_sign_in_ends_for_pages_and_for_an_open_socket(serve, provider, monkeypatch, name, hours):
    client = serve(name)
    provider.sign_in(client, {**VERIFIED, "email": "contractor@example.org"})
    ends = claims_of(client)["iat"] + hours * 3600
    stream = "wss://srgm.example.com/stream"
    monkeypatch.setattr(time, "time", lambda: ends - 600)
    assert client.get("/").status_code == 200
    with client.websocket_connect(stream) as socket:
        socket.send_text("in time")
        assert socket.receive_text() == "in time"
        monkeypatch.setattr(time, "time", lambda: ends)
        socket.send_text("too late")
        assert socket.receive()["type"] == "websocket.close"
    assert "Your sign-in has ended" in client.get("/").text
    with pytest.raises(WebSocketDisconnect), client.websocket_connect(stream):
        pass


def test_a_silent_socket_is_closed_too(serve, provider, monkeypatch):
    client = serve("google")
    provider.sign_in(client, VERIFIED)
    ends = claims_of(client)["iat"] + 12 * 3600
    monkeypatch.setattr(time, "time", lambda: ends - 0.2)
    with client.websocket_connect("wss://srgm.example.com/stream") as socket:
        assert socket.receive() == {"type": "websocket.close", "code": 1008}


def test_the_log_says_why_once_and_holds_no_secret(serve, provider, monkeypatch, capsys):
    monkeypatch.setattr(refusals.time, "strftime", lambda *_: "now")
    client = serve("google")
    for _ in range(3):
        client.get("/media/key-to-a-file.xlsx?code=key-to-a-sign-in")
    provider.sign_in(client, {**VERIFIED, "email": "two\nlines@example.org"})
    lines = [line for line in capsys.readouterr().err.splitlines() if "Refused" in line]
    assert lines == [
        "now Refused /media: Not signed in.",
        "now Refused /: two?lines@example.org was told: two?lines@example.org is not on this "
        "dashboard's list. Ask whoever runs it to add you.",
    ]


def test_only_this_servers_own_cookie_signs_anyone_in(serve, provider):
    provider.sign_in(client := serve("google"), VERIFIED)
    cookie = client.cookies[identity.COOKIE]
    provider.sign_in(other := serve("google"), {**VERIFIED, "email": "own@example.org"})
    signature = other.cookies[identity.COOKIE].rpartition(".")[2]

    def status(server, value):
        server.cookies.clear()
        return server.get("/", headers={"Cookie": f"{identity.COOKIE}={value}"}).status_code

    assert status(client, cookie) == 200
    assert status(client, f"{cookie.rpartition('.')[0]}.{signature}") == 401
    assert status(serve("google", SECRET, f"{SECRET} changed"), cookie) == 401
    elsewhere = serve("google", HOME, f"{HOME}:8443")
    assert status(elsewhere, cookie) == 401


def test_a_sign_in_that_this_browser_did_not_start_is_not_finished(serve, provider):
    starter, client = serve("google"), serve("google")
    callback = provider.callback(starter, VERIFIED)
    assert client.get(callback).status_code == 401
    client.get("/auth/start", follow_redirects=False)
    assert client.get(callback).status_code == 502
    assert client.get("/").status_code == 401


@pytest.mark.parametrize("target", ["//other.example/", "/\\other.example", "@other.example"])
def test_signing_in_leads_to_this_server_only(serve, provider, target):
    client = serve("google")
    answer = client.get(provider.callback(client, VERIFIED, target), follow_redirects=False)
    assert answer.headers["location"].startswith(f"{HOME}/")


def test_signing_out_ends_the_sign_in_at_the_provider_too(serve, provider):
    provider.sign_in(client := serve("google"), VERIFIED)
    location = client.get("/auth/logout", follow_redirects=False).headers["location"]
    assert location.startswith(provider.url)
    assert {"id_token_hint", "client_id"} <= set(parse_qs(urlsplit(location).query))
    assert client.get("/").status_code == 401
    assert client.get("/oauth2callback").status_code == 401


@pytest.mark.parametrize("variable", network.CERTIFICATE_VARIABLES)
def test_sign_in_trusts_the_certificates_that_trackers_do(
    serve, provider, company_tls, monkeypatch, capsys, variable
):
    metadata = provider.http.get(f"{provider.url}/.well-known/openid-configuration").json()
    company = stand_ins.StandIn(items=[], interfere=lambda _: stand_ins.Reply(metadata))

    def status():
        client = serve("google", provider.url, company.url)
        return client.get("/auth/start", follow_redirects=False).status_code

    with stand_ins.serving(company, company_tls.context):
        assert status() == 502
        assert "certificate is not trusted" in capsys.readouterr().err
        monkeypatch.setenv(variable, company_tls.file)
        assert status() == 302
        monkeypatch.setenv(variable, __file__)
        with pytest.raises(SystemExit, match=f"{variable} names"):
            status()


def test_a_probe_may_name_any_host_and_gets_nothing_else(serve):
    client, pod = serve("google"), {"Host": "10.1.2.3:8501"}
    assert client.get(HEALTH, headers=pod).text == "ok"
    assert client.get("/", headers=pod).status_code == 400


@pytest.mark.parametrize("with_sign_in", [False, True])
def test_the_file_may_hold_trackers(load, with_sign_in):
    load(TRACKERS + (example("okta") if with_sign_in else ""))
    assert (settings.sign_in() is not None) == with_sign_in
    assert settings.trackers() == {"hosts": ["jira.example.com"]}


@pytest.mark.parametrize("rest", ['[acess]\ndomains = ["example.com"]', 'redirect_uri = "a"'])
def test_trackers_do_not_hide_half_a_sign_in(load, rest):
    load(TRACKERS + rest)
    with pytest.raises(SystemExit, match="section is missing"):
        startup.middleware()


@pytest.mark.parametrize(
    ("address", "names", "with_sign_in", "team"),
    [
        ("127.0.0.1", "", False, False),
        ("::1", "localhost, 127.0.0.1:8501", False, False),
        ("127.0.0.1", "", True, True),
        ("127.0.0.1", "localhost, srgm.example.com", False, True),
        ("0.0.0.0", "localhost", False, True),
        (None, "", False, True),
    ],
)
def test_what_makes_a_team_server(load, monkeypatch, address, names, with_sign_in, team):
    load(example("okta") if with_sign_in else TRACKERS)
    monkeypatch.setenv(hosts.NAMES_VARIABLE, names)
    monkeypatch.setattr(st, "get_option", {"server.address": address}.get)
    assert hosts.is_team_server() == team
