import doctest
from pathlib import Path

import srgm_core

ROOT = Path(__file__).parents[2]


def test_the_promised_names_stay():
    promised = {"DataError", "FailureData", "Fit", "Forecast", "fit", "forecast", "laplace", "read"}
    assert promised | {"Target", "assess", "compare"} <= set(srgm_core.__all__)


def test_the_examples_of_the_api_page_are_true(monkeypatch):
    monkeypatch.chdir(ROOT)
    result = doctest.testfile(str(ROOT / "docs" / "api.md"), module_relative=False)
    assert result.attempted > 10
    assert not result.failed
