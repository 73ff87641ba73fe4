"""A dashboard on loopback and a Chromium to drive it, for benchmarks and browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
SCREEN: Any = {"width": 1280, "height": 720}
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    # Whatever a page asks for, nothing leaves this machine.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
]
DRAWN = """() => document.querySelector("h1")
    && document.querySelector('[data-test-script-state="notRunning"]')
    && !document.querySelector('[data-testid="stSkeleton"]')
    && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
        .every(chart => chart.querySelector(".main-svg"))"""


def chromium() -> str | None:
    names = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
    found = map(shutil.which, names)
    return os.environ.get("SRGM_CHROMIUM") or next(filter(None, found), None)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def running(
    data_folder: Path | str, port: int | None = None, script: str = "app.py", **environment: str
) -> Iterator[str]:
    """A freshly started server; yields its address."""
    port = port or free_port()
    command = [sys.executable, "-m", "streamlit", "run", script, "--server.headless=true"]
    process = subprocess.Popen(
        [*command, f"--server.port={port}"],
        cwd=ROOT,
        env={**os.environ, "SRGM_DATA_DIR": str(data_folder), **environment},
        stdout=subprocess.DEVNULL,
    )
    with serving(process, port) as url:
        yield url


@contextmanager
def serving(process: subprocess.Popen[bytes], port: int) -> Iterator[str]:
    """Waits until the server answers, and stops it afterwards."""
    url, deadline = f"http://127.0.0.1:{port}", time.monotonic() + 60
    try:
        while not _answers(url):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("The server did not start.")
            time.sleep(0.1)
        yield url
    finally:
        process.kill()
        process.wait()


def _answers(url: str) -> bool:
    try:
        urllib.request.urlopen(f"{url}/_stcore/health", timeout=5).close()
    except OSError:
        return False
    return True


def wait_until_drawn(page: Any) -> None:
    """Until the page's script has ended, and its charts are there."""
    page.wait_for_timeout(500)
    page.wait_for_function(DRAWN, timeout=180_000)
    page.wait_for_timeout(1000)
