"""Malaiya's worked examples, and Musa's demonstration chart."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from srgm_core import DataError, FailureData
from srgm_core.studies import system
from srgm_core.studies.demonstration import Demonstration, Risks
from srgm_core.studies.planning import density, growth
from srgm_core.studies.planning.density import Project
from srgm_core.studies.planning.growth import Exponential, Goal

EXAMPLE = Project(20, "integration test", "average", 2, 0.2)


def test_defect_density_and_its_calibration():
    found = density.estimate(EXAMPLE, 12, 16)
    assert (*found.densities, *found.defects) == approx((32.4, 43.2, 648, 864))
    assert density.calibrate([density.constant_of(EXAMPLE, n) for n in (864, 648)]) == approx(
        (12, 16)
    )
    assert density.flow(648, "integration test")[3].remaining == approx(648)


def test_time_to_a_density():
    rate = growth.rate_from_exposure(4e-7, 10, 2.5, 70e6)
    outcome = growth.reach(Exponential(250, rate), Goal("density", 2.5), 10)
    assert (rate, outcome.time, outcome.test_intensity) == approx((1.12e-3, 2056, 0.028), rel=1e-4)
    assert growth.rate_from_past(rate, 10, 20) == approx(rate / 2)


@pytest.mark.parametrize("curve", [Exponential(250, 1e-3), Exponential(250, 1e-3).logarithmic()])
def test_a_field_target_is_easier_by_the_acceleration_factor(curve):
    outcome = growth.reach(curve, Goal("mttf", 500, acceleration=10), 10)
    assert (outcome.test_intensity, outcome.field_intensity) == approx((0.02, 0.002))


def test_modules_in_sequence_and_together():
    modules = [system.Module("a", 0.01, 2, 3), system.Module("b", 0.02, 1, 4)]
    one_by_one, together = system.sequential(modules), system.concurrent(modules, 10)
    assert (one_by_one.rate, one_by_one.reliability) == approx((0.014, math.exp(-0.14)))
    assert (together.rate, together.reliability) == approx((0.03, math.exp(-0.3)))
    assert [module.name for module in one_by_one.dominant] == ["b"]


def test_three_versions():
    versions = system.ThreeVersions(4e-4, 2.5e-6, 2.5e-7)
    assert (versions.independent, versions.correlated) == approx((4.8e-7, 7.75e-6), rel=1e-3)
    assert versions.improvement(versions.correlated) == approx(51.6, abs=0.05)


def test_a_budget_is_shared_out_whole():
    assert system.share_out([0.5, 0.499, 0.001], 101, least=2) == (50, 49, 2)


@pytest.mark.parametrize(
    "impossible",
    [
        lambda: Project(-1),
        lambda: system.ThreeVersions(1.5, 0, 0),
        lambda: system.ThreeVersions(0.001, 0.01, 0),
        lambda: system.Module("a", -1),
        lambda: system.share_out([0.5, 0.5], 3, least=2),
        lambda: Risks(alpha=0.7),
    ],
)
def test_impossible_inputs_are_refused(impossible):
    with pytest.raises(DataError):
        impossible()


def test_the_demonstration_lines():
    assert Risks().accept_at([0, 16]) == approx([2.1972, 13.2876], abs=5e-5)
    assert Risks().reject_at(16) == approx(8.8931, abs=5e-5)


@pytest.mark.parametrize(("target", "verdict"), [(3.4, "accept"), (3, "continue"), (2.2, "reject")])
def test_the_demonstration_verdict(target, verdict):
    test = Demonstration(FailureData.from_counts([50, 4, 4, 4, 4]), 2, 5, target)
    assert test.verdict == verdict
    assert test.best_target == approx(13.2876 / 4, abs=1e-4)
    assert test.more_testing() == approx(max(13.2876 / target - 4, 0), abs=1e-4)


@pytest.mark.parametrize(
    ("counts", "verdict", "decided_at", "standing"),
    [
        ([5, 0, 0], "reject", 1, "continue"),
        ([5, 0, 0, 0, 0, 0], "reject", 1, "accept"),
        ([0, 0, 0, 3], "accept", 3, "continue"),
        ([0, 0, 0, 9], "reject", 4, "reject"),
        ([4, 0, 0], "continue", None, "continue"),
    ],
)
def test_a_line_once_reached_decides(counts, verdict, decided_at, standing):
    test = Demonstration(FailureData.from_counts(counts), 1, len(counts), 1)
    assert (test.verdict, test.decided_at, test.standing) == (verdict, decided_at, standing)
    assert replace(test, target=1.001 * test.best_target).verdict == "accept"
