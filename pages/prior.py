import streamlit as st

from srgm_dashboard.present.charts import fits
from srgm_dashboard.present.charts import intervals as charts
from srgm_dashboard.present.explain import intervals, remaining
from srgm_dashboard.present.explain import prior as explain
from srgm_dashboard.present.tables import Sheet
from srgm_dashboard.release import forecast_cache, prior_cache, samples
from srgm_dashboard.web import elements, fit_settings, state
from srgm_dashboard.web.data import previous_offer, scope

release = elements.start("prior")
data, previous = release.data, release.previous
if previous is None:
    elements.answer(
        "This page needs the previous release's failures. They give an estimate from the first "
        "week, long before this release can give its own."
    )
    # Another product's failures would go into the forecast of a real release.
    if release.sample:
        st.button(
            f"Use the sample: {samples.SAMPLES[samples.PREVIOUS].title}",
            on_click=lambda: state.update(previous=samples.as_previous(samples.PREVIOUS)),
        )
    previous_offer.offer_previous(release)
    scope.previous_release(release)
    st.stop()

head = st.container()
with head, st.spinner("Fitting both releases"):
    both = prior_cache.compare(release)
with elements.toolbar():
    view = elements.views("prior", ("This release", "Previous", "Looking back"))
    with st.popover("Other release"):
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
    elements.answer(explain.answer(release, both, with_prior))
    if both.carried.curve is None:
        st.stop()
    elements.plain(explain.beside(release, both))
    elements.warnings(explain.doubts(both))

if view == "This release":
    chart = fits.cumulative([both.carried], forecast_cache.forecast(release), both.earlier)
    elements.chart(chart, "This release with the previous release's curve")
    elements.note(explain.agreement(both))
elif view == "Previous":
    elements.chart(
        fits.cumulative([both.shape], end="Its last data"), "The previous release and its curve"
    )
    elements.plain(explain.previous_fit(both))

with st.spinner("Trying the method on this release's past"):
    checks = prior_cache.hindsight(both, with_prior)
if explain.unreliable(checks):
    with head:
        elements.notice(explain.record(data, checks), "warning")
else:
    elements.plain(explain.record(data, checks))
if checks:
    elements.facts(*explain.record_table(both, checks))

if both.has_total and view == "Looking back":
    with st.spinner("Refitting period by period"):
        histories = prior_cache.histories(both, with_prior)
    chart = charts.histories(data, histories, "Faults in all", both.earlier)
    elements.chart(chart, "Earlier estimates")
    elements.plain(explain.gain(data, histories))
    with st.expander("Period by period, as a table"):
        frame = intervals.history_frame(data, histories, both.earlier)
        elements.sheet(Sheet("Estimates with and without", frame))
if both.has_total:
    elements.facts(*explain.table(both))
    elements.note(f"{remaining.found(release)} {intervals.MEAN_TOTAL}")
elements.method(explain.METHOD, explain.FORMULA)
