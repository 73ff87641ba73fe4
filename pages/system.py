import streamlit as st

from srgm_core.data import checks
from srgm_core.data.units import SECONDS
from srgm_core.studies import system
from srgm_dashboard.present.charts import planning as charts
from srgm_dashboard.present.explain import system as explain
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.analysis.checked_inputs import Fields

HOUR = SECONDS["hour"]

release = state.opened()
elements.heading("System reliability", release)
fields, head = Fields("system"), st.container()
view = elements.views(
    "system", ("In sequence", "Concurrent", "Three versions", "Operational profile")
)
stage, inputs = st.columns([3, 5])

if view == "Three versions":
    with inputs:
        single = fields.number("p: chance that one version fails", 4e-4, checks.probability)
        pair = fields.number("q2: that a given two fail together", 2.5e-6, checks.probability)
        triple = fields.number("q3: that all three fail together", 2.5e-7, checks.probability)
        with fields.checking():
            versions = system.ThreeVersions(single, pair, triple)
    fields.require(head)
    chances = explain.versions_chances(versions)
    with head:
        elements.answer(explain.versions_answer(versions))
    with stage:
        per_million = [1e6 * chance for chance in chances.values()]
        elements.chart(
            charts.bars(list(chances), per_million, "Failures in a million"), "Three versions"
        )
    elements.facts(*explain.versions_table(versions))
elif view == "Operational profile":
    with inputs:
        operations = fields.rows(
            "Operations",
            explain.OPERATIONS,
            lambda name, p: (name, checks.probability(p, "The probability")),
        )
        with st.container(horizontal=True):
            budget = fields.number("Tests to share out", 500, checks.whole)
            least = fields.number("At least this many each", 2, checks.whole)
        with fields.checking():
            tests = system.share_out([p for _, p in operations], int(budget), int(least))
    fields.require(head)
    with head:
        elements.answer(explain.profile_answer(operations, tests))
    with stage:
        elements.chart(
            charts.bars([name for name, _ in operations], tests, "Tests"), "Tests per operation"
        )
    elements.sheet(explain.profile_sheet(operations, tests))
else:
    with inputs:
        if view == "In sequence":
            modules = fields.rows(
                "Modules in one transaction",
                explain.SEQUENTIAL,
                lambda name, rate, calls, seconds: system.Module(name, rate, calls, seconds / HOUR),
            )
            length = fields.optional("Seconds a transaction", placeholder="As long as its calls")
            with fields.checking():
                whole, what = system.sequential(modules, length and length / HOUR), "a transaction"
        else:
            modules = fields.rows("Modules that run together", explain.CONCURRENT, system.Module)
            hours = fields.number("Hours a mission", 8)
            with fields.checking():
                whole, what = system.concurrent(modules, hours), "a mission"
    fields.require(head)
    with head:
        elements.answer(explain.answer(whole, what))
    with stage:
        shares = [100 * share for share in whole.shares]
        elements.chart(
            charts.bars([m.name for m in modules], shares, "Share of failures, %"), "Modules"
        )
    elements.figures(explain.figures(whole))
kept = "this release" if release else "a new release"
elements.note(f"The inputs start as an example. Your own are saved with {kept}.")
elements.method(explain.METHOD, explain.FORMULA)
