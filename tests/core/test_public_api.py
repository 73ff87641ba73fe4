import doctest
from importlib import import_module
from pathlib import Path

import pytest

import srgm_core
from srgm_core import former_paths

ROOT = Path(__file__).parents[2]


def test_the_promised_names_stay():
    promised = {"DataError", "FailureData", "Fit", "Forecast", "fit", "forecast", "laplace", "read"}
    assert promised | {"Target", "assess", "compare"} <= set(srgm_core.__all__)


def test_the_examples_of_the_api_page_are_true(monkeypatch):
    monkeypatch.chdir(ROOT)
    result = doctest.testfile(str(ROOT / "docs" / "api.md"), module_relative=False)
    assert result.attempted > 10
    assert not result.failed


@pytest.mark.parametrize(("former", "present"), former_paths.MOVED.items())
def test_a_moved_module_is_the_same_module_under_its_former_path(former, present):
    assert import_module(f"srgm_core.{former}") is import_module(f"srgm_core.{present}")


def test_a_module_inside_a_moved_package_keeps_its_path_too():
    from srgm_core.planning import density

    assert density is import_module("srgm_core.studies.planning.density")
    with pytest.raises(ModuleNotFoundError):
        import_module("srgm_core.planning.absent")
