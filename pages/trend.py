import streamlit as st

from srgm_core.working_calendar import follows_dates
from srgm_dashboard.present import calendar_words
from srgm_dashboard.present.charts import trend as charts
from srgm_dashboard.present.explain import trend as explain
from srgm_dashboard.release import forecast_cache
from srgm_dashboard.web import elements
from srgm_dashboard.web.analysis import warning
from srgm_dashboard.web.data import calendar_view

release = elements.start("trend")
data, trend = release.data, forecast_cache.trend(release)

elements.answer(explain.answer(data, trend))
elements.plain(explain.factor_line(data, trend))
warning.show(release)
elements.chart(charts.laplace(data, trend), "Laplace factor and failures over time")
if lulls := calendar_words.lull_line(data, release.calendar, data.end):
    elements.note(lulls)
with st.expander("More figures"):
    elements.plain(explain.suitable_models(data, trend))
    elements.sheet(explain.sheet(data, trend))
    if follows_dates(data):
        calendar_view.year_end_switch(release)
elements.method(explain.method(data, trend), explain.FORMULA)
