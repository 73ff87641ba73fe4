import streamlit as st

from srgm_dashboard.present.charts import intervals as interval_charts
from srgm_dashboard.present.charts import prior as charts
from srgm_dashboard.present.explain import intervals
from srgm_dashboard.present.explain import prior as explain
from srgm_dashboard.present.tables import Sheet
from srgm_dashboard.release import prior_cache, samples
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.analysis import fit_settings, warning
from srgm_dashboard.web.data import previous_release

release = elements.start("prior")
data, previous, settings = release.data, release.previous, release.settings
if previous is None:
    elements.answer("Add the previous release, to see what it predicts for this one.")
    # Another product's failures would go into the forecast of a real release.
    if release.sample:
        st.button(
            f"Use the sample: {samples.SAMPLES[samples.PREVIOUS].title}",
            on_click=state.updating(previous=samples.as_previous(samples.PREVIOUS)),
        )
    previous_release.offer(release)
    with st.expander("Choose or upload another") if release.sample else st.container():
        previous_release.chooser(release)
    st.stop()

head, earlier = st.container(), release.found_before_start
with head, st.spinner("Fitting both releases"):
    study = prior_cache.study(release)
with elements.toolbar():
    view = elements.views("prior", ("Both releases", "History"))
    with st.popover("Other release"):
        previous_release.chooser(release)
    with fit_settings.popover(release, study.fit):
        with_prior = st.toggle(
            "Allow for the error in the previous curve", True, **state.local("prior_error")
        )
        fit_settings.size_ratio(previous)

with head, st.spinner("Fitting both releases"):
    elements.answer(explain.answer(release, study, with_prior))
    elements.plain(explain.without(release))
    if study.fit.curve is None:
        warning.show(release)
        st.stop()
    checks = prior_cache.hindsight(study, settings, with_prior)
    warning.show(release, explain.doubts(release, study, checks)[:1])

if view == "Both releases":
    elements.chart(charts.both_releases(study, earlier), "Both releases, and this one's curves")
    elements.note(explain.agreement(release, study))
elif study.has_total:
    with st.spinner("Refitting period by period"):
        histories = prior_cache.histories(study, settings, with_prior)
    chart = interval_charts.histories(data, histories, "Faults in all", earlier)
    elements.chart(chart, "Earlier estimates")
    elements.note(explain.gain(data, histories))
    with st.expander("The earlier estimates as a table"):
        table = intervals.history_frame(data, histories, earlier)
        elements.sheet(Sheet("Estimates with and without", table))
else:
    elements.note("The previous release lends no total, so there are no earlier estimates of it.")

with st.expander("More figures"):
    if study.has_total:
        elements.facts(*explain.table(release, study))
    elements.plain(explain.previous_fit(release, study))
    elements.plain(explain.record(data, checks))
    if checks:
        elements.facts(*explain.record_table(release, checks))
elements.method(explain.method(release, study), explain.FORMULA)
