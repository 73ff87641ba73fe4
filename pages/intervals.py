from dataclasses import replace

import streamlit as st

from srgm_dashboard.present.charts import intervals as charts
from srgm_dashboard.present.explain import intervals as explain
from srgm_dashboard.present.explain.fit import cautions, failure
from srgm_dashboard.present.tables import Sheet
from srgm_dashboard.release import fit_cache
from srgm_dashboard.web import elements, fit_settings, state

release = elements.start("intervals")
data, settings = release.data, release.settings
head = st.container()
with head, st.spinner("Fitting"):
    fit = fit_cache.chosen(release)
with elements.toolbar():
    view = elements.views("intervals", ("The curve", "New counts", "Has it settled?"))
    with fit_settings.popover(release, fit):
        method = st.radio(
            "Interval method",
            list(explain.METHODS),
            format_func=explain.METHODS.__getitem__,
            horizontal=True,
            **state.local("interval_method"),
        )
        rate, mission = fit_settings.target_rate(release), fit_settings.mission(release)

with head, st.spinner("Working out the ranges"):
    if fit.curve is None:
        elements.answer(failure(fit))
        st.stop()
    spread = fit_cache.spread(fit, settings, method)
    elements.answer(explain.answer(spread))
    elements.warnings(cautions(fit, fit_cache.trend(data, settings.overdispersion)))
    elements.note(explain.scope(spread, method))

with st.spinner("Working out the ranges"):
    if view == "The curve":
        elements.chart(charts.curve_band(spread), "The curve and its band")
    elif view == "New counts":
        elements.chart(charts.count_band(spread), "Failures and the band for one count")
    else:
        history = fit_cache.history(fit, settings, "wald" if method == "wald" else "profile")
        name = explain.followed(fit)
        elements.chart(
            charts.histories(data, {"Estimate and range": history}, name), "Earlier estimates"
        )
        elements.plain(explain.settled(fit, history))
        if method == "bootstrap":
            elements.note("The earlier ranges are by profile likelihood.")
        with st.expander("The earlier estimates as a table"):
            elements.sheet(Sheet("Earlier estimates", explain.history_frame(data, {name: history})))
    textbook = fit_cache.spread(fit, replace(settings, overdispersion=False), method)
    slow = "Add the ranges of this model's many parameters (up to a minute)"
    parameters = not fit.model.slow or st.toggle(slow, **state.local("slow_parameters"))
    elements.facts(*explain.table(spread, textbook, rate, mission, parameters))
elements.note(f"By {explain.METHODS[spread.method].lower()}. The other methods are under Options.")
elements.note(explain.MEAN_TOTAL)
elements.method(explain.METHOD)
