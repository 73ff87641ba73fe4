import os
import subprocess
import sys
import tomllib

import pytest
import streamlit as st
from streamlit import config

from srgm_dashboard import cli, paths
from srgm_dashboard.server import hosts, settings, startup

AUTH = {
    "redirect_uri": "https://srgm.example.com/oauth2callback",
    "cookie_secret": "s" * 32,
    "client_id": "id",
    "client_secret": "secret",
    "server_metadata_url": "https://id.example.com/.well-known/openid-configuration",
}
ACCESS = {"emails": ["Kim@partner.example"], "domains": ["Example.com"]}
ENTRA_URL = "https://login.microsoftonline.com/common/v2.0/.well-known/openid-configuration"
SIGN_IN = settings.parse({"auth": AUTH, "access": ACCESS})


@pytest.mark.parametrize(
    ("email", "verified", "admitted"),
    [
        ("lead@example.com", True, True),
        ("Lead@EXAMPLE.com", "true", True),
        ("kim@partner.example", True, True),
        ("lead@example.com", False, False),
        ("lead@example.com", "false", False),
        ("lead@example.com", None, False),
        ("other@partner.example", True, False),
        ("\N{KELVIN SIGN}im@partner.example", True, False),
        ("lead@notexample.com", True, False),
        ("lead@sub.example.com", True, False),
        ("lead@example.com.other.example", True, False),
        ("lead@other.example@example.com", True, False),
        ("example.com", True, False),
        (None, True, False),
    ],
)
def test_only_verified_addresses_on_the_list_enter(email, verified, admitted):
    sign_in = settings.parse({"auth": AUTH, "access": ACCESS})
    assert (sign_in.refusal({"email": email, "email_verified": verified}) is None) == admitted


@pytest.mark.parametrize(
    ("auth", "access", "cause"),
    [
        *(({**AUTH, key: ""}, ACCESS, f"lacks {key}") for key in AUTH),
        ({**AUTH, "cookie_secret": "short"}, ACCESS, "32 random"),
        ({**AUTH, "redirect_uri": "https://srgm.example.com/"}, ACCESS, "must look like"),
        (AUTH, {}, "no emails and no domains"),
        (AUTH, {"email": ["a@example.com"]}, "but not email"),
        (AUTH, {"domains": "example.com"}, "must be a list"),
        (AUTH, {"domains": ["*"]}, "is not a domain"),
        (AUTH, {"emails": ["example.com"]}, "is not an address"),
        (AUTH, {"groups": [" testers"]}, "is not a group"),
        (AUTH, {**ACCESS, "viewers": ["a@example.com"]}, "must be a section"),
        (AUTH, {**ACCESS, "viewers": {"email": ["a@example.com"]}}, "but not email"),
        (AUTH, {**ACCESS, "viewers": {"domains": ["example.com"]}}, "is in both"),
        ({**AUTH, "viewers": {}}, ACCESS, "belong under"),
        (AUTH, {**ACCESS, "tenant": "common"}, "not a name"),
        ({**AUTH, "server_metadata_url": ENTRA_URL}, {"roles": ["Edit"]}, "need a tenant"),
        *((AUTH, {**ACCESS, "sign_in_hours": bad}, "above 0") for bad in (0, 721, "8", True)),
    ],
)
def test_incomplete_settings_name_their_fault(auth, access, cause):
    with pytest.raises(settings.SettingsError, match=cause):
        settings.parse({"auth": auth, "access": access})


@pytest.mark.parametrize(
    ("editors", "viewers", "more_claims", "edits"),
    [
        ({"domains": ["example.com"]}, {}, {}, True),
        ({}, {"domains": ["example.com"]}, {}, False),
        ({"emails": ["lead@example.com"]}, {"groups": ["all"]}, {}, True),
        ({"domains": ["example.com"]}, {"emails": ["Lead@example.com"]}, {}, False),
        ({"domains": ["example.com"]}, {"groups": ["all"]}, {}, False),
        ({"groups": ["testers"]}, {"groups": ["all"]}, {}, True),
        ({"groups": ["testers"]}, {"domains": ["example.com"]}, {"groups": "testers"}, True),
        ({"groups": ["test"]}, {"domains": ["example.com"]}, {"groups": "testers"}, False),
        ({"groups": ["all"]}, {"emails": ["lead@example.com"]}, {"email_verified": False}, False),
        ({"domains": ["example.com"]}, {"groups": ["x"]}, {"_claim_names": {"groups": 1}}, False),
        (
            {"domains": ["gmail.com"]},
            {},
            {"email": "a@gmail.com", "iss": "accounts.google.com"},
            True,
        ),
    ],
)
def test_the_closer_list_decides_who_edits(editors, viewers, more_claims, edits):
    sign_in = settings.parse({"auth": AUTH, "access": {**editors, "viewers": viewers}})
    claims = {"email": "lead@example.com", "email_verified": True, "groups": ["all", "testers"]}
    assert sign_in.refusal(claims | more_claims) is None
    assert sign_in.may_edit(claims | more_claims) == edits


def test_entras_flag_counts_only_with_a_named_tenant():
    claims = {"email": "lead@example.com", "xms_edov": True, "tid": "any"}
    assert "must name the tenant" in SIGN_IN.refusal(claims)


def test_help_names_every_command(capsys):
    with pytest.raises(SystemExit):
        cli.main(["--help"])
    text = capsys.readouterr().out
    assert all(f"srgm {command} " in text for command in cli.COMMANDS)


@pytest.fixture
def secrets_file(tmp_path, monkeypatch):
    """The only secrets file that Streamlit looks for, not yet read."""
    path, before = tmp_path / "secrets.toml", config.get_option("secrets.files")
    config.set_option("secrets.files", [str(path)])
    monkeypatch.setattr(st, "secrets", type(st.secrets)())
    monkeypatch.setattr(type(st.secrets), "_maybe_install_file_watchers", lambda _: None)
    settings.sign_in.cache_clear()
    yield path
    config.set_option("secrets.files", before)
    settings.sign_in.cache_clear()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'[auth]\nclient_id = "a"', r"\[access\] section is missing"),
        (b'[access]\ndomains = ["example.com"]', r"\[auth\] section is missing"),
        (b'[oidc]\nredirect_uri = "a"', r"\[auth\] section is missing"),
        (b"[auth\n", "Error parsing"),
        ("[auth]".encode("utf-16"), "cannot be read"),
    ],
)
def test_half_a_sign_in_refuses_to_serve(secrets_file, content, cause):
    secrets_file.write_bytes(content)
    with pytest.raises(SystemExit, match=cause):
        startup.middleware()


def test_other_programs_secrets_do_not_turn_sign_in_on(secrets_file):
    secrets_file.write_text('[database]\nname = "a"')
    assert settings.sign_in() is None


def test_a_named_file_must_hold_a_sign_in(secrets_file, monkeypatch):
    monkeypatch.setenv(paths.SETTINGS_VARIABLE, str(secrets_file))
    with pytest.raises(SystemExit, match="there is no file"):
        startup.middleware()
    secrets_file.write_text("")
    with pytest.raises(SystemExit, match="section is missing"):
        startup.middleware()


@pytest.mark.parametrize(
    ("address", "sign_in", "warned"),
    [
        ("127.0.0.1", None, False),
        ("localhost", None, False),
        ("::1", None, False),
        ("0.0.0.0", None, True),
        ("::", None, True),
        ("192.0.2.7", None, True),
        (None, None, True),
        ("0.0.0.0", SIGN_IN, False),
    ],
)
def test_start_up_warns_of_an_open_port(monkeypatch, capsys, address, sign_in, warned):
    options = {"server.address": address, "server.headless": True, "server.port": 8501}
    monkeypatch.setattr(st, "get_option", options.get)
    monkeypatch.setattr(settings, "sign_in", lambda: sign_in)
    run(start_and_stop())
    assert ("without sign-in" in capsys.readouterr().err) == warned


def test_start_up_opens_the_browser_where_there_is_a_screen(monkeypatch, secrets_file):
    options = {"server.address": "127.0.0.1", "server.headless": False, "server.port": 8600}
    monkeypatch.setattr(st, "get_option", options.get)
    opened = []
    monkeypatch.setattr(startup.cli_util, "open_browser", opened.append)
    run(start_and_stop())
    assert opened == ["http://localhost:8600"]


async def start_and_stop():
    async with startup.announce(None):
        pass


def run(coroutine):
    """For a coroutine that never waits; Playwright may hold this thread's event loop."""
    with pytest.raises(StopIteration):
        coroutine.send(None)


def reaches_the_app(names, kind, own=None, **headers):
    reached = []

    async def app(scope, *_):
        # Otherwise Streamlit would ask an outside host for the server's address.
        seen = dict(scope["headers"])
        assert b"origin" not in seen or seen[b"origin"].endswith(b"://" + seen[b"host"])
        reached.append(True)

    async def ignore(*_):
        pass

    scope = {"type": kind, "headers": [(k.encode(), v.encode()) for k, v in headers.items()]}
    run(hosts.KnownHosts(app, names, own)(scope, ignore, ignore))
    return bool(reached)


@pytest.mark.parametrize("kind", ["http", "websocket"])
def test_loopback_answers_only_to_local_and_listed_names(kind, monkeypatch):
    monkeypatch.setenv(hosts.NAMES_VARIABLE, "Proxy.example, https://second.example:8443")
    names = hosts.accepted_names("127.0.0.1", SIGN_IN)
    known = ["localhost:8501", "127.0.0.1", "[::1]:8501", "proxy.example", "second.example:8443"]
    assert all(reaches_the_app(names, kind, host=host) for host in [*known, "srgm.example.com"])
    unknown = ["other.example", "localhost.other.example", "127.0.0.1.other.example", "[", ""]
    assert not any(reaches_the_app(names, kind, host=host) for host in unknown)
    assert not reaches_the_app(names, kind)


def test_beyond_loopback_names_are_limited_only_on_request(monkeypatch):
    monkeypatch.delenv(hosts.NAMES_VARIABLE, raising=False)
    assert not reaches_the_app(hosts.accepted_names("::1", None), "http", host="lab.example")
    assert reaches_the_app(hosts.accepted_names("0.0.0.0", None), "http", host="lab.example")
    monkeypatch.setenv(hosts.NAMES_VARIABLE, "localhost")
    assert not reaches_the_app(hosts.accepted_names("0.0.0.0", None), "http", host="lab.example")


@pytest.mark.parametrize(
    ("origin", "reached"),
    [("http://localhost:8501", True), ("http://localhost:3000", False), ("null", False)],
)
def test_only_the_dashboards_own_page_may_open_its_websocket(origin, reached):
    assert reaches_the_app(None, "websocket", host="localhost:8501", origin=origin) == reached


@pytest.mark.parametrize(
    ("own", "host", "origin", "reached"),
    [
        ("https://lab.example:8443", "lab.example", "https://lab.example:8443", True),
        ("https://lab.example:8443", "lab.example", "https://lab.example:3000", False),
        (None, "Lab.example", "https://lab.example:8443", True),
        (None, "lab.example", "https://other.example:8443", False),
        (None, "lab.example:8443", "https://lab.example:3000", False),
        (None, "localhost", "http://localhost:3000", False),
    ],
)
def test_a_proxy_may_drop_the_port_and_a_refusal_is_logged(capsys, own, host, origin, reached):
    assert reaches_the_app(None, "websocket", own, host=host, origin=origin) == reached
    assert ("Host $http_host" in capsys.readouterr().err) != reached


def test_streamlit_knows_every_setting_and_they_keep_the_server_private():
    sections = tomllib.loads((paths.HOME / ".streamlit" / "config.toml").read_text())
    options = {f"{name}.{k}": v for name, section in sections.items() for k, v in section.items()}
    assert set(options) <= set(config.get_config_options())
    assert options["server.address"] == "127.0.0.1"
    assert options["browser.gatherUsageStats"] is False


def test_the_server_limits_blas_before_numpy_is_loaded():
    script = (
        "import os, sys, streamlit.web.cli; assert 'numpy' not in sys.modules;"
        "import app; print(os.environ['OPENBLAS_NUM_THREADS'])"
    )
    environment = {k: v for k, v in os.environ.items() if k != "OPENBLAS_NUM_THREADS"}
    output = subprocess.check_output(
        [sys.executable, "-c", script], cwd=paths.HOME, env=environment
    )
    assert output.strip() == b"1"
