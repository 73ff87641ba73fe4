"""When testing is slow or idle, and the effort that is planned."""

import math
from bisect import bisect_left
from dataclasses import replace
from functools import partial

import streamlit as st

from srgm_core import FailureData
from srgm_core.forecasting.history import assumed_effort
from srgm_core.working_calendar import Lull, follows_dates, public_holidays
from srgm_dashboard.present import calendar_words as words
from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release, effort_plan
from srgm_dashboard.web import elements, state

MARKABLE_AHEAD = 53
SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)
FEWEST_PLANNED, MOST_PLANNED, PLANNED_IN_A_ROW = 10, 55, 5


def show(release: Release) -> None:
    if follows_dates(release.full):
        _holidays(release)
    _marks(release)
    if normal := assumed_effort(release.full, None, release.calendar):
        _effort_plan(release, normal)


def year_end_switch(release: Release) -> None:
    st.checkbox(
        "Allow for the year-end lull",
        help=words.year_end_help(),
        **state.bound("calendar_year_end", release.calendar.year_end, partial(_set, "year_end")),
    )


def _holidays(release: Release) -> None:
    countries = public_holidays.countries()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="large"):
        st.selectbox(
            "Public holidays of",
            list(countries),
            index=None,
            format_func=lambda code: countries.get(code, code),
            placeholder="No country",
            width=320,
            **state.bound("calendar_country", release.calendar.country, partial(_set, "country")),
        )
        year_end_switch(release)


def _marks(release: Release) -> None:
    data, noun = release.full, formatting.period_noun(release.full)
    ends = words.period_ends(data, MARKABLE_AHEAD)
    labels = {end: formatting.sentence(words.period_label(data, end)) for end in ends}
    keys = [state.key(f"mark_{part}") for part in ("from", "to", "share")]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            f"Mark a slow or idle {noun}",
            ends,
            index=data.periods - 1,
            format_func=lambda end: labels.get(end, ""),
            key=keys[0],
        )
        st.selectbox(
            "Up to",
            ends,
            index=None,
            format_func=lambda end: labels.get(end, ""),
            placeholder=f"Only that {noun}",
            key=keys[1],
        )
        st.selectbox("Testing", SHARES, format_func=words.share_label, key=keys[2])
        st.button("Mark", on_click=state.callback(_mark, data, ends, keys))
    for number, lull in enumerate(release.calendar.lulls):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Remove", key=f"unmark_{number}", on_click=state.callback(_unmark, lull))
            elements.plain(words.mark_label(data, lull))
    elements.note(
        f"Past or future. Few failures in such a {noun} are not taken for improvement, and few "
        "are expected of one to come."
    )


def _effort_plan(release: Release, normal: float) -> None:
    data, planned = release.full, dict(release.effort_plan)
    now = data.origin + data.end
    furthest = max([release.target.planned_time or now, *planned])
    periods = min(
        max(math.ceil((furthest - now) / data.period_length) + 1, FEWEST_PLANNED), MOST_PLANNED
    )
    periods += -periods % PLANNED_IN_A_ROW
    ends = words.period_ends(data, periods)[-periods:]
    elements.plain(
        "Planned effort. Where it is blank, the test keeps its pace. Normal is "
        f"{formatting.number(normal)} {formatting.effort_unit(data)} "
        f"{formatting.each_period(data)}."
    )
    for start in range(0, periods, PLANNED_IN_A_ROW):
        for column, end in zip(st.columns(PLANNED_IN_A_ROW), ends[start:], strict=False):
            effort = next(
                (float(each) for at, each in planned.items() if math.isclose(at, end)), None
            )
            column.number_input(
                elements.label(formatting.sentence(words.period_label(data, end))),
                min_value=0.0,
                value=None,
                step=1.0,
                format="%g",
                **state.bound(f"planned_effort_{end}", effort, partial(_plan, end)),
            )
    if planned:
        st.button("Clear the plan", on_click=state.updating(effort_plan=()))


def _set(name: str, value: object) -> None:
    state.update_part("calendar", **{name: value})


def _mark(data: FailureData, ends: list[float], keys: list[str]) -> None:
    first, last, share = map(state.peek, keys)
    if first is None or share is None:
        return
    first, last = sorted((first, first if last is None else last))
    at = bisect_left(ends, first)
    lull = Lull(ends[at - 1] if at else data.origin, last, share)

    def marked(release: Release) -> Release:
        uncovered = [
            old for old in release.calendar.lulls if old.start < lull.start or old.end > lull.end
        ]
        return replace(release, calendar=replace(release.calendar, lulls=(*uncovered, lull)))

    state.edit(marked)


def _unmark(lull: Lull) -> None:
    if release := state.current():
        _set("lulls", tuple(each for each in release.calendar.lulls if each != lull))


def _plan(end: float, effort: float | None) -> None:
    state.edit(
        lambda old: replace(old, effort_plan=effort_plan.with_effort(old.effort_plan, end, effort))
    )
