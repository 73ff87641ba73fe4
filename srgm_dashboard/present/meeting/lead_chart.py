"""The meeting's one large chart: that of the criterion which matters most."""

import plotly.graph_objects as go

from srgm_core.release import Assessment, Criterion
from srgm_dashboard.present.charts import criterion as criterion_charts
from srgm_dashboard.present.charts import forecast as forecast_charts
from srgm_dashboard.present.charts import progress
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.release import Release, forecast_cache

_CHARTED = ("open", "rate", "ceiling", "run", "passed")


def criterion(assessment: Assessment) -> Criterion | None:
    """The one that holds the release back, or else the least likely. None is the failures."""
    judged = [c for c in assessment.criteria if c.kind in _CHARTED and c.chance is not None]
    if all(each.kind in ("rate", "ceiling") for each in judged):
        return None
    if assessment.holding_back in judged:
        return assessment.holding_back
    return min(judged, key=lambda each: (each.chance, each.kind != "open", -each.limit))


def open_limits(assessment: Assessment) -> dict[str, str]:
    """For each limit on open bugs that has a chart: its title, and its severity or group."""
    limits = [each for each in assessment.criteria if each.kind == "open" and not each.problem]
    return {names.open_title(each.name): each.name for each in limits}


def of(release: Release) -> go.Figure:
    assessment = forecast_cache.assessment(release)
    chosen = criterion(assessment)
    if chosen is None or chosen.kind == "rate":
        return forecast_charts.per_period(assessment, release.full)
    if chosen.kind == "open":
        return criterion_charts.open_bugs(assessment, chosen.name, full=release.full)
    if chosen.kind == "ceiling":
        return criterion_charts.ceiling(assessment, chosen)
    return progress.s_curve(assessment)
