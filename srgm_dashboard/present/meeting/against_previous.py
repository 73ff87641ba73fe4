"""This release beside the previous one, at the same time since each one's start."""

import math

import numpy as np
import plotly.graph_objects as go

from srgm_core import FailureData
from srgm_core.data.dispersion import around_smooth_trend
from srgm_core.data.units import convertible, time_ratio
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.charts import theme
from srgm_dashboard.release import Release

RECENT_PERIODS = 4
LEVEL = 0.9


def applies(release: Release) -> bool:
    return release.prior is not None and convertible(release.prior.unit, release.data.unit)


def sentence(release: Release) -> str:
    """Ahead means fewer failures lately, by more than chance explains."""
    assert release.previous is not None
    data, name = release.so_far, release.previous.name
    times, totals = _previous(release)
    now = data.end
    recent = data.between(max(data.periods - RECENT_PERIODS, 0) + 1, data.periods)
    then = min(now, times[-1])
    before, by_then = np.round(np.interp([then - recent.end, then], times, totals)).astype(int)
    theirs = int(by_then - before)
    length = rounding.length(recent, recent.end).removeprefix("1 ")
    lately = f"{formatting.exact_failures(recent.total)} in the last {length}"
    standing = _standing(recent.total, theirs, data)
    moment = formatting.period_name(data, data.periods)
    if then < now:
        return (
            f"{name} has no data as late as {moment}. This release is {standing} where that one "
            f"ended: {lately} against {theirs:,}, and {data.total:,} in all against {by_then:,}."
        )
    return (
        f"At {moment}, this release is {standing} {name}: {lately} against {theirs:,}, "
        f"and {data.total:,} in all against {by_then:,}."
    )


def chart(release: Release) -> go.Figure:
    assert release.previous is not None
    data, (times, totals) = release.so_far, _previous(release)
    title = f"{formatting.sentence(data.unit)} of testing"
    figure = theme.figure(title, theme.per_period_title(data))
    figure.add_bar(
        x=data.ends,
        y=theme.bar_heights(data),
        width=0.8 * data.lengths,
        name=theme.escaped(release.name),
        marker_color=theme.BLUE,
    )
    rates = np.diff(totals) / np.diff(times) * data.period_length
    theme.add_line(figure, times[1:], rates, release.previous.name, color=theme.VERMILION)
    figure.update_layout(yaxis_rangemode="tozero")
    return figure


def _previous(release: Release) -> tuple[np.ndarray, np.ndarray]:
    """Its period edges in this release's unit, and its total at each."""
    prior = release.prior
    assert prior is not None
    ratio = time_ratio(prior.unit, release.data.unit)
    return prior.edges * ratio, np.append(0, prior.cumulative)


def _standing(ours: int, theirs: int, data: FailureData) -> str:
    chance = around_smooth_trend(data).critical(LEVEL) * math.sqrt(ours + theirs)
    if abs(ours - theirs) <= chance:
        return "about level with"
    return "ahead of" if ours < theirs else "behind"
