from dataclasses import replace

import pytest

from srgm_core import Target
from srgm_dashboard.present.meeting import verdict
from srgm_dashboard.release import Predecessor, forecast_cache, samples


@pytest.mark.parametrize("ahead", [None, 0.5, 3, 8.3, 20])
@pytest.mark.parametrize("name", [samples.WITH_BUGS, samples.WITH_PREVIOUS, samples.WITH_EFFORT])
def test_a_glance_gives_the_meetings_own_verdict(name, ahead):
    release = samples.load(name)
    limits, planned = release.target.max_open, ahead and release.data.end + ahead
    shipped = (Predecessor("Before", release.full.shipped(14)),)
    target = Target(3, planned_time=planned, max_open=limits)
    release = replace(release, target=target, predecessors=shipped)
    quick, full = forecast_cache.at_a_glance(release), forecast_cache.assessment(release)
    assert quick.forecast.horizon < full.forecast.horizon
    assert (quick.criteria, quick.chance, quick.blocking) == (
        full.criteria,
        full.chance,
        full.blocking,
    )
    assert verdict.headline(quick) == verdict.headline(full)
