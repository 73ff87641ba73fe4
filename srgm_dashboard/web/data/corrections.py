"""Inputs that correct how a file is read. Each shows what was detected, and applies at once."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from srgm_core.data.severities import worst_first
from srgm_core.reading import Filter, Reading, ReadOptions, sheet_names
from srgm_core.reading.options import ANSWERS, CHOICES, MAX_SPRINT_DAYS
from srgm_dashboard.present import formatting
from srgm_dashboard.present.data import answers
from srgm_dashboard.release import Release
from srgm_dashboard.web import state
from srgm_dashboard.web.data import reading_panel, uploads
from srgm_dashboard.web.data.questions import Apply

ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp932", "gb18030", "mac_roman")
SEPARATORS = {",": "Commas", ";": "Semicolons", "tab": "Tabs", "|": "Bars", "spaces": "Spaces"}
LABELS = {
    "layout": "The rows hold",
    "direction": "Periods run",
    "row_order": "Order of the rows",
    "date_order": "Dates are written",
    "dates_mark": "A date marks its period's",
    "decimal_mark": "Decimal mark",
    "gaps": "Missing periods",
    "effort_layout": "Effort is given",
    "unit": "Unit of time",
    "period": "Count per",
    "last_row": "The last time is",
    "quoting": "Quotes inside a cell",
    "tests_layout": "Tests are given",
    "complete": "The file holds every bug",
    "testing_went_on": "Testing went on after the last bug",
    "later_bugs": "Open bugs from after the export's day count",
    "dates_swapped": "Swap day and month back",
    "weekends": "Weekends are worked",
    "closed_layout": "Bugs closed are given",
    "types": "Types and labels counted",
    "excluded_resolutions": "Left out as no bug",
    "closed_states": "States that count as closed",
    "severities": "Severities counted",
    "components": "Components counted",
}
_VALUES = {
    "counts": "Failures in each period",
    "cumulative": "Running totals",
    "failure_times": "Failure times since the start",
    "times_between": "Times between failures",
    "issues": "One issue each",
    "zero": "Had no failures",
    "longer_periods": "Belong to the next row",
    "failure": "A failure",
    "doubled": "Are doubled",
    "backslash": "Follow a backslash",
    "single": "Cells are in single quotes",
    "none": "Are plain text",
}
_EXPORT_COLUMNS = {
    "type_column": "types",
    "status_column": "states",
    "resolution_column": "resolutions",
    "severity_column": "severities",
    "component_column": "components",
    "key_column": "keys",
}
_FILTER_WIDTH = 322
_ROW, _LAST_ROW = re.compile(r"[1-9][0-9]{0,6}"), 9_999_999
_EARLIEST, _LATEST = date(1950, 1, 1), date(2200, 1, 1)


def last_day(release: Release) -> None:
    """Of an export."""
    if (reading := reading_panel.export_of(release)) is None:
        return
    form = _Form(reading.options, reading.used, uploads.correct, "read")
    if release.tracker:
        hint = "Set it if testing has ended. Later bugs then count only while they are open."
        form.day("tested_until", "Tested until", hint)
    else:
        hint = "Weeks with no new bug leave no rows. With this date, they count too."
        form.day("tested_until", "Exported on", hint)


def filters(release: Release) -> None:
    """Which of an export's bugs count. Only the filters that have a choice to offer are shown."""
    if (reading := reading_panel.export_of(release)) is None:
        return

    def apply(correction: uploads.Correction) -> None:
        uploads.correct(lambda options: reading.choosing(correction(options)))

    form = _Form(reading.options, reading.used, apply, "read")
    with st.container(horizontal=True, vertical_alignment="top", gap="xsmall"):
        if reading.versions:
            _this_release(form, reading)
        for field in reading.filters:
            if len(field.values) > 1 or getattr(reading.options, field.option):
                form.filter(field)
        # An earlier version saved no bugs, and the pages say that a new upload adds them.
        if reading.states and release.full.bugs is not None:
            form.filter(reading.states)


def show(upload: uploads.Upload, reading: Reading | None, apply: Apply, key: str) -> None:
    """Without a `reading`, as after a refusal, every option is offered."""
    options, sheets = upload.options, sheet_names(upload.content)
    columns = reading.columns if reading else ()
    form = _Form(options, reading.used if reading else options, apply, key, columns)
    layout = reading.used.layout if reading else None
    with st.container(horizontal=True):
        if len(sheets) > 1:
            form.pick("sheet", "Sheet", sheets)
        if form.used.block:
            form.pick("block", "Table on the sheet", [], free=True)
        form.choice("layout")
        _rows(form, reading)
        form.column("time_column", "Column of periods, times or dates")
        if layout in (None, "counts", "cumulative"):
            _count_table(form)
        if layout in (None, "issues"):
            _export(form, reading)
        if layout in (None, "failure_times", "times_between"):
            _failure_times(form)
        if layout in (None, "issues") or (layout in ("counts", "cumulative") and columns[2:]):
            form.columns("version_columns", "Columns of versions: found, then due")
        if reading and reading.versions:
            if layout != "issues":
                _this_release(form, reading)
            form.pick("previous_version", "The previous release", ["", *reading.versions])
        form.choice("date_order")
        for name in ("dates_swapped", "weekends", "closed_layout"):
            if getattr(form.used, name) or (not reading and name != "weekends"):
                form.choice(name)
        if layout != "issues":
            form.choice("decimal_mark")
            form.choice("unit")
        if not sheets:
            form.pick("encoding", "Text encoding", ENCODINGS, free=True)
            form.pick("separator", "Between the cells", list(SEPARATORS), free=True)
            form.choice("quoting")
    _answers(form)
    if options != _uncorrected(options):
        undo = state.callback(apply, _uncorrected)
        st.button("Undo my corrections", key=f"{key}_undo", on_click=undo)


def _uncorrected(options: ReadOptions) -> ReadOptions:
    """Keeping the titles is no correction."""
    return ReadOptions(titles=options.titles)


@dataclass(frozen=True)
class _Form:
    given: ReadOptions
    used: ReadOptions
    apply: Apply
    key: str
    names: Sequence[str] = ()
    """Of the file's columns. Where they are not known, the user types one."""

    def bound(self, name: str, value: Any, convert: Callable[[Any], Any] = lambda v: v) -> dict:
        def corrected(options: ReadOptions, new: Any) -> ReadOptions:
            if name == "sheet":  # Another sheet has other columns.
                options = _uncorrected(options)
            if name == "version_columns":
                options = options.without("version", "previous_version")
            return replace(options, **{name: convert(new)})

        return state.bound(
            f"{self.key}_{name}", value, lambda new: self.apply(partial(corrected, new=new))
        )

    def choice(self, name: str) -> None:
        st.selectbox(
            LABELS[name],
            CHOICES[name],
            index=None,
            format_func=lambda value: _VALUES.get(
                value, formatting.sentence(value.replace("_", " "))
            ),
            placeholder="Detect",
            width=235,
            **self.bound(name, getattr(self.used, name)),
        )

    def pick(
        self,
        name: str,
        label: str,
        values: Sequence[str],
        free: bool = False,
        blank: str = "(none)",
    ) -> None:
        value = getattr(self.used, name)
        st.selectbox(
            label,
            list(dict.fromkeys([*values, *([] if value is None else [value])])),
            index=None,
            format_func=lambda text: (
                (SEPARATORS.get(text, text) if name == "separator" else text) or blank
            ),
            placeholder="Detect, or type a name" if free else "Detect",
            accept_new_options=free,
            width=235,
            **self.bound(name, value),
        )

    def day(self, name: str, label: str, hint: str) -> None:
        value = getattr(self.used, name)
        st.date_input(
            label,
            value=None,
            min_value=min(_EARLIEST, value or _EARLIEST),
            max_value=max(_LATEST, value or _LATEST),
            format="YYYY-MM-DD",
            help=hint,
            width=235,
            **self.bound(name, value),
        )

    def column(self, name: str, label: str) -> None:
        self.pick(name, label, ["", *self.names], free=not self.names)

    def columns(self, name: str, label: str) -> None:
        chosen = [column for column in getattr(self.used, name) or () if column]
        is_needed = name == "count_columns"
        st.multiselect(
            label,
            list(dict.fromkeys([*self.names, *chosen])),
            placeholder="None" if self.names and not is_needed else "Detect",
            accept_new_options=not self.names,
            width=486 if is_needed else 235,
            **self.bound(name, chosen, lambda new: new or (None if is_needed else ())),
        )

    def filter(self, field: Filter) -> None:
        rows = dict(field.values)
        if field.option == "severities":
            rows = {name: rows[name] for name in worst_first(rows)}
        excluding = field.option == "excluded_resolutions"
        empty_is_all = not excluding and field.option != "closed_states"
        shown = [name for name in rows if (name in field.kept) != excluding]
        # Values that only another version has stay as they are.
        unseen = [
            name
            for name in getattr(self.used, field.option) or ()
            if not empty_is_all and name.casefold() not in map(str.casefold, rows)
        ]
        left_out = f" ({field.left_out:,} left out)" if field.left_out and empty_is_all else ""
        st.multiselect(
            LABELS[field.option] + left_out,
            list(rows),
            format_func=lambda name: f"{name or '(blank)'} · {rows[name]:,}",
            placeholder="All" if empty_is_all else "None",
            width=_FILTER_WIDTH,
            wrap=True,
            **self.bound(
                field.option,
                [] if empty_is_all and len(shown) == len(rows) else shown,
                lambda chosen: [*chosen, *unseen],
            ),
        )


def _this_release(form: _Form, reading: Reading) -> None:
    form.pick("version", "This release", ["", *reading.versions], blank="(all together)")


def _rows(form: _Form, reading: Reading | None) -> None:
    preview = reading.preview if reading else None
    noun = preview.line_noun if preview else "Row"
    header = form.bound("header_row", form.used.header_row)
    st.number_input(f"{noun} of the headers", 1, _LAST_ROW, value=None, width=235, **header)
    chosen = list(form.used.skip_rows or ())
    st.multiselect(
        f"{noun}s left out, such as totals",
        sorted({*chosen, *(str(row.line) for row in (preview.rows if preview else ()))}, key=int),
        placeholder="Type a number",
        accept_new_options=True,
        width=235,
        **form.bound("skip_rows", chosen, lambda new: list(filter(_ROW.fullmatch, new))),
    )


def _count_table(form: _Form) -> None:
    form.columns("count_columns", "Columns of failures, added up")
    form.column("effort_column", "Column of test effort")
    if form.used.effort_column:
        form.choice("effort_layout")
    form.column("coverage_column", "Column of coverage")
    if not 0 < len(form.names) <= 2:
        form.columns("closed_columns", "Columns of bugs closed")
        form.columns("open_columns", "Columns of bugs open")
        form.columns("covariate_columns", "Columns of test activities")
        form.columns("test_columns", "Columns of tests planned, run or passed")
        if form.used.test_columns:
            form.choice("tests_layout")
        form.column("series_column", "Column that names the series")
    for name in ("direction", "row_order", "dates_mark", "gaps"):
        form.choice(name)


def _failure_times(form: _Form) -> None:
    form.choice("last_row")
    until = form.bound("observed_until", form.used.observed_until, lambda new: new or None)
    st.number_input("Observed until", 0.0, value=None, format="%g", width=235, **until)


def _export(form: _Form, reading: Reading | None) -> None:
    for name, role in _EXPORT_COLUMNS.items():
        form.column(name, f"Column of {role}")
    if reading:
        form.columns("closed_columns", "Columns of closing dates")
    form.choice("period")
    if reading and reading.used.period == "sprint":
        days = form.bound("sprint_days", form.used.sprint_days or 14)
        st.number_input("Days in a sprint", 1, MAX_SPRINT_DAYS, width=235, **days)
    form.day("tested_from", "Testing ran from", "By default, from the first issue.")
    if not reading:
        form.day("tested_until", "Exported on", "Nothing after this day is counted.")
    for name in ("complete", "testing_went_on", "later_bugs"):
        if getattr(form.given, name):
            form.choice(name)


def _answers(form: _Form) -> None:
    """What the user has said about single values, so that a wrong click can be taken back."""
    given = [(name, entry) for name in ANSWERS for entry in getattr(form.given, name) or ()]
    if not given:
        return
    words = {answers.in_words(*each): each for each in given}

    def without_removed(options: ReadOptions, kept: list[str]) -> ReadOptions:
        gone = {each for text, each in words.items() if text not in kept}
        left = {
            name: [entry for entry in getattr(options, name) or () if (name, entry) not in gone]
            or None
            for name in ANSWERS
        }
        return ReadOptions.from_json(options.to_json() | left)

    def store(kept: list[str]) -> None:
        form.apply(partial(without_removed, kept=kept))

    keep = state.bound(f"{form.key}_answers", list(words), store)
    st.multiselect("Your answers. Remove one to be asked again", list(words), wrap=True, **keep)
