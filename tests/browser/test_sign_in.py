"""Sign-in against a provider on loopback, and the host names that a server answers to."""

import re
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from oidc_provider_mock import User, run_server_in_thread
from playwright.sync_api import expect
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from srgm_dashboard import paths
from srgm_dashboard.web import navigation

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::DeprecationWarning")]

TARGET = "Target: failures a week"
PEOPLE = {
    "viewer": {"email": "viewer@example.com", "email_verified": True},
    "member": {"email": "member@example.com", "email_verified": True},
    "unverified": {"email": "unverified@example.com", "email_verified": False},
    "outsider": {"email": "outsider@other.example", "email_verified": True},
}
SETTINGS = """
[auth]
redirect_uri = "http://127.0.0.1:{{port}}/oauth2callback"
cookie_secret = "a secret for this test alone, long enough"
client_id = "srgm"
client_secret = "any"
server_metadata_url = "http://localhost:{provider}/.well-known/openid-configuration"

[access]
domains = ["example.com"]

[access.viewers]
emails = ["viewer@example.com"]
"""


@pytest.fixture(scope="module")
def team(start_server, tmp_path_factory):
    folder = tmp_path_factory.mktemp("team")
    users = [User(sub=name, claims=claims) for name, claims in PEOPLE.items()]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        with run_server_in_thread(user_claims=users) as provider:
            file = folder / "sign-in.toml"
            file.write_text(SETTINGS.format(provider=provider.server_port))
            with start_server(folder, SRGM_SIGN_IN=str(file)) as url:
                yield url


def sign_in(page, url, who):
    page.goto(url)
    page.get_by_role("button", name="Sign in").click()
    page.locator(f"button[name=sub][value={who}]").first.click()


def target_in_dialog(page, settle):
    """The page's own input for it stays until the run that opens the dialog has ended."""
    page.get_by_role("button", name="Edit criteria").click()
    settle(page)
    return page.get_by_role("dialog").get_by_label(TARGET)


def opens_websocket(url, host=None, cookies=()):
    """Connects to the server at `url`, whichever `host` the request names."""
    server = urlsplit(url)
    headers = {"Cookie": "; ".join(f"{c['name']}={c['value']}" for c in cookies)}
    with socket.create_connection((server.hostname, server.port)) as line:
        address = f"ws://{host or server.netloc}/_stcore/stream"
        try:
            with connect(address, sock=line, additional_headers=headers):
                return True
        except InvalidStatus:
            return False


def test_a_cold_server_shows_a_stranger_nothing(team, page):
    for name in [*reversed(navigation.TITLES), "", "_stcore/metrics"]:
        assert page.goto(f"{team}/{name}").status == 401
        expect(page.get_by_role("button", name="Sign in")).to_be_visible()
    assert not opens_websocket(team)


def test_a_member_lands_on_the_link_and_only_members_can_download(team, page, other_page, settle):
    sign_in(page, f"{team}/data", "member")
    expect(page.get_by_text("member@example.com")).to_be_visible()
    settle(page)
    assert urlsplit(page.url).path == "/data"
    assert opens_websocket(team, cookies=page.context.cookies())

    page.goto(team)
    page.get_by_role("button", name="Weekly counts").click()
    page.get_by_role("button", name="Download report").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Excel").click()
    link = download.value.url
    own = page.request.get(link)
    assert own.body().startswith(b"PK")
    assert own.headers["cache-control"] == "no-store"

    assert other_page.request.get(link).status == 401
    sign_in(other_page, team, "outsider")
    expect(other_page.get_by_text("No access")).to_be_visible()
    assert other_page.request.get(link).status == 403

    with page.expect_response("**/auth/logout"):
        page.get_by_role("button", name="Sign out").click()
    page.wait_for_url("**/end_session*")
    assert page.request.get(link).status == 401


@pytest.mark.parametrize(
    ("who", "reason"), [("outsider", "is not on this"), ("unverified", "has not verified")]
)
def test_others_are_told_why_not(team, page, who, reason):
    sign_in(page, f"{team}/trend", who)
    expect(page.get_by_text(reason)).to_be_visible()
    assert page.request.get(f"{team}/data").status == 403
    assert not opens_websocket(team, cookies=page.context.cookies())


def test_a_viewer_explores_and_downloads_but_saves_nothing(team, page, other_page, settle, user):
    sign_in(page, team, "member")
    user.upload(paths.SAMPLES / "telecom_current.csv")
    user.type(TARGET, "1")
    expect(page.get_by_text("View only")).to_have_count(0)

    viewer = other_page
    sign_in(viewer, page.url, "viewer")
    expect(viewer.get_by_text("View only").first).to_be_visible()
    expect(target_in_dialog(viewer, settle)).to_have_value(re.compile("^1"))
    verdict = viewer.locator(".verdict").text_content()
    user.type(TARGET, "50", viewer)
    viewer.get_by_role("button", name="Done").click()
    expect(viewer.locator(".verdict")).not_to_have_text(verdict)
    viewer.get_by_role("button", name="Download report").click()
    with viewer.expect_download() as download:
        viewer.get_by_role("button", name="Excel").click()
    assert download.value.path().read_bytes().startswith(b"PK")

    page.reload()
    expect(target_in_dialog(page, settle)).to_have_value(re.compile("^1"))


def test_a_sign_off_carries_the_name_of_whoever_is_signed_in(team, page, settle):
    sign_in(page, f"{team}/?release=sample-checklist_simulated", "member")
    page.get_by_role("button", name="Sign-offs").click()
    page.get_by_role("button", name="Sign off as").click()
    expect(page.get_by_text("Security review: signed off by member@example.com")).to_be_visible()


def test_an_open_tab_asks_for_sign_in_when_the_time_is_up(team, page):
    sign_in(page, f"{team}/data", "member")
    page.wait_for_function("window.srgmSignIn")
    # Only the browser's clock moves here, so the sign-in is ended by taking its cookie away.
    page.context.clear_cookies()
    move_clock = "hours => { const now = Date.now; Date.now = () => now() + hours * 3600e3 }"
    page.evaluate(move_clock, 11)
    page.wait_for_timeout(1200)
    expect(page.get_by_text("member@example.com")).to_be_visible()
    page.evaluate(move_clock, 1.01)
    expect(page.get_by_role("button", name="Sign in")).to_be_visible()
    assert urlsplit(page.url).path == "/data"


def test_a_damaged_cookie_is_no_sign_in(team, page):
    page.context.add_cookies([{"name": "srgm_user", "value": "damaged", "url": team}])
    assert page.goto(team).status == 401


def test_streamlit_run_refuses_half_a_sign_in(tmp_path):
    (file := tmp_path / "sign-in.toml").write_text(SETTINGS.partition("[access]")[0])
    flags = ["--server.headless=true", "--server.port=0", f"--secrets.files={file}"]
    command = [sys.executable, "-m", "streamlit", "run", paths.APP, *flags]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert result.returncode == 1
    assert "the [access] section is missing" in result.stderr


def test_a_server_on_loopback_answers_only_to_local_names(server, page):
    assert page.request.get(server, headers={"Host": "localhost"}).status == 200
    assert page.request.get(server, headers={"Host": "other.example"}).status == 400
    assert opens_websocket(server)
    assert not opens_websocket(server, host="other.example")
