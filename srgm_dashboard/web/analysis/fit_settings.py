"""Inputs that several analysis pages share. The settings hold on every page and download."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from srgm_core import Fit, models
from srgm_core.fitting.clocks import EFFORT_CURVES
from srgm_dashboard.present import formatting
from srgm_dashboard.release import METHODS, Previous, Release
from srgm_dashboard.web import elements, state

LEVELS = (0.8, 0.9, 0.95, 0.99)
_RECOMMENDED = ""
_SMALLEST = 1e-6
_EXAMPLE_RATE = 1.0


def _model_menu(release: Release, in_use: Fit) -> None:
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
            _model_menu(release, in_use)
        with st.popover("Options"):
            yield
            _settings(release)


def target_rate(release: Release) -> float:
    """Failures per unit of time: the one typed here, else the meeting's, else an example."""
    return own_rate(release, "rate") or release.target.rate or example_rate(release)


def example_rate(release: Release) -> float:
    return _EXAMPLE_RATE / release.data.period_length


def own_rate(release: Release, name: str) -> float | None:
    """A target for these pages alone. It stays as it is when the meeting's or the data change."""
    data, name = release.data, f"{name} per {release.data.unit}"
    length, meetings = data.period_length, (release.target.rate or 0) * data.period_length
    rate = state.typed(name, "never typed")
    if isinstance(rate, str):
        # Earlier versions kept it by the period, under the name of the default that it replaced.
        former = state.typed(f"rate_{float(f'{meetings:.6g}') or _EXAMPLE_RATE}")
        rate = former / length if _is_number(former) else None
    rate = rate if _is_number(rate) and rate > 0 else None
    st.number_input(
        elements.label(f"Target: failures {formatting.each_period(data)}"),
        min(_SMALLEST, (rate or 1) * length),
        value=None,
        step=0.5,
        format="%g",
        width=230,
        placeholder=f"The meeting's: {formatting.number(meetings)}" if meetings else "Not set",
        **state.bound(
            name, rate and float(rate * length), lambda new: state.keep(name, new and new / length)
        ),
    )
    return rate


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
    least = max(release.so_far.total, 1)
    return st.number_input(
        "Eventual total, if known",
        least,
        value=None,
        help="All the faults found in the end, after release too. It adds the column AE.",
        **state.local(
            "eventual", lambda saved: saved is None or (_is_number(saved) and saved >= least)
        ),
    )


def size_ratio(previous: Previous) -> None:
    st.number_input(
        "Code size, as a multiple of the previous release's",
        min(0.01, previous.size_ratio),
        max(100.0, previous.size_ratio),
        step=0.1,
        **state.bound(
            "size_ratio",
            float(previous.size_ratio),
            lambda ratio: state.update_part("previous", size_ratio=ratio),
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
    st.toggle(
        "Allow for extra scatter",
        help="Real counts jump about more than the textbook assumes. Off gives ranges too narrow.",
        **state.setting("overdispersion"),
    )
