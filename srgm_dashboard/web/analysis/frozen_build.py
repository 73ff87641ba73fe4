"""The stretch over which the user says that the build was frozen.

Each end is saved as the day or the time at which its period begins, so new data does not move it.
"""

from datetime import date, timedelta

import streamlit as st

from srgm_core import FailureData
from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release
from srgm_dashboard.web import state

_FROM, _UNTIL = "frozen_from", "frozen_until"


def stretch(release: Release) -> tuple[int, int] | None:
    """Periods of `release.so_far`; None until the user has said since when."""
    data = release.so_far
    # Earlier versions saved the periods of one state of the data.
    former = state.typed(f"stretch_{release.data.fingerprint}")
    skipped = data.periods - release.data.periods
    first, last = (skipped + each for each in former) if isinstance(former, tuple) else (None, None)
    first = _choose(data, _FROM, "Build frozen since", "Not frozen", first, 1)
    if first is None:
        return None
    latest = f"The latest {formatting.period_noun(data)}"
    return first, _choose(data, _UNTIL, "Until", latest, last, first) or data.periods


def _choose(
    data: FailureData, name: str, label: str, blank: str, former: int | None, least: int
) -> int | None:
    starts, names = _starts(data), formatting.period_names(data)
    saved = state.typed(name, "never chosen")
    period = former if isinstance(saved, str) else _period_at(starts, saved)
    period = period if period and least <= period <= data.periods else None
    st.selectbox(
        label,
        [0, *range(data.periods, least - 1, -1)],
        format_func=lambda each: formatting.sentence(names[each - 1]) if each else blank,
        **state.bound(
            name, period or 0, lambda new: state.keep(name, starts[new - 1] if new else None)
        ),
    )
    return period


def _starts(data: FailureData) -> list[date] | list[float]:
    if data.start_date and data.dates:
        return [data.start_date, *(day + timedelta(days=1) for day in data.dates[:-1])]
    return (data.origin + data.edges[:-1]).tolist()


def _period_at(starts: list, saved: object) -> int | None:
    """The period that begins nearest to `saved`; None if it is later than all of them."""
    if not isinstance(saved, type(starts[0])) or saved > starts[-1]:
        return None
    return min(range(len(starts)), key=lambda index: abs(starts[index] - saved)) + 1
