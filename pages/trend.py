import streamlit as st

from srgm_core.working_calendar import follows_dates
from srgm_dashboard.present import calendar_words
from srgm_dashboard.present.charts import trend as charts
from srgm_dashboard.present.explain import trend as explain
from srgm_dashboard.release import forecast_cache
from srgm_dashboard.web import elements, fit_settings
from srgm_dashboard.web.data import calendar_view

release = elements.start("trend")
data, trend = release.data, forecast_cache.trend(release)

elements.answer(explain.answer(data, trend))
lulls = calendar_words.lull_line(data, release.calendar, data.end)
elements.note(" ".join(filter(None, [explain.factor_line(data, trend), lulls])))
with elements.toolbar():
    view = elements.views("trend", ("Running average", "Laplace factor"))
    with st.popover("Options"):
        fit_settings.scatter()
        if follows_dates(data):
            calendar_view.year_end_switch(release)
if view == "Laplace factor":
    elements.chart(charts.laplace(data, trend), "Laplace factor over time")
else:
    elements.chart(charts.running_average(data, trend), "Failures and their running average")
elements.plain(explain.suitable_models(data, trend))
elements.sheet(explain.sheet(data, trend))
elements.method(explain.METHOD, explain.FORMULA)
