"""The command of a wheel that `make test-install` has installed beside the newest dependencies."""

import os
import subprocess

import pytest
from oidc_provider_mock import User, run_server_in_thread
from playwright.sync_api import expect, sync_playwright

from benchmarks import harness
from srgm_dashboard import paths
from srgm_dashboard.web import navigation
from tests.browser.test_sign_in import PEOPLE, SETTINGS, sign_in

COMMAND = os.environ.get("SRGM_INSTALLED")
pytestmark = [
    pytest.mark.skipif(not COMMAND, reason="make test-install runs it"),
    pytest.mark.filterwarnings("ignore::DeprecationWarning"),
]


@pytest.fixture
def team(tmp_path, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    monkeypatch.delenv("PYTHONPATH", raising=False)
    users, port = (
        [User(sub=name, claims=said) for name, said in PEOPLE.items()],
        harness.free_port(),
    )
    with run_server_in_thread(user_claims=users) as provider:
        (tmp_path / "sign-in.toml").write_text(SETTINGS.format(provider=provider.server_port))
        flags = ["--sign-in", "sign-in.toml", "--no-browser", "--port", str(port)]
        with harness.serving(subprocess.Popen([COMMAND, *flags], cwd=tmp_path), port) as url:
            yield url


def test_a_member_signs_in_and_sees_every_page(team):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=harness.chromium(), args=harness.QUIET)
        page = browser.new_page(viewport=harness.SCREEN)
        assert page.goto(team).status == 401
        sign_in(page, team, "member")
        page.locator("input[type=file]").set_input_files(paths.SAMPLES / "telecom_current.csv")
        page.wait_for_url("**/?release=*")
        query = page.url.partition("?")[2]
        for name, title in navigation.TITLES.items():
            page.goto(f"{team}/{'' if name == navigation.LANDING else name}?{query}")
            expect(page.get_by_role("heading", name=title, exact=True)).to_be_visible(
                timeout=60_000
            )
            page.wait_for_selector('[data-test-script-state="notRunning"]', timeout=60_000)
            expect(page.get_by_test_id("stException")).to_have_count(0)
            expect(page.get_by_text("member@example.com")).to_be_visible()
