"""Inputs that several analysis pages share. The settings hold on every page and download."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from srgm_core import Fit, models
from srgm_core.fitting.clocks import EFFORT_CURVES
from srgm_dashboard.present import formatting
from srgm_dashboard.release import METHODS, Release
from srgm_dashboard.web import elements, state

LEVELS = (0.8, 0.9, 0.95, 0.99)
_RECOMMENDED = ""
_SMALLEST = 1e-6
_EXAMPLE_RATE = 1.0


def model(release: Release, in_use: Fit) -> None:
    chosen = release.settings.model
    ids = [each.id for each in models.applicable(release.data, slow=True)]
    default = "Recommended" if chosen else f"{in_use.model.name} (recommended)"
    st.selectbox(
        "Model",
        list(dict.fromkeys([_RECOMMENDED, *ids, chosen or _RECOMMENDED])),
        format_func=lambda key: models.MODELS[key].name if key else default,
        label_visibility="collapsed",
        width=350,
        **state.bound(
            f"setting_model_{default}",
            chosen or _RECOMMENDED,
            lambda key: state.update_part("settings", model=key or None),
        ),
    )


@contextmanager
def popover(release: Release, in_use: Fit | None = None) -> Iterator[None]:
    """The model if there is one, and the options: the page's own first, then the shared ones."""
    with st.container(horizontal=True, width="content", vertical_alignment="center"):
        if in_use:
            model(release, in_use)
        with st.popover("Options"):
            yield
            _settings(release)


def scatter() -> None:
    st.toggle(
        "Allow for extra scatter",
        help="Real counts scatter more than the textbook (Poisson) assumes. Off is overconfident.",
        **state.setting("overdispersion"),
    )


def target_rate(release: Release) -> float:
    """Failures per unit of time. It starts from the meeting's target, and does not change that."""
    data = release.data
    default = float(f"{(release.target.rate or 0) * data.period_length:.6g}") or _EXAMPLE_RATE
    shown = st.number_input(
        elements.label(f"Target: failures {formatting.each_period(data)}"),
        min(_SMALLEST, default),
        value=default,
        step=0.5,
        format="%g",
        width=230,
        **state.local(f"rate_{default}", _is_number),
    )
    return shown / data.period_length


def is_example_rate(release: Release, rate: float) -> bool:
    """Whether `target_rate` gave a rate that the user has set neither here nor in the meeting."""
    return not release.target.rate and math.isclose(
        rate * release.data.period_length, _EXAMPLE_RATE
    )


def mission(release: Release) -> float:
    data = release.data
    return st.number_input(
        elements.label(f"Failure-free run, in {formatting.plural(data.unit)}"),
        _SMALLEST * data.period_length,
        value=data.period_length,
        step=data.period_length,
        format="%g",
        width=230,
        **state.local(f"mission_{data.period_length}", _is_number),
    )


def eventual_total(release: Release) -> int | None:
    least = max(release.data.total, 1)
    return st.number_input(
        "Eventual total, if known",
        least,
        value=None,
        help="All the faults found in the end, after release too. It adds the column AE.",
        **state.local(
            "eventual", lambda saved: saved is None or (_is_number(saved) and saved >= least)
        ),
    )


def _is_number(saved: object) -> bool:
    return isinstance(saved, int | float)


def _settings(release: Release) -> None:
    st.radio("Fit by", list(METHODS), format_func=METHODS.__getitem__, **state.setting("method"))
    st.selectbox(
        "Confidence of the ranges",
        sorted({*LEVELS, release.settings.level}),
        format_func=formatting.confidence,
        **state.setting("level"),
    )
    if release.data.effort is not None:
        st.selectbox(
            "Effort curve",
            EFFORT_CURVES,
            format_func=formatting.sentence,
            help="How the effort models describe the effort spent over time.",
            **state.setting("effort_curve"),
        )
    scatter()
