from functools import partial

import streamlit as st

from srgm_dashboard.present.charts import fits as charts
from srgm_dashboard.present.explain import compare as explain
from srgm_dashboard.present.explain.fit import data_cautions
from srgm_dashboard.release import fit_cache
from srgm_dashboard.web import elements, fit_settings, state

release = elements.start("compare")
data, settings = release.data, release.settings
head = st.container()
with elements.toolbar():
    view = elements.views("compare", ("Cumulative", "Per period", "Relative error"))
    with fit_settings.popover(release):
        curves = st.container()
        slow = st.toggle("Include the slow fault-type models", **state.local("compare_slow"))
        eventual = fit_settings.eventual_total(release)

with head, st.spinner("Fitting every model"):
    ranking = fit_cache.ranking(data, settings, slow)
    elements.answer(explain.recommendation(ranking))
    if ranking.best is None:
        st.stop()
    elements.warnings(data_cautions(data, fit_cache.trend(data, settings.overdispersion)))

fits = {row.fit.model.name: row.fit for row in ranking.ranked}
names = curves.multiselect(
    "Curves shown", sorted(fits), placeholder="The best five", **state.local("compare_curves")
)
shown = [fits[name] for name in names if name in fits]
shown = shown or [row.fit for row in ranking.distinct[: explain.MOST_CURVES]]
if view == "Cumulative":
    elements.chart(charts.cumulative(shown), "Total failures and the models")
elif view == "Per period":
    elements.chart(charts.per_period(shown), "Failures and the models")
else:
    with st.spinner("Fitting to earlier data"):
        errors = [fit_cache.relative_errors(fit, settings) for fit in shown]
    elements.chart(charts.relative_errors(shown, errors), "Relative error of earlier fits")
    elements.note(explain.ERRORS_NOTE)

with st.spinner("Testing the predictions"):
    elements.plain(explain.prediction(ranking, settings))
    every = st.toggle("Show every criterion", **state.local("compare_every"))
    table = partial(explain.sheet, ranking, settings, eventual)
    columns = None if every else [*explain.FEW, "AE %"]
    elements.sheet(table(every), columns, partial(table, True))
elements.note(
    "Weight is a model's share of the support in the data. Point at a heading for its meaning."
)
elements.method(explain.METHOD)
