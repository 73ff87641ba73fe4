"""The documented nginx set-up on loopback: HTTPS, a port of its own, a sub-path and sign-in."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from oidc_provider_mock import User, run_server_in_thread
from playwright.sync_api import expect

from benchmarks.harness import ROOT, SCREEN, free_port

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::DeprecationWarning")]

SETTINGS = """
[auth]
redirect_uri = "https://LocalHost:{port}/srgm/oauth2callback"
cookie_secret = "a secret for this test alone, long enough"
client_id = "srgm"
client_secret = "any"
server_metadata_url = "http://localhost:{provider}/.well-known/openid-configuration"

[access]
domains = ["example.com"]
"""
MEMBER = User(sub="member", claims={"email": "member@example.com", "email_verified": True})


@pytest.fixture(scope="module")
def nginx():
    path = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not (path and shutil.which("openssl")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no nginx, or no openssl")
    return path


@pytest.fixture(scope="module")
def team(nginx, start_server, tmp_path_factory):
    """The folder with the certificate, the proxy's port, and the dashboard's own address."""
    folder, port = tmp_path_factory.mktemp("proxy"), free_port()
    certificate = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost"
        " -keyout key.pem -out certificate.pem"
    )
    subprocess.run(certificate.split(), cwd=folder, check=True, capture_output=True)
    with (
        pytest.MonkeyPatch.context() as patch,
        run_server_in_thread(user_claims=[MEMBER]) as provider,
    ):
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        file = folder / "sign-in.toml"
        file.write_text(SETTINGS.format(port=port, provider=provider.server_port))
        with start_server(
            folder, SRGM_SIGN_IN=str(file), STREAMLIT_SERVER_BASE_URL_PATH="srgm"
        ) as url:
            yield folder, port, url


@contextmanager
def proxy(nginx, folder, port, upstream, host):
    site = (ROOT / "docs" / "examples" / "nginx.conf").read_text()
    for documented, here in {
        "listen 443": f"listen 127.0.0.1:{port}",
        "/etc/ssl/srgm": str(folder),
        "http://127.0.0.1:8501": upstream,
        "Host $http_host": f"Host {host}",
    }.items():
        assert documented in site
        site = site.replace(documented, here)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (file := folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; error_log stderr; events {{}}\n"
        f"http {{ access_log off; {temporary}\n{site}}}"
    )
    process = subprocess.Popen([nginx, "-e", "stderr", "-p", folder, "-c", file])
    try:
        while not listens(port):
            assert process.poll() is None, "nginx did not start"
            time.sleep(0.05)
        yield f"https://localhost:{port}/srgm"
    finally:
        process.kill()
        process.wait()


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.mark.parametrize("host", ["$http_host", "$host"])
def test_a_member_signs_in_and_works_through_nginx(nginx, team, browser, host):
    with (
        proxy(nginx, *team, host) as url,
        browser.new_context(viewport=SCREEN, ignore_https_errors=True) as context,
    ):
        page = context.new_page()
        assert page.goto(url).status == 401
        page.get_by_role("button", name="Sign in").click()
        page.locator("button[name=sub][value=member]").first.click()
        expect(page.get_by_text("member@example.com")).to_be_visible()
        assert page.url.startswith(url)
        with page.expect_response("**/upload_file/**") as upload:
            large = {"name": "large.csv", "mimeType": "text/csv", "buffer": b" " * 2_000_000}
            page.locator("input[type=file]").first.set_input_files(large)
        assert upload.value.ok


def test_the_images_health_check_passes_under_a_sub_path(team, page):
    _, _, url = team
    command = re.search(r"HEALTHCHECK.*?CMD (\[.*?\])\n", (ROOT / "Dockerfile").read_text(), re.S)
    script = json.loads(command[1])[-1].replace("8501", str(urlsplit(url).port))
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
    assert page.request.get(f"{url}/srgm/_stcore/health").status == 200
    assert page.request.get(f"{url}/srgm/_stcore/metrics").status == 401
