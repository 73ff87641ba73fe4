"""The inputs of the page Before testing. They start as Malaiya's worked examples."""

from typing import Any

import pandas as pd
import streamlit as st

from srgm_core.data import checks
from srgm_core.studies.planning import density, growth
from srgm_core.studies.planning.density import Estimate, Project
from srgm_core.studies.planning.growth import Goal
from srgm_dashboard.present import formatting
from srgm_dashboard.web import elements
from srgm_dashboard.web.analysis.checked_inputs import Fields, within

_PAST = {
    "Thousand lines": float,
    "Defects": float,
    "From phase": str,
    "Team": str,
    "Maturity": "Int64",
}
_GOALS = {
    "density": "A defect density",
    "intensity": "A failure rate",
    "mttf": "A mean time to failure",
}


def project(fields: Fields) -> Project:
    def choose(label: str, values: list, default: object) -> Any:
        return st.selectbox(label, values, values.index(default), **fields.keep(label))

    return Project(
        fields.number("Thousands of source lines", 20),
        choose("At the start of", list(density.PHASES), "integration test"),
        choose("The team's skill", list(density.TEAMS), "average"),
        choose("Process maturity (CMM level)", list(density.MATURITY), 2),
        fields.number("Code in assembly, %", 20, within(0, 100)) / 100,
    )


def past_constants(fields: Fields) -> list[float]:
    return fields.rows(
        "Past projects",
        pd.DataFrame(columns=list(_PAST)).astype(_PAST),
        lambda kloc, defects, *rest: density.constant_of(Project(kloc, *rest), defects),
        {
            "From phase": list(density.PHASES),
            "Team": list(density.TEAMS),
            "Maturity": list(density.MATURITY),
        },
    )


def estimate(fields: Fields, of: Project, constants: list[float]) -> Estimate:
    if known := fields.optional("Defects per thousand lines, if known", placeholder="Estimate it"):
        return Estimate(of.kloc, (known, known))
    if constants:
        low, high = density.calibrate(constants)
        elements.note(
            f"Your past projects put the constant C at {formatting.between(low, high, 3)}."
        )
    else:
        low = fields.number("Constant C, low", 12)
        high = fields.number(
            "Constant C, high", 16, lambda v, what: checks.at_least(v, what, low, "the low one")
        )
    return density.estimate(of, low, max(low, high))


def detection_rate(fields: Fields, kloc: float) -> tuple[float, str]:
    """The rate at which each defect is found, and its unit of time."""
    sources = ("The exposure ratio K", "A past project")
    if st.radio("Take it from", sources, **fields.keep("source")) == sources[0]:
        exposure = fields.number("K, in ten-millionths", 4) * 1e-7
        expansion = fields.number("Object instructions per source line", 2.5)
        speed = fields.number("Millions of instructions a second", 70) * 1e6
        with fields.checking():
            return growth.rate_from_exposure(exposure, kloc, expansion, speed), "CPU second"
        return 1.0, "CPU second"
    unit = st.selectbox(
        "Its unit of time", ("week", "day", "hour", "second"), **fields.keep("unit")
    )
    rate = fields.number("Its Goel-Okumoto rate b", 0.1)
    return growth.rate_from_past(rate, fields.number("Its thousands of lines", 15), kloc), unit


def goal(fields: Fields, unit: str) -> Goal:
    kind: Any = st.radio("Aim at", _GOALS, format_func=_GOALS.__getitem__, **fields.keep("goal"))
    label, example = {
        "density": ("Defects per thousand lines", 2.5),
        "intensity": (f"Failures in the field per {unit}", 0.001),
        "mttf": (f"Field MTTF in {unit}s", 1000.0),
    }[kind]
    value = fields.number(label, example)
    hint = "How many times faster failures come in test than in the field."
    return Goal(kind, value, fields.number("Acceleration factor", 10, help=hint))
