"""The Test effort page's view of several kinds of testing."""

from collections.abc import Callable

import streamlit as st

from srgm_core import DataError
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.charts import effort as charts
from srgm_dashboard.present.explain import activities as explain
from srgm_dashboard.release import Release, fit_cache, forecast_cache
from srgm_dashboard.web import elements
from srgm_dashboard.web.checked_inputs import Fields


def show(release: Release, say: Callable[[str], None]) -> None:
    """`say` writes the answer, which is the page's headline only if it has no other."""
    data = release.data
    try:
        with st.spinner("Fitting every combination"):
            chosen = fit_cache.activities(data, overdispersion=release.settings.overdispersion)
    except DataError as error:
        say(str(error))
        return
    say(explain.answer(chosen))
    fields, head = Fields("activities"), st.container()
    stage, inputs = st.columns([3, 1])
    with inputs:
        first = st.container()
        wanted = fields.optional("Failures wanted, if any")
        with st.popover("Costs"):
            costs = {name: fields.number(f"Cost of one {name}", 1) for name in data.covariates}
        with first:
            usual = explain.usual_budget(data, costs)
            label = f"Budget for the next {rounding.span(data, 1)}"
            budget = fields.optional(label, placeholder=formatting.number(usual)) or usual
    fields.require(head)
    with stage:
        elements.facts(*explain.plans(chosen, budget, costs, wanted))
        chart = charts.by_activity(chosen, explain.named(chosen.best.betas))
        elements.chart(chart, "Failures and the kinds of testing")
    elements.note(explain.limits(chosen, forecast_cache.forecast(release)))
    elements.facts(*explain.effects(chosen))
    with st.expander("Every model that was tried"):
        elements.sheet(explain.sheet(chosen, release.found_before_start))
    elements.method(
        explain.METHOD, f"{explain.FORMULA}, \\qquad h_i = {chosen.best.hazard.formula}"
    )
