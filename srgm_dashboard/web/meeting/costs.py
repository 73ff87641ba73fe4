"""Waiting or shipping: the inputs of the costs, beside their answer."""

import streamlit as st

from srgm_core.release.costs import Prices, by_release_date
from srgm_dashboard.present import formatting
from srgm_dashboard.present.meeting import after_release, waiting
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.web import elements, state

_LARGEST = 1e11


def show(release: Release) -> str:
    """Returns the line to go under it."""
    assessment = forecast_cache.assessment(release)
    data = assessment.data
    with st.container(horizontal=True, gap="xsmall"):
        testing = _price(f"Cost of {formatting.periods(data, 1)} of testing", "testing")
        fix = _price("Cost of a fix now", "fix")
        failure = _price("Cost of a failure after release", "failure")
        life = st.number_input(
            elements.label(f"{formatting.sentence(formatting.period_noun(data))}s that count"),
            1,
            1000,
            int(Prices.life),
            help="For how long from now a failure still costs, such as until the next release.",
            width=170,
            **state.local("cost_life", lambda value: isinstance(value, int) and 0 < value <= 1000),
        )
    if testing is None or fix is None or failure is None:
        return "Give the three costs, in any one currency, to see the cheapest date."
    curve = by_release_date(after_release.slipped(assessment), Prices(testing, fix, failure, life))
    elements.plain(waiting.sentence(assessment, curve))
    elements.chart(waiting.chart(assessment, curve), "Cost by release date", stretch=True)
    return waiting.assumption(assessment)


def _price(label: str, name: str) -> float | None:
    def usable(value: object) -> bool:
        return value is None or (isinstance(value, float) and 0 <= value <= _LARGEST)

    keep = state.local(f"cost_{name}", usable)
    return st.number_input(elements.label(label), 0.0, _LARGEST, None, 100.0, "%g", **keep)
