"""Draw the manual's pictures from the samples: `make pictures`."""

import html
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.harness import QUIET, ROOT, SCREEN, chromium, running, wait_until_drawn

HERE = Path(__file__).parent
PAGES = {
    "welcome": ("", None),
    "first-verdict": ("?release=sample-telecom_with_target", None),
    "meeting": ("?release=sample-checklist_simulated", None),
    "blocking": ("?release=sample-open_bugs_simulated", "Blocking bugs"),
    "what-if": ("?release=sample-open_bugs_simulated", "What if"),
    "trend": ("trend?release=sample-telecom_current", None),
    "fit": ("fit?release=sample-telecom_current", None),
    "compare": ("compare?release=sample-telecom_current", None),
    "intervals": ("intervals?release=sample-telecom_current", None),
    "prior": ("prior?release=sample-telecom_with_previous", None),
}
GATE = "report data/open_bugs_simulated.csv --max-open Critical+=0 --today 2026-08-03 --require-met"
_TERMINAL = "margin:0;padding:1em;white-space:pre-wrap;background:#1b2430;color:#eef;font-size:17px"


def pages(page: Page, folder: Path) -> None:
    with running(folder) as url:
        for name, (address, view) in PAGES.items():
            page.goto(f"{url}/{address}")
            wait_until_drawn(page)
            if view:
                page.get_by_role("radio", name=view).click()
                wait_until_drawn(page)
            page.screenshot(path=HERE / f"{name}.png")


def sign_in(page: Page, folder: Path) -> None:
    settings = (ROOT / "docs/examples/google.toml").read_text().replace("replace this", 32 * "x")
    (folder / "sign-in.toml").write_text(settings)
    with running(folder, SRGM_SIGN_IN=str(folder / "sign-in.toml")) as url:
        page.goto(url)
        page.screenshot(
            path=HERE / "sign-in.png", clip={"x": 300, "y": 90, "width": 680, "height": 260}
        )


def gate(page: Page) -> None:
    command = [sys.executable, "-m", "srgm_dashboard", *GATE.split(), "--format", "text"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    shown = f"$ srgm {GATE} --format text > report.txt\n{done.stderr}$ echo $?\n{done.returncode}"
    page.set_content(f'<pre style="{_TERMINAL}">{html.escape(shown)}</pre>')
    page.locator("pre").screenshot(path=HERE / "pipeline.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=chromium(), args=QUIET).new_page(
            viewport=SCREEN
        )
        pages(tab, Path(scratch))
        sign_in(tab, Path(scratch))
        gate(tab)
