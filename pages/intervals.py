import streamlit as st

from srgm_dashboard.present.charts import intervals as charts
from srgm_dashboard.present.explain import intervals as explain
from srgm_dashboard.present.explain.fit import cautions, failure
from srgm_dashboard.present.tables import Sheet
from srgm_dashboard.release import fit_cache
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.analysis import fit_settings, warning

release = elements.start("intervals")
data, settings, earlier = release.data, release.settings, release.found_before_start
with st.container(), st.spinner("Working out the ranges"):
    fit = fit_cache.chosen(release)
    elements.answer(explain.answer(release, fit) if fit.curve else failure(fit))
    elements.plain(explain.advice(release))
    warning.show(release, cautions(release) if fit.curve else [])
with elements.toolbar():
    view = elements.views("intervals", ("Total", "Curve", "Counts", "History"))
    with fit_settings.popover(release, fit):
        method = st.radio(
            "Interval method for the charts",
            list(explain.METHODS),
            format_func=explain.METHODS.__getitem__,
            horizontal=True,
            **state.local("interval_method"),
        )
        rate, mission = fit_settings.target_rate(release), fit_settings.mission(release)
if fit.curve is None:
    st.stop()

with st.spinner("Working out the ranges"):
    spread = fit_cache.spread(fit, settings, method)
    if view == "History":
        name = explain.followed(fit)
        history = {
            name: fit_cache.history(fit, settings, "wald" if method == "wald" else "profile")
        }
        elements.chart(charts.histories(data, history, name, earlier), "Earlier estimates")
        elements.note(explain.history_note(data, history[name], method))
        with st.expander("The earlier estimates as a table"):
            elements.sheet(
                Sheet("Earlier estimates", explain.history_frame(data, history, earlier))
            )
    else:
        side, stage = st.columns(2)
        with side:
            elements.facts(*explain.side_by_side(release, fit), compact=True)
            elements.note(explain.methods_note(fit, settings))
        with stage:
            if view == "Total":
                elements.chart(charts.total_band(spread, earlier), "The total and its range")
            elif view == "Curve":
                elements.chart(charts.curve_band(spread, earlier), "The curve and its band")
            else:
                elements.chart(charts.count_band(spread), "Failures and the band for one count")

if (more := st.expander("More figures", key="more_ranges", on_change="rerun")).open:
    with more, st.spinner("Working out the ranges"):
        elements.facts(*explain.further_ranges(fit, settings, method, rate, mission))
        elements.note(explain.FURTHER_NOTE)
elements.method(explain.METHOD)
