import streamlit as st

from srgm_dashboard.present.charts import intervals as charts
from srgm_dashboard.present.explain import intervals
from srgm_dashboard.present.explain import prior as explain
from srgm_dashboard.present.tables import Sheet
from srgm_dashboard.release import samples
from srgm_dashboard.web import elements, fit_settings, state
from srgm_dashboard.web.data import scope

release = elements.start("prior")
data, previous = release.data, release.previous
if previous is None:
    elements.answer(
        "This page needs the previous release's failures. They give an estimate from the first "
        "week, long before this release can give its own."
    )
    st.button(
        f"Use the sample: {samples.SAMPLES[samples.PREVIOUS].title}",
        on_click=lambda: state.update(previous=samples.as_previous(samples.PREVIOUS)),
    )
    scope.previous_release(release)
    st.stop()

head = st.container()
with head, st.spinner("Fitting both releases"):
    both = explain.compare(data, previous, release.settings)
with elements.toolbar():
    with st.popover("Change the previous release"):
        scope.previous_release(release)
    with fit_settings.popover(release, both.carried):
        with_prior = st.toggle(
            "Allow for the error in the previous curve", True, **state.local("prior_error")
        )
        st.number_input(
            "Code size, as a multiple of the previous release's",
            min(0.01, previous.size_ratio),
            max(100.0, previous.size_ratio),
            step=0.1,
            **state.bound(
                "size_ratio",
                float(previous.size_ratio),
                lambda ratio: state.update_part("previous", size_ratio=ratio),
            ),
        )

with head:
    elements.answer(explain.answer(both, with_prior))
    if both.carried.curve is None:
        st.stop()
    test = explain.test(both)
    if test and test.contradicted:
        elements.notice(explain.test_line(test), "warning")
    else:
        elements.note(explain.test_line(test))

with st.spinner("Refitting period by period"):
    histories = explain.histories(both, with_prior)
elements.chart(
    charts.histories(data, histories, intervals.followed(both.carried)), "Earlier estimates"
)
elements.plain(explain.gain(data, histories))
elements.facts(*explain.table(both))
elements.note(intervals.MEAN_TOTAL)
with st.expander("Period by period, as a table"):
    elements.sheet(Sheet("Estimates with and without", intervals.history_frame(data, histories)))
elements.method(explain.METHOD, explain.FORMULA)
