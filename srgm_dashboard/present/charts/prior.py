"""This release beside the previous one, each from the start of its test."""

import numpy as np
import plotly.graph_objects as go

from srgm_core.data.units import time_ratio
from srgm_core.studies.prior import PriorRelease
from srgm_dashboard.present.charts import fits, theme


def both_releases(study: PriorRelease, earlier: int = 0) -> go.Figure:
    """`earlier` failures, from before a late start, count in this release's total."""
    data, before, start = study.data, study.shape.data, study.start or 0.0
    chart = theme.figure(theme.testing_title(data.unit), "Failures in total")
    their_ends = before.ends * time_ratio(before.unit, data.unit)
    theme.add_points(chart, their_ends, before.cumulative, "Previous release", color=theme.DATA)
    theme.add_points(chart, start + data.ends, earlier + data.cumulative, "This release")
    span = fits.times(data)
    if study.has_total:
        span = np.linspace(0, max(span[-1], their_ends[-1] - start), fits.POINTS)
    borrowed, own = (earlier + fit.mean(span) for fit in (study.fit, study.alone))
    theme.add_line(chart, start + span, borrowed, "With the previous", **theme.nth_line(0))
    if study.alone.curve:
        theme.add_line(chart, start + span, own, "Without it", **theme.nth_line(1))
    seen = theme.highest(earlier + data.total, before.total, borrowed if study.has_total else 0)
    theme.reach_up_to(chart, min(theme.highest(seen, borrowed, own), 1.5 * seen))
    return chart
