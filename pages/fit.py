import streamlit as st

from srgm_dashboard.present.charts import fits as charts
from srgm_dashboard.present.explain import fit as explain
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.release import fit_cache, forecast_cache
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.analysis import fit_settings, warning

release = elements.start("fit")
data = release.data
with st.container(), st.spinner("Fitting"):
    fit = fit_cache.chosen(release)
    elements.answer(explain.answer(release, fit))
    elements.plain(remaining.advice(release))
    warning.show(release, explain.cautions(release) if fit.curve else [])
    forecast = forecast_cache.forecast(release)

with elements.toolbar():
    view = elements.views("fit", ("Cumulative", "Per period", "Residuals", "Straight lines"))
    with fit_settings.popover(release, fit):
        rate, mission = fit_settings.target_rate(release), fit_settings.mission(release)
if fit.curve is None:
    st.stop()

if view == "Straight lines":
    kind = st.radio(
        "Line",
        list(explain.LINES),
        horizontal=True,
        label_visibility="collapsed",
        **state.local("fit_line"),
    )
    fit_line, x_title, y_title = explain.LINES[kind]
    if line := fit_line(data):
        elements.chart(charts.straight_line(line, x_title, y_title), f"{kind} plot")
    elements.note(explain.straight_line(kind, line, data, rate))
elif view == "Residuals":
    elements.chart(charts.residuals(fit), "Residuals")
    elements.note("Residuals are what the model misses. Long runs on one side mean a wrong shape.")
else:
    stage, side = st.columns([2, 1])
    with stage:
        if view == "Cumulative":
            total = charts.cumulative([fit], forecast, release.found_before_start)
            elements.chart(total, "Total failures and the model")
        else:
            elements.chart(charts.per_period([fit], forecast), "Failures and the model")
    with side.container(height="content" if len(fit.params) <= 4 else 340, border=False):
        elements.facts(*explain.parameters_in_words(fit))
    elements.note(explain.meetings_rate(release))

with st.expander("More figures"):
    elements.facts(*explain.measure_table(release, fit, rate, mission))
with st.expander("Method"):
    st.latex(fit.model.formula)
    elements.facts(*explain.parameter_table(fit))
    elements.paragraphs([*explain.method(fit), remaining.METHOD])
