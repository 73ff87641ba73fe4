import streamlit as st

from srgm_core.models.fault_types import TYPES
from srgm_core.studies.fault_types.split import likely_types
from srgm_dashboard.present.charts import fault_types as charts
from srgm_dashboard.present.explain import fault_types as explain
from srgm_dashboard.present.explain.fit import cautions, parameter_table
from srgm_dashboard.release import fit_cache, samples
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.analysis import fit_settings, warning

release = elements.start("fault_types", samples.WITH_SEVERITIES)
data, settings = release.data, release.settings
head = st.container()
with elements.toolbar():
    view = elements.views("fault_types", ("Curves", "Table", "MTBF", "Random paths"))
    model = st.selectbox(
        "Model",
        list(explain.MODELS),
        list(explain.MODELS).index(explain.DEFAULT_MODEL),
        format_func=lambda key: explain.MODELS[key].name,
        label_visibility="collapsed",
        width=260,
        **state.local("fault_model"),
    )
    types = {}
    with fit_settings.popover(release):
        if data.severities and st.toggle(
            "Use the counts per severity", True, **state.local("by_type")
        ):
            for severity, likely in likely_types(data.severities).items():
                label, keep = elements.label(severity), state.local(f"type_of_{severity}")
                types[severity] = st.radio(
                    label, TYPES, TYPES.index(likely), horizontal=True, **keep
                )

with head, st.spinner("Fitting the types"):
    split = fit_cache.split(data, model, settings.method, tuple(types.items()))
    elements.answer(explain.answer(split))
    elements.plain(explain.advice(release, split))
    warning.show(release, cautions(release) if split.parts else [])

if view == "Random paths":
    if processes := split.processes:
        elements.chart(charts.paths(data, processes, settings.level), "Random paths")
    elements.note(explain.paths_note(split))
elif not split.parts:
    elements.note(explain.next_step(split))
elif view == "MTBF":
    for column, cumulative in zip(st.columns(2), (False, True), strict=True):
        with column:
            name = "Cumulative MTBF" if cumulative else "Instantaneous MTBF"
            elements.chart(charts.mtbf(data, split.parts, cumulative), name)
    elements.note("The MTBF is the mean time between failures. Higher is better.")
else:
    if view == "Curves":
        elements.chart(charts.curves(data, split.parts), "Faults of each type")
    else:
        elements.facts(*explain.table(release, split, types), compact=True)
    elements.note(explain.caveat(split, types))
if not data.severities:
    elements.offer_sample(samples.WITH_SEVERITIES)

if (panel := st.expander("The three models compared", key="three_models", on_change="rerun")).open:
    with panel, st.spinner("Fitting all three"):
        elements.facts(*explain.model_table(data, settings), compact=True)
with st.expander("Method"):
    elements.paragraphs(explain.method(split))
    for fit in split.fits:
        st.latex(fit.model.formula)
        elements.facts(*parameter_table(fit))
