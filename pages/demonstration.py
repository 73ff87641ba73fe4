import streamlit as st

from srgm_core.studies.demonstration import (
    RATIO_RANGE,
    RISK_RANGE,
    Demonstration,
    Risks,
    latest_stretch,
)
from srgm_dashboard.present.charts import demonstration as charts
from srgm_dashboard.present.explain import demonstration as explain
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.web import elements
from srgm_dashboard.web.analysis import fit_settings, frozen_build, warning
from srgm_dashboard.web.analysis.checked_inputs import Fields, within

release = elements.start("demonstration")
data = release.so_far
fields, head = Fields("demonstration"), st.container()
stage, inputs = st.columns([3, 1])
with inputs:
    stretch = frozen_build.stretch(release)
    own_rate = fit_settings.own_rate(release, "demonstration_rate")
    with st.popover("Risks"):
        usual, risk = Risks(), within(*RISK_RANGE)
        risks = Risks(
            fields.number("Risk of rejecting a good build", usual.alpha, risk),
            fields.number("Risk of accepting a bad build", usual.beta, risk),
            fields.number("Bad is this many times the target", usual.gamma, within(*RATIO_RANGE)),
        )
fields.require(head)

rate = own_rate or release.target.rate
first, last = stretch or latest_stretch(data)
test = Demonstration(
    data, first, last, rate or fit_settings.example_rate(release), risks, release.calendar
)
doubts = explain.doubts(test) if stretch and rate else []
with head:
    if stretch and rate:
        elements.answer(explain.answer(test, remaining.filter_note(release)))
        elements.plain(explain.target_line(test, release.target.rate, own=bool(own_rate)))
    else:
        elements.answer(explain.not_judged(frozen=bool(stretch), has_target=bool(rate)))
        elements.plain(explain.example(test, frozen=bool(stretch), has_target=bool(rate)))
    warning.show(release, doubts[:1])
with stage:
    elements.chart(charts.regions(test), "Demonstration chart")
elements.note(explain.scope(test))
with st.expander("More reasons for doubt, and figures" if doubts[1:] else "More figures"):
    elements.paragraphs(doubts[1:])
    elements.figures(explain.figures(test))
elements.method(explain.METHOD, explain.FORMULA)
