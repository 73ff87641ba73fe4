from functools import partial

import streamlit as st

from srgm_dashboard.present.charts import fits as charts
from srgm_dashboard.present.explain import compare as explain
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.explain.fit import cautions
from srgm_dashboard.present.explain.next_failure import METHOD as NEXT_FAILURE_METHOD
from srgm_dashboard.release import fit_cache
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.analysis import fit_settings, next_failure, warning

release = elements.start("compare")
data, settings, earlier = release.data, release.settings, release.found_before_start
head = st.container()
with elements.toolbar():
    for_times = ["Next failure"] if data.times is not None else []
    view = elements.views("compare", ["Best", "All", "Curves", "Hindsight", *for_times])
    with fit_settings.popover(release):
        curves = st.container()
        slow = st.toggle("Include the slow fault-type models", **state.local("compare_slow"))
        eventual = fit_settings.eventual_total(release)

with head, st.spinner("Fitting every model"):
    ranking = fit_cache.ranking(data, settings, slow)
    elements.answer(explain.recommendation(ranking))
    if ranking.best is None:
        warning.show(release)
        st.stop()
    elements.plain(remaining.advice(release, "Plan on {} left, whichever is right."))
    warning.show(release, cautions(release))

fits = {row.fit.model.name: row.fit for row in ranking.ranked}
names = curves.multiselect(
    "Curves shown", sorted(fits), placeholder="The best five", **state.local("compare_curves")
)
shown = [fits[name] for name in names if name in fits]
shown = shown or [row.fit for row in ranking.distinct[: explain.MOST_CURVES]]
table = partial(explain.sheet, ranking, eventual, earlier=earlier)
with st.spinner("Testing the models"):
    if view == "Best":
        elements.facts(*explain.leaders(ranking), compact=True)
        elements.note(explain.LEADERS_NOTE)
    elif view == "All":
        elements.note(
            "Models that come to the same curve share a rank. Point at a heading for more."
        )
        elements.sheet(table(), whole=partial(table, True))
    elif view == "Curves":
        running = st.toggle("Running totals", **state.local("compare_running_view"))
        chart = charts.cumulative(shown, None, earlier) if running else charts.per_period(shown)
        elements.chart(chart, "Failures and the models")
    elif view == "Hindsight":
        errors = [fit_cache.relative_errors(fit) for fit in shown]
        elements.chart(charts.relative_errors(shown, errors), "Relative error of earlier fits")
        elements.note(explain.ERRORS_NOTE)
    else:
        next_failure.show(shown)

with st.expander("Method"):
    elements.paragraphs([*explain.METHOD, *(NEXT_FAILURE_METHOD if for_times else ())])
    if st.toggle("Test each model's fit (K-S p-value)", **state.local("compare_every")):
        with st.spinner("Refitting simulated data"):
            elements.facts(*explain.fit_tests(ranking), compact=True)
