import streamlit as st

from srgm_dashboard.present.charts import trend as charts
from srgm_dashboard.present.explain import trend as explain
from srgm_dashboard.release import fit_cache
from srgm_dashboard.web import elements, fit_settings

release = elements.start("trend")
data = release.data
trend = fit_cache.trend(data, release.settings.overdispersion)

elements.answer(explain.answer(data, trend))
elements.note(explain.factor_line(data, trend))
with elements.toolbar():
    view = elements.views("trend", ("Laplace factor", "Running average"))
    with st.popover("Options"):
        fit_settings.scatter()
if view == "Laplace factor":
    elements.chart(charts.laplace(data, trend), "Laplace factor over time")
else:
    elements.chart(charts.running_average(data, trend), "Failures and their running average")
elements.plain(explain.suitable_models(data, trend))
elements.sheet(explain.sheet(data, trend))
elements.method(explain.METHOD, explain.FORMULA)
