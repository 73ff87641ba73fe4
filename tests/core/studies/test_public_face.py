"""Each of the five papers, through the names that `srgm_core.studies` exports."""

import math

import pytest
from pytest import approx

from srgm_core import DataError, FailureData, studies
from srgm_core.studies.fault_types.split import likely_types


def test_xie_gives_a_total_before_the_release_can_give_its_own(telecom, telecom_previous):
    early = studies.prior_release(telecom.up_to(12), telecom_previous, "goel_okumoto")
    assert (early.has_total, early.alone.total_faults) == (True, math.inf)
    assert early.fit.total_faults == approx(270.37, abs=0.01)
    assert early.shape.params["a"] == approx(199.48, abs=0.01)
    assert not studies.prior_release(telecom, telecom_previous).test.contradicted
    failed = studies.prior_release(telecom, FailureData.from_counts([0, 0]))
    assert (failed.fit.status, failed.has_total) == ("failed", False)


def test_kuo_needs_effort_and_says_what_more_of_it_finds(telecom, with_effort):
    study = studies.effort_study(with_effort)
    assert (study.trend.direction, study.trend.clear) == ("rising", True)
    assert 0 < study.found_with(10) < study.found_with(100) < study.fit.remaining_faults
    with pytest.raises(DataError, match="effort"):
        studies.effort_study(telecom)
    with pytest.raises(ValueError, match="no effort model"):
        studies.effort_study(with_effort, "goel_okumoto")


def test_kapur_leaves_out_no_severity():
    counts = {"Sev 1": [1, 2, 3, 2, 1, 0], "Sev 3": [20, 12, 7, 4, 2, 1]}
    data = FailureData.from_counts([21, 14, 10, 6, 3, 1], severities=counts)
    split = studies.split_by_type(data, "erlang")
    assert [(p.name, p.fit.data.total) for p in split.parts] == [("simple", 46), ("complex", 9)]
    with pytest.raises(ValueError, match="Give each of"):
        studies.split_by_type(data, types={"Sev 1": "hard"})


@pytest.mark.parametrize(
    ("names", "types"),
    [
        ("Sev 1, Sev 2, Sev 3", "complex hard simple"),
        ("P3, P0, P1, P2", "simple complex hard hard"),
        ("High, Medium, Low", "complex hard simple"),
        ("Blocker, Critical, Major, Minor, Trivial", "complex complex hard simple simple"),
        ("Simple, Hard, Complex, Odd", "simple hard complex hard"),
        ("Major", "hard"),
    ],
)
def test_severities_become_types_by_their_order(names, types):
    assert list(likely_types(names.split(", ")).values()) == types.split()


def test_malaiyas_ratio_is_absolute_given_size_and_speed(system1):
    ratios = studies.exposure_ratio(system1).rates * studies.Program(21_700, 4e6).linear_time
    assert ratios.min() < 1.89e-7 < ratios.max()


def test_the_overviews_plan():
    defects = studies.estimate_defects(studies.Project(10), 25, 25)
    plan = studies.Plan(defects, 1.12e-3, studies.Goal("density", 2.5))
    assert plan.times == approx([2056] * 2, abs=0.5)
