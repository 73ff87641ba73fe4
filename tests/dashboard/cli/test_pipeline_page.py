"""The commands in the manual's two pipeline steps, against stand-ins for the trackers."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.dashboard.trackers import stand_ins

ROOT = Path(__file__).parents[3]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "result"), [(stand_ins.GitHub, "summary"), (stand_ins.GitLab, "gate.xml")]
)
def test_the_step_fails_on_an_open_critical_and_names_it(tmp_path, kind, result):
    steps = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/pipeline.md").read_text(), re.S)
    step = next(each for each in steps if f"fetch {kind.kind}" in each)
    commands = re.findall(r"(?m)^[ -]*(srgm .*)$", step)
    with stand_ins.serving(kind()) as tracker:
        variables = {
            **dict.fromkeys(("GITHUB_API_URL", "CI_SERVER_URL"), tracker.url),
            **dict.fromkeys(("GITHUB_REPOSITORY", "CI_PROJECT_PATH"), tracker.query),
            "GITHUB_STEP_SUMMARY": "summary",
            "SRGM_TRACKER_TOKEN": tracker.token,
            "NO_PROXY": "127.0.0.1",
            "PYTHONPATH": str(ROOT),
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        }
        script = ["sh", "-ec", "\n".join(commands)]
        done = subprocess.run(script, cwd=tmp_path, env=os.environ | variables, capture_output=True)
    critical = next(
        i for i in tracker.items if i.counts and i.severity == "Critical" and not i.closed
    )
    assert done.returncode == 1, done.stderr
    assert f"/issues/{critical.number}" in (tmp_path / result).read_text()
