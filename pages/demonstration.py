import streamlit as st

from srgm_core.studies.demonstration import (
    RATIO_RANGE,
    RISK_RANGE,
    Demonstration,
    Risks,
    latest_stretch,
)
from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts import demonstration as charts
from srgm_dashboard.present.explain import demonstration as explain
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.web import elements, fit_settings, state
from srgm_dashboard.web.checked_inputs import Fields, within

release = elements.start("demonstration")
data = release.data
fields, head = Fields("demonstration"), st.container()
stage, inputs = st.columns([3, 1])
with inputs:
    rate = fit_settings.target_rate(release)
    first, last = latest_stretch(data)
    if data.periods > 1:
        names = formatting.period_names(data)
        first, last = st.select_slider(
            "The frozen build's stretch",
            range(1, data.periods + 1),
            (first, last),
            format_func=lambda period: elements.label(names[period - 1]),
            **state.local(f"stretch_{data.fingerprint}"),
        )
    with st.expander("Risks"):
        usual, risk = Risks(), within(*RISK_RANGE)
        risks = Risks(
            fields.number("Risk of rejecting a good build", usual.alpha, risk),
            fields.number("Risk of accepting a bad build", usual.beta, risk),
            fields.number("Bad is this many times the target", usual.gamma, within(*RATIO_RANGE)),
        )
fields.require(head)

test = Demonstration(data, first, last, rate, risks, release.calendar)
with head:
    elements.answer(explain.answer(test, remaining.only(release)))
    if fit_settings.is_example_rate(release, rate):
        elements.notice(explain.example_target(test))
    if doubts := explain.doubts(test):
        elements.notice(" ".join(doubts[: explain.FIRST_DOUBTS]), "warning")
    elements.figures(explain.figures(test))
with stage:
    elements.chart(charts.regions(test), "Demonstration chart")
if further := doubts[explain.FIRST_DOUBTS :]:
    elements.plain(f"More reasons for doubt: {' '.join(further)}")
elements.note(explain.scope(test))
elements.method(explain.METHOD, explain.FORMULA)
