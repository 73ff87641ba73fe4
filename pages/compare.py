from functools import partial

import streamlit as st

from srgm_dashboard.present.charts import fits as charts
from srgm_dashboard.present.explain import compare as explain
from srgm_dashboard.present.explain import next_failure, remaining
from srgm_dashboard.present.explain.fit import cautions
from srgm_dashboard.release import fit_cache
from srgm_dashboard.web import elements, fit_settings, state

release = elements.start("compare")
data, settings = release.data, release.settings
head, earlier = st.container(), release.found_before_start
with elements.toolbar():
    for_times = ["Next failure"] if data.times is not None else []
    view = elements.views("compare", ["Per period", "Cumulative", "Relative error", *for_times])
    with fit_settings.popover(release):
        curves = st.container()
        slow = st.toggle("Include the slow fault-type models", **state.local("compare_slow"))
        eventual = fit_settings.eventual_total(release)

with head, st.spinner("Fitting every model"):
    ranking = fit_cache.ranking(data, settings, slow)
    if ranking.best is None:
        elements.answer(explain.recommendation(ranking))
        st.stop()
    lead = st.container()
    elements.plain(explain.recommendation(ranking))
    elements.warnings(cautions(release))
    elements.facts(*explain.leaders(ranking, settings))
    with lead:
        elements.answer(remaining.sentence(release))

fits = {row.fit.model.name: row.fit for row in ranking.ranked}
names = curves.multiselect(
    "Curves shown", sorted(fits), placeholder="The best five", **state.local("compare_curves")
)
shown = [fits[name] for name in names if name in fits]
shown = shown or [row.fit for row in ranking.distinct[: explain.MOST_CURVES]]
if view == "Cumulative":
    elements.chart(charts.cumulative(shown, None, earlier), "Total failures and the models")
elif view == "Per period":
    elements.chart(charts.per_period(shown), "Failures and the models")
elif view == "Relative error":
    with st.spinner("Fitting to earlier data"):
        errors = [fit_cache.relative_errors(fit, settings) for fit in shown]
    elements.chart(charts.relative_errors(shown, errors), "Relative error of earlier fits")
    elements.note(explain.ERRORS_NOTE)
elif obstacle := next_failure.obstacle(data):
    elements.plain(obstacle)
else:
    with st.spinner("Foretelling each failure from those before it"):
        results = [fit_cache.foretold(data, fit.model.id) for fit in shown]
    elements.plain(next_failure.answer(shown, results))
    plot = st.radio(
        "Plot",
        list(next_failure.PLOTS),
        horizontal=True,
        label_visibility="collapsed",
        **state.local("next_plot"),
    )
    values, title, note = next_failure.PLOTS[plot]
    elements.chart(charts.against_diagonal(shown, [values(each) for each in results], title), plot)
    elements.note(note)
    elements.facts(*next_failure.table(shown, results))

with st.spinner("Testing the predictions"):
    elements.plain(explain.prediction(ranking, settings))
    every = st.toggle("Show every criterion", **state.local("compare_every"))
    table = partial(explain.sheet, ranking, settings, eventual, earlier=earlier)
    columns = None if every else [*explain.FEW, "AE %"]
    elements.sheet(table(every), columns, partial(table, True))
elements.note(
    "Weight is the support in the data, of 100% for all models. Point at a heading for its meaning."
)
elements.method([*explain.METHOD, *(next_failure.METHOD if for_times else ())])
