"""Compare models' view for exact times: which model has foretold the next failure best."""

from collections.abc import Sequence

import streamlit as st

from srgm_core import DataError, Fit
from srgm_dashboard.present.charts import fits as charts
from srgm_dashboard.present.explain import next_failure as explain
from srgm_dashboard.release import fit_cache
from srgm_dashboard.web import elements, state


def show(fits: Sequence[Fit]) -> None:
    try:
        with st.spinner("Predicting each failure from those before it"):
            results = [fit_cache.next_failure_predictions(fit.data, fit.model) for fit in fits]
    except DataError as error:
        elements.plain(str(error))
        return
    plot = st.radio(
        "Plot",
        list(explain.PLOTS),
        horizontal=True,
        label_visibility="collapsed",
        **state.local("next_plot"),
    )
    values, title, note = explain.PLOTS[plot]
    elements.chart(charts.against_diagonal(fits, [values(each) for each in results], title), plot)
    elements.note(f"{explain.answer(fits, results)} {note}")
    with st.expander("More figures"):
        elements.facts(*explain.table(fits, results))
