import streamlit as st

from srgm_dashboard.present.charts import fits as charts
from srgm_dashboard.present.explain import fit as explain
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.release import fit_cache, forecast_cache
from srgm_dashboard.web import elements, fit_settings, state

release = elements.start("fit")
data, settings = release.data, release.settings
with st.container(), st.spinner("Fitting"):
    lead, fit = st.container(), fit_cache.chosen(release)
    elements.plain(
        explain.alone(fit_cache.spread(fit, settings)) if fit.curve else explain.failure(fit)
    )
    elements.warnings(explain.cautions(release) if fit.curve else [])
    # It needs every tied model's range, so what is quicker goes out first.
    with lead:
        elements.answer(remaining.sentence(release))
    forecast = forecast_cache.forecast(release)

with elements.toolbar():
    view = elements.views("fit", ("Cumulative", "Per period", "Residuals", "Straight lines"))
    with fit_settings.popover(release, fit):
        rate, mission = fit_settings.target_rate(release), fit_settings.mission(release)
if fit.curve is None:
    st.stop()

if view == "Cumulative":
    total = charts.cumulative([fit], forecast, release.found_before_start)
    elements.chart(total, "Total failures and the model")
elif view == "Per period":
    elements.chart(charts.per_period([fit], forecast), "Failures and the model")
elif view == "Residuals":
    elements.chart(charts.residuals(fit), "Residuals")
    elements.note("Residuals are what the model misses. Long runs on one side mean a wrong shape.")
else:
    kind = st.radio("Line", list(explain.LINES), horizontal=True, **state.local("fit_line"))
    fit_line, x_title, y_title = explain.LINES[kind]
    if line := fit_line(data):
        elements.chart(charts.straight_line(line, x_title, y_title), f"{kind} plot")
    elements.plain(explain.straight_line(kind, line, data, rate))

elements.note(explain.against_forecast(fit, forecast))
elements.facts(*explain.measure_table(release, fit, rate, mission))
example = "You have set no target rate, so this one is an example. "
elements.note(
    example * fit_settings.is_example_rate(release, rate)
    + "The target rate and the length of the failure-free run are under Options."
)
with st.expander("Formula and parameters"):
    st.latex(fit.model.formula)
    elements.facts(*explain.parameter_table(fit))
    elements.paragraphs([*explain.method(fit), remaining.METHOD])
