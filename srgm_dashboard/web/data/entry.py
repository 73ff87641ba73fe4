"""Data given by hand: paste it, type it in a grid, or add a period."""

import re
from collections.abc import Callable

import streamlit as st

from srgm_core import DataError, FailureData
from srgm_dashboard.present import active_filters
from srgm_dashboard.present.data import typing_labels
from srgm_dashboard.present.meeting import cautions
from srgm_dashboard.release import NO_DATA, Release
from srgm_dashboard.release.edits import retyping, typed_backlog, typed_data, updating
from srgm_dashboard.web import elements, state
from srgm_dashboard.web.data import period_form, progress_form, uploads

TEMPLATE = "Week ending,Failures,Test hours\n2026-01-09,12,35\n2026-01-16,9,40\n2026-01-23,0,38\n"
_CONFIRMED = "meeting_confirmed_count"
_LINE_OF_COUNTS = re.compile(r"\d+(?:(?:\s*[,;]\s+|\s*;| +|,(?!\d{3}\b))\d+)+[,;]?")


def template() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.download_button("Download a template", TEMPLATE, "template.csv", on_click="ignore")
        elements.note("Only the column of failures is needed.")


def paste(purpose: uploads.Purpose, label: str = "Spreadsheet cells, or a line of counts") -> None:
    def take() -> None:
        text = state.peek("pasted")
        # A file with the one row "4, 3" may mean week 4. Someone who types it means two counts.
        if _LINE_OF_COUNTS.fullmatch(text.strip()):
            text = "\n".join(re.findall(r"\d+", text))
        uploads.receive("", text.encode(errors="replace"), purpose)

    with st.form("paste", border=False):
        st.text_area(label, key="pasted", placeholder="12, 18, 22, 15, 9, 6", height=96)
        st.form_submit_button("Read this", on_click=state.callback(take))


def grid(release: Release | None) -> None:
    data = release.full if release else None
    kind = _backlog_kind(data)
    rows = typing_labels.named_rows(data, kind)
    key = state.key(f"grid_{data.fingerprint if data else 'new'}{kind or ''}")

    def edited(old: Release) -> Release:
        full = typed_data.from_rows(typed_data.with_edits(rows, state.peek(key) or {}), data)
        return _with_typed(old, data, full)

    with st.form("grid", border=False):
        st.data_editor(
            rows,
            key=key,
            num_rows="add",
            hide_index=True,
            disabled=[typed_data.PERIOD],
            placeholder="",
            alt="The data, for editing",
        )
        use = state.callback(_apply, edited, place="grid")
        st.form_submit_button("Use these", on_click=use, type="primary")
    elements.refusal("grid")
    elements.note("Only the failures are needed. To remove the last row, clear its failures.")


def add_period(release: Release, with_tests: bool = True) -> None:
    """The weekly form. Test figures that are sent without a count are those of the last period."""
    data, with_tests = release.full, with_tests and progress_form.is_wanted(release)

    def changed(old: Release) -> Release:
        figures = progress_form.typed(release) if with_tests else None
        only_tests = figures and period_form.is_blank(data)
        new = old if only_tests else _with_typed(old, data, period_form.added(data))
        return updating.with_tests(new, progress_form.at_end(figures, new.full)) if figures else new

    with st.form("add", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        period_form.inputs(data)
        if with_tests:
            progress_form.inputs(release)
        add = state.callback(_apply, changed, place="add")
        st.form_submit_button("Add", on_click=add, type="primary")
    if kept := active_filters.kept(release):
        elements.note(f"Count only what your filter keeps: {kept}.")
    elements.refusal("add")


def ask_if_surprising(release: Release) -> bool:
    """A surprising count is in use at once. The query stays until it is confirmed or undone."""
    data = release.full
    count = f"{data.origin + data.end:g}: {data.period_counts[-1]}"
    if state.typed(_CONFIRMED) == count or not (text := cautions.surprise(release)):
        return False
    with st.container(horizontal=True, vertical_alignment="center", key="count_query"):
        elements.notice(text, "warning")
        st.button("It is right", on_click=state.callback(state.keep, _CONFIRMED, count))
    return True


def _backlog_kind(data: FailureData | None) -> typed_backlog.Kind | None:
    """Which bugs the grid has columns for. Changing it starts the grid afresh."""
    kinds = typed_backlog.kinds(data)
    if len(kinds) < 2:
        return None
    has_them = bool(data and data.open_counts)
    return st.pills(
        "Type the bugs that are" if has_them else "Before you type, add a column of bugs that are",
        kinds,
        default="Open" if has_them else None,
        required=has_them,
        key=f"grid_kind_{has_them}",
    )


def _with_typed(release: Release, shown: FailureData | None, typed: FailureData) -> Release:
    """`typed` is built on the data that was `shown`, so it must not replace any that came since."""
    if typed in (shown, release.full):
        return release
    if release.has_data and release.full != shown:
        raise DataError("The data has just changed, so what you typed was not used. Type it again.")
    return retyping.edited(release, typed)


def _apply(change: Callable[[Release], Release]) -> None:
    """Runs before the shell fetches other tabs' changes, so that a clash is noticed."""
    if state.current():
        state.edit(change)
    else:
        state.open_release(change(Release("Typed data", NO_DATA)))
