from dataclasses import replace

import streamlit as st

from srgm_dashboard.present.charts import intervals as charts
from srgm_dashboard.present.explain import intervals as explain
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.explain.fit import cautions, failure
from srgm_dashboard.present.tables import Sheet
from srgm_dashboard.release import fit_cache
from srgm_dashboard.web import elements, fit_settings, state

release = elements.start("intervals")
data, settings = release.data, release.settings
head, earlier = st.container(), release.found_before_start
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
    lead = st.container()
    if fit.curve:
        spread = fit_cache.spread(fit, settings, method)
        elements.plain(explain.alone(spread))
        elements.warnings(cautions(release))
    with lead:
        elements.answer(remaining.sentence(release))
    if fit.curve is None:
        elements.plain(failure(fit))
        st.stop()

with st.spinner("Working out the ranges"):
    if view == "The curve":
        elements.chart(charts.curve_band(spread, earlier), "The curve and its band")
    elif view == "New counts":
        elements.chart(charts.count_band(spread), "Failures and the band for one count")
    else:
        history = fit_cache.history(fit, settings, "wald" if method == "wald" else "profile")
        name = explain.followed(fit)
        elements.chart(
            charts.histories(data, {"Estimate and range": history}, name, earlier),
            "Earlier estimates",
        )
        elements.plain(explain.settled(fit, history.raised_by(earlier)))
        if method == "bootstrap":
            elements.note("The earlier ranges are by profile likelihood.")
        with st.expander("The earlier estimates as a table"):
            frame = explain.history_frame(data, {name: history}, earlier)
            elements.sheet(Sheet("Earlier estimates", frame))
    textbook = fit_cache.spread(fit, replace(settings, overdispersion=False), method)
    elements.facts(*explain.table(spread, textbook, rate, mission))
elements.note(explain.scope(spread, method))
elements.note(f"{remaining.found(release)} {explain.MEAN_TOTAL}")
elements.method(explain.METHOD)
