import streamlit as st

from srgm_core import DataError
from srgm_core.data.units import CLOCK_SECONDS
from srgm_core.studies.exposure import coverage, ratio
from srgm_core.studies.exposure.profile import Profile, checked_class
from srgm_core.studies.planning.growth import USUALLY_LEFT
from srgm_dashboard.present.charts import exposure as charts
from srgm_dashboard.present.explain import exposure as explain
from srgm_dashboard.release import fit_cache, forecast_cache, samples
from srgm_dashboard.web import elements
from srgm_dashboard.web.analysis import fit_settings, warning
from srgm_dashboard.web.analysis.checked_inputs import Fields, within

release = elements.start("exposure", samples.WITH_SIZE)
data, settings = release.data, release.settings
fields, head = Fields("exposure"), st.container()
with elements.toolbar():
    view = elements.views(
        "exposure", ("Over time", "Against density", "Coverage", "From a profile")
    )
    with fit_settings.popover(release):
        left = fields.number("Faults left at the end, %", 100 * USUALLY_LEFT, within(0.1, 95)) / 100
        groups = fields.optional("Groups of periods", check=within(1, 500), placeholder="Automatic")
        known = samples.program(release.sample)
        size = fields.optional("Object instructions", known[0])
        speed = fields.optional("Instructions run per CPU second", known[1])
        cpu = fields.optional(
            f"CPU seconds of testing per {data.unit}", CLOCK_SECONDS.get(data.unit)
        )
        kloc = fields.optional("Thousands of source lines")
        knee = fields.optional("Knee of coverage, %", check=within(0, 100), placeholder="Automatic")
fields.require(head)

method = list(explain.METHOD)
try:
    if view == "From a profile":
        stage, inputs = st.columns([3, 2])
        with inputs:
            classes = fields.rows("Detectability profile", explain.EXAMPLE_PROFILE, checked_class)
        fields.require(head)
        profile = Profile(tuple(c[0] for c in classes), tuple(c[1] for c in classes), 1.0)
        with head:
            elements.answer(explain.profile_answer(profile))
            elements.plain(explain.MEANING)
        with stage:
            elements.chart(charts.profile(profile), "K from a detectability profile")
        elements.note("The table starts as a made-up example. It does not come from your data.")
        method.append(explain.profile_fit(profile))
    elif view == "Coverage" and data.coverage is None:
        with head:
            elements.needs(
                "This needs a column with the coverage of each period.", samples.WITH_COVERAGE
            )
    elif view == "Coverage":
        line = coverage.coverage_line(data, knee and knee / 100, release.found_before_start)
        with head:
            elements.answer(explain.coverage_answer(line, settings.level))
            warning.show(release)
        elements.chart(charts.coverage(line), "Defects against coverage")
        elements.note(explain.coverage_note(line))
    else:
        exposure = ratio.per_interval(
            data, round(groups) if groups else None, left, settings.overdispersion
        )
        program = ratio.Program(size, speed, cpu) if size and speed and cpu else None
        with head:
            elements.answer(explain.answer(exposure, forecast_cache.trend(release)))
            elements.plain(explain.MEANING)
            warning.show(release, explain.effort_caution(data))
        density = (kloc, "Faults left per thousand lines") if kloc else (1.0, "Faults left")
        model = explain.logarithmic(fit_cache.fit(data, "musa_okumoto", settings), exposure)
        scale, against = explain.scale(exposure, program), density if view != "Over time" else None
        elements.chart(
            charts.ratio(data, exposure, scale, settings.level, model, against), f"K {view.lower()}"
        )
        elements.note(explain.assumption(exposure))
        with st.expander("More figures"):
            given = {"the size": size, "the speed": speed, "the CPU seconds": cpu}
            lacking = [name for name, value in given.items() if not value]
            overall = fit_cache.fit(data, "goel_okumoto", settings)
            elements.plain(explain.overall(overall, program, lacking))
            table = explain.sheet(data, exposure, program, settings.level)
            elements.sheet(explain.rounded(table), whole=lambda: table)
        method.append(explain.suited_models(exposure))
except DataError as error:
    with head:
        elements.answer(str(error))
elements.method(method, explain.FORMULA)
