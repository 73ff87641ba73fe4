import streamlit as st

from srgm_core.studies.planning import density, growth
from srgm_core.studies.planning.plan import Plan
from srgm_dashboard.present.charts import planning as charts
from srgm_dashboard.present.explain import before_testing as explain
from srgm_dashboard.release import samples
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.analysis import before_testing_inputs
from srgm_dashboard.web.analysis.checked_inputs import Fields

release = state.current()
elements.title("Before testing", state.opened())
fields, head = Fields("plan"), st.container()
stage, inputs = st.columns([5, 2])
more = st.container()
with st.expander("Calibrate from past projects"):
    elements.note("Add a row for each, with all the defects that it had from that phase on.")
    constants = before_testing_inputs.past_constants(fields)
with inputs:
    with st.expander("The project"):
        project = before_testing_inputs.project(fields)
    with st.expander("Defect density"):
        estimate = before_testing_inputs.estimate(fields, project, constants)
    with st.expander("The pace of testing"):
        rate, unit = before_testing_inputs.detection_rate(fields, project.kloc)
    with st.expander("The target"):
        goal = before_testing_inputs.goal(fields, unit)
fields.require(head)

plan = Plan(estimate, rate, goal)
with head:
    elements.answer(explain.answer(plan, project.phase, unit))
    elements.plain(explain.basis(plan))
with stage:
    view = elements.views(
        "before_testing", ("Test time", "Defects by phase", "Plan against actual")
    )
    if view == "Test time":
        elements.chart(
            charts.planned(plan.middle, plan.reach(plan.middle).time, unit), "The planned test"
        )
        elements.note(explain.CURVES_NOTE)
        with more.expander("More figures"):
            elements.facts(*explain.time_table(plan, unit))
    elif view == "Defects by phase":
        phases = density.flow(plan.middle.beta0, project.phase)
        elements.chart(charts.flow(phases), "Defects by phase")
        with more.expander("More figures"):
            elements.facts(*explain.flow_table(phases))
    elif release is None or not release.so_far.total:
        elements.needs("This needs data with at least one failure.", samples.DEFAULT)
    else:
        data = release.so_far
        label = f"The plan's {unit}s in each {data.unit} of the data"
        given = fields.optional(
            label, 1 if unit == data.unit else None, placeholder="Fit it to the data"
        )
        fields.require(head)
        pace = given or growth.fitted_pace(plan.middle, data)
        elements.chart(charts.against_actual(data, plan.curves, pace), "Plan against actual")
        elements.note(explain.against_actual(plan, data, pace, fitted=not given))
elements.method(explain.method(plan, unit), explain.FORMULA)
