"""The meeting's one large chart: that of the criterion which matters most."""

import plotly.graph_objects as go

from srgm_core.release import Assessment, Criterion
from srgm_dashboard.present.charts import criterion as criterion_charts
from srgm_dashboard.present.charts import forecast as forecast_charts
from srgm_dashboard.release import Release, forecast_cache


def criterion(assessment: Assessment) -> Criterion | None:
    """The one that holds the release back, or else the least likely. None is the failures."""
    judged = [each for each in assessment.criteria if each.chance is not None]
    if not any(each.kind == "open" for each in judged):
        return None
    return assessment.holding_back or min(judged, key=lambda each: (each.chance, -each.limit))


def of(release: Release, height: int = 340) -> go.Figure:
    assessment = forecast_cache.assessment(release)
    if chosen := criterion(assessment):
        return criterion_charts.chart(assessment, chosen, height, release.full)
    return forecast_charts.per_period(assessment, height, release.full)
