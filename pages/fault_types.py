import streamlit as st

from srgm_core.models.fault_types import TYPES
from srgm_dashboard.present.charts import fault_types as charts
from srgm_dashboard.present.explain import fault_types as explain
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.explain.fit import cautions, parameter_table
from srgm_dashboard.release import samples
from srgm_dashboard.web import elements, fit_settings, state

release = elements.start("fault_types", samples.WITH_SEVERITIES)
data, settings = release.data, release.settings
head = st.container()
with elements.toolbar():
    view = elements.views("fault_types", ("Curves", "MTBF", "Random paths"))
    model = st.selectbox(
        "Model",
        list(explain.MODELS),
        list(explain.MODELS).index(explain.DEFAULT_MODEL),
        format_func=lambda key: explain.MODELS[key].name,
        label_visibility="collapsed",
        width=260,
        **state.local("fault_model"),
    )
    assigned = []
    with fit_settings.popover(release):
        if data.severities and st.toggle(
            "Use the counts per severity", True, **state.local("by_type")
        ):
            for severity in data.severities:
                default = TYPES.index(explain.likely_type(severity))
                keep = state.local(f"type_of_{severity}")
                kind = st.radio(elements.label(severity), TYPES, default, horizontal=True, **keep)
                assigned.append((severity, kind))

with head, st.spinner("Fitting the types"):
    result = explain.split_of(data, model, settings, tuple(assigned))
    # One model's split can be far too hopeful, so what holds over all models leads.
    overall = st.container()
    elements.plain(explain.answer(result))
    elements.warnings(cautions(release) if result.parts else [])
    if result.parts and assigned:
        elements.note(explain.limits(result))
    elif result.parts:
        elements.notice(explain.limits(result), "warning")

if view == "Random paths":
    if processes := result.processes:
        elements.chart(charts.paths(data, processes, settings.level), "Random paths")
    elements.note(explain.noise_line(result))
elif result.parts and view == "Curves":
    elements.chart(charts.curves(data, result.parts), "Faults of each type")
elif result.parts:
    for column, cumulative in zip(st.columns(2), (False, True), strict=True):
        with column:
            name = "Cumulative MTBF" if cumulative else "Instantaneous MTBF"
            elements.chart(charts.mtbf(data, result.parts, cumulative), name)
    elements.note("The MTBF is the mean time between failures. Higher is better.")
if result.parts:
    elements.facts(*explain.table(result, settings))
    elements.note(remaining.found(release))
elif view != "Random paths":
    elements.note(explain.nothing_to_draw(bool(data.severities)))
with overall:
    elements.answer(remaining.sentence(release))
if not data.severities:
    elements.offer_sample(samples.WITH_SEVERITIES)

if (panel := st.expander("The three models compared", key="three_models", on_change="rerun")).open:
    with panel, st.spinner("Fitting all three"):
        elements.facts(*explain.model_table(data, settings))
with st.expander("Method and parameters"):
    elements.paragraphs(explain.METHOD)
    for fit in result.fits:
        st.latex(fit.model.formula)
        elements.facts(*parameter_table(fit))
