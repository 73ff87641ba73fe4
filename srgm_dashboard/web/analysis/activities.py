"""The Test effort page's view of several kinds of testing."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from srgm_core import DataError
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.charts import effort as charts
from srgm_dashboard.present.explain import activities as explain
from srgm_dashboard.release import Release, fit_cache, forecast_cache
from srgm_dashboard.web import elements
from srgm_dashboard.web.analysis import warning
from srgm_dashboard.web.analysis.checked_inputs import Fields


def show(release: Release, head: DeltaGenerator) -> None:
    """The answer goes into `head`."""
    data, settings = release.data, release.settings
    try:
        with st.spinner("Fitting every combination"):
            chosen = fit_cache.activity_selection(data, overdispersion=settings.overdispersion)
    except DataError as error:
        with head:
            elements.answer(str(error))
        return
    with head:
        elements.answer(explain.answer(chosen))
        warning.show(release)
    fields = Fields("activities")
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
    fields.require(stage)
    with stage:
        elements.facts(*explain.plans(chosen, budget, costs, wanted))
        elements.note(explain.plans_note(forecast_cache.forecast(release)))
    with st.expander("More figures"):
        elements.facts(*explain.effects(chosen))
        chart = charts.by_activity(chosen, explain.quoted(chosen.best.betas))
        elements.chart(chart, "Failures and the kinds of testing")
        elements.sheet(explain.sheet(chosen, release.found_before_start))
    elements.method(
        explain.METHOD, f"{explain.FORMULA}, \\qquad h_i = {chosen.best.hazard.formula}"
    )
