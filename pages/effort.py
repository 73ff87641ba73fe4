import streamlit as st

from srgm_core.forecasting.history import has_effort
from srgm_dashboard.present import formatting
from srgm_dashboard.present.charts import effort as charts
from srgm_dashboard.present.charts import fits as fit_charts
from srgm_dashboard.present.explain import compare, remaining
from srgm_dashboard.present.explain import effort as explain
from srgm_dashboard.present.explain.fit import cautions, failure
from srgm_dashboard.release import fit_cache, forecast_cache, samples
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.analysis import activities, fit_settings, warning
from srgm_dashboard.web.analysis.checked_inputs import Fields, within

release = elements.start("effort", samples.WITH_EFFORT)
data, settings = release.data, release.settings
if data.covariates and not has_effort(data):
    activities.show(release, st.container())
    st.stop()
if not has_effort(data):
    elements.needs(explain.lacking(release), samples.WITH_EFFORT)
    st.stop()

head, study = st.container(), fit_cache.effort_study(data, settings)
fit = study.fit
with elements.toolbar():
    kinds = ["Kinds of testing"] if data.covariates else []
    views = ["What if", *kinds, "Effort curves", "Detection rate", "All combinations"]
    view = elements.views("effort", views)
    with fit_settings.popover(release):
        eventual = fit_settings.eventual_total(release)

if view in kinds:
    activities.show(release, head)
    st.stop()
with head:
    elements.answer(explain.answer(release, study))
    elements.plain(explain.spent(release))
    warning.show(release, cautions(release) if view == "What if" else [])

if view == "Effort curves":
    elements.chart(charts.spent(data, explain.curves(data)), "Effort and its curves")
    elements.note(explain.closest_curve(data))
elif view == "All combinations":
    with st.spinner("Fitting every combination"):
        combinations = explain.combinations(data, settings)
        fitted = {explain.combination_name(each): each for each in combinations if each.curve}
        elements.sheet(
            explain.combination_sheet(combinations, eventual, release.found_before_start)
        )
        names = st.multiselect(
            "Relative error of",
            sorted(fitted),
            placeholder="The closest three",
            **state.local("effort_curves"),
        )
        if names := [name for name in names if name in fitted] or list(fitted)[:3]:
            fits = [fitted[name] for name in names]
            errors = [fit_cache.relative_errors(each) for each in fits]
            elements.chart(
                fit_charts.relative_errors(fits, errors, names), "Relative error of earlier fits"
            )
            elements.note(compare.ERRORS_NOTE)
elif fit.curve is None:
    elements.plain(failure(fit))
elif view == "Detection rate":
    rates = charts.detection(fit)
    for column, (name, chart) in zip(st.columns(len(rates)), rates.items(), strict=True):
        with column:
            elements.chart(chart, name)
    elements.note(explain.DETECTION_NOTE)
else:
    fields = Fields("effort")
    stage, inputs = st.columns([3, 1])
    with inputs:
        unit = formatting.sentence(formatting.effort_unit(data))
        label = f"{unit} {formatting.each_period(data)}"
        each = fields.optional(label, placeholder="As in the meeting")
        noun = formatting.plural(formatting.period_noun(data))
        periods = round(fields.number(f"For how many {noun}", 4, within(1, 500)))
        rate = fit_settings.target_rate(release)
    fields.require(stage)
    forecast = forecast_cache.forecast(release, each)
    with stage:
        elements.chart(charts.what_if(fit, forecast, periods), "Failures found by more effort")
    elements.note(explain.pace(forecast, each is not None))
    with st.expander("More figures"):
        elements.facts(*explain.what_if(fit_cache.spread(fit, settings), forecast, periods, rate))
        elements.plain(f"{explain.exist_and_found(fit)} {remaining.advice(release)}")
with st.expander("Method"):
    st.latex(explain.FORMULA)
    elements.paragraphs([*explain.METHOD, *filter(None, [fit.message])])
    if view == "Effort curves":
        elements.facts(*explain.curve_table(data))
