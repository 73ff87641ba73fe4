"""The ways to give data other than a file: paste, type, add a period, or pick a sample."""

from collections.abc import Callable

import streamlit as st

from srgm_core import DataError, FailureData
from srgm_dashboard.present import formatting, typing_labels
from srgm_dashboard.release import Release, editing, samples
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import uploads

TEMPLATE = "Week ending,Failures,Test hours\n2026-01-09,12,35\n2026-01-16,9,40\n2026-01-23,0,38\n"


def template() -> None:
    st.download_button("Download a template", TEMPLATE, "template.csv", on_click="ignore")
    elements.note("Only the column of failures is needed. The template's three rows are made up.")


def paste(purpose: uploads.Purpose) -> None:
    def take() -> None:
        uploads.receive("", st.session_state["pasted"].encode(errors="replace"), purpose)

    with st.form("paste", border=False):
        st.text_area("Cells from a spreadsheet, a wiki table, or a line of numbers", key="pasted")
        st.form_submit_button("Read this", on_click=take, type="primary")


def sample_list() -> None:
    for sample_id, sample in samples.SAMPLES.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                sample.title,
                on_click=lambda chosen=sample_id: state.open_release(samples.load(chosen)),
                width=260,
            )
            elements.note(f"{sample.description}. {sample.credit}.")


def grid(release: Release | None) -> None:
    data = release.full if release else None
    rows, key = typing_labels.named_rows(data), f"grid_{data.fingerprint if data else 'new'}"

    def edited() -> FailureData:
        return editing.from_rows(editing.with_edits(rows, st.session_state[key]), data)

    with st.form("grid", border=False):
        st.data_editor(
            rows,
            key=key,
            num_rows="add",
            hide_index=True,
            disabled=[editing.PERIOD],
            placeholder="",
            alt="The data, for editing",
        )
        st.form_submit_button("Use these", on_click=_apply, args=["grid", edited], type="primary")
    _show_problem("grid")
    elements.note("Effort and coverage are optional. To remove the last row, clear its failures.")


def add_period(release: Release) -> None:
    data, typed = release.full, st.session_state
    keys = {name: f"add_{name}_{data.fingerprint}" for name in ("count", "effort", "more")}

    def added() -> FailureData:
        if data.times is not None:
            return editing.with_failures(data, typed[keys["count"]], typed[keys["more"]])
        if typed[keys["count"]] is None:
            raise DataError("Type the number of failures first; 0 is a count too.")
        return editing.with_period(
            data, typed[keys["count"]], typed.get(keys["effort"]), typed.get(keys["more"])
        )

    with st.form("add", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        if data.times is not None:
            unit = formatting.plural(data.unit)
            st.text_input(
                elements.label(f"New failures, in {unit} from the start"), key=keys["count"]
            )
            st.number_input("Tested until", value=None, format="%g", key=keys["more"], width=160)
        else:
            label = elements.label(f"Failures in {typing_labels.next_period_name(data)}")
            st.number_input(label, 0, value=None, key=keys["count"], width=220)
        if data.effort is not None:
            st.number_input("Effort", 0.0, value=None, format="%g", key=keys["effort"], width=130)
        if data.coverage is not None:
            reached = round(100 * float(data.coverage[-1]), 6)
            st.number_input("Coverage %", 0.0, 100.0, reached, key=keys["more"], width=130)
        st.form_submit_button("Add", on_click=_apply, args=["add", added], type="primary")
    _show_problem("add")


def _apply(place: str, build: Callable[[], FailureData]) -> None:
    """Runs before the shell fetches other tabs' changes, so that a clash is noticed."""
    try:
        data = build()
    except DataError as error:
        st.session_state[f"problem_{place}"] = str(error)
        return
    if release := state.current():
        state.revise(release.edited(data))
    else:
        state.open_release(Release("Typed data", data))


def _show_problem(place: str) -> None:
    if problem := st.session_state.pop(f"problem_{place}", None):
        elements.notice(problem, "error")
