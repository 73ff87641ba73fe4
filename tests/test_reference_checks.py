"""The checks in the reference folder, on real series and files that are not ours to ship."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "optimum.py",
        "backtest.py",
        "inputs/check.py",
        "inputs/check.py inputs/field",
        "inputs/check.py inputs/field_more",
    ],
)
def test_the_reference_check_passes(shared, command):
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[1])}
    result = subprocess.run(
        [sys.executable, *(shared / part for part in command.split())],
        env=environment,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout + result.stderr
