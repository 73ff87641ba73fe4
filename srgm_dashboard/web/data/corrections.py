"""Inputs that correct how a file is read. Each shows what was detected, and applies at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import streamlit as st

from srgm_core.reading import Filter, Question, Reading, ReadOptions
from srgm_core.reading.options import CHOICES, MAX_SPRINT_DAYS
from srgm_dashboard.present import formatting
from srgm_dashboard.web import elements, state

Apply = Callable[[ReadOptions], None]
ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp932", "gb18030", "mac_roman")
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
    "types": "Types counted",
    "excluded_resolutions": "Resolutions left out",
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
}
_EARLIEST, _LATEST = date(1950, 1, 1), date(2200, 1, 1)


def ask(question: Question, options: ReadOptions, apply: Apply) -> None:
    elements.notice(question.text, "warning")
    with st.container(horizontal=True):
        for value, text in question.answers:
            answered = replace(options, **{question.option: value})  # type: ignore[arg-type]
            key = f"answer_{question.option}_{value}_{question.text}"
            st.button(elements.label(text), key=key, on_click=apply, args=[answered])


def show(
    options: ReadOptions, reading: Reading | None, sheets: Sequence[str], apply: Apply, key: str
) -> None:
    """Without a `reading`, as after a refusal, every option is offered."""
    form = _Form(options, reading.used if reading else options, apply, key)
    layout = reading.used.layout if reading else None
    with st.container(horizontal=True):
        if len(sheets) > 1:
            form.pick("sheet", "Sheet", sheets)
        form.choice("layout")
        columns = reading.columns if reading else ()
        form.pick(
            "time_column", "Column of periods, times or dates", ["", *columns], free=not reading
        )
        if layout in (None, "counts", "cumulative"):
            _count_table(form, columns)
        if layout in (None, "issues"):
            _export(form, reading)
        if reading and reading.versions:
            form.pick("version", "This release", ["", *reading.versions], blank="(all together)")
            form.pick("previous_version", "The previous release", ["", *reading.versions])
        form.choice("date_order")
        if layout != "issues":
            form.choice("decimal_mark")
            form.choice("unit")
        if not sheets:
            form.pick("encoding", "Text encoding", ENCODINGS, free=True)
    for each in reading.filters if reading else ():
        form.filter(each)
    if options != ReadOptions():
        st.button("Undo my corrections", key=f"{key}_undo", on_click=apply, args=[ReadOptions()])


@dataclass(frozen=True)
class _Form:
    given: ReadOptions
    used: ReadOptions
    apply: Apply
    key: str

    def bound(self, name: str, value: Any, convert: Callable[[Any], Any] = lambda v: v) -> dict:
        def store(new: Any) -> None:
            # Another sheet has other columns.
            kept = ReadOptions() if name == "sheet" else self.given
            self.apply(replace(kept, **{name: convert(new)}))

        return state.bound(f"{self.key}_{name}", value, store)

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
            format_func=lambda text: text or blank,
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

    def filter(self, field: Filter) -> None:
        rows = dict(field.values)
        excluding = field.option == "excluded_resolutions"
        shown = [name for name in rows if (name in field.kept) != excluding]
        st.multiselect(
            elements.label(
                f"{LABELS[field.option]} ({formatting.counted(field.left_out, 'row')} left out)"
            ),
            list(rows),
            format_func=lambda name: f"{name or '(blank)'} · {rows[name]:,}",
            placeholder="Nothing" if excluding else "All",
            **self.bound(field.option, [] if len(shown) == len(rows) and not excluding else shown),
        )


def _count_table(form: _Form, columns: Sequence[str]) -> None:
    chosen = list(form.used.count_columns or ())
    st.multiselect(
        "Columns of failures, added up",
        list(dict.fromkeys([*columns, *chosen])),
        placeholder="Detect",
        accept_new_options=not columns,
        width=486,
        **form.bound("count_columns", chosen, lambda names: names or None),
    )
    form.pick("effort_column", "Column of test effort", ["", *columns], free=not columns)
    if form.used.effort_column:
        form.choice("effort_layout")
    form.pick("coverage_column", "Column of coverage", ["", *columns], free=not columns)
    for name in ("direction", "row_order", "dates_mark", "gaps"):
        form.choice(name)


def _export(form: _Form, reading: Reading | None) -> None:
    form.choice("period")
    if reading and reading.used.period == "sprint":
        days = form.bound("sprint_days", form.used.sprint_days or 14)
        st.number_input("Days in a sprint", 1, MAX_SPRINT_DAYS, width=235, **days)
    form.day("tested_from", "Testing ran from", "By default, from the first issue.")
    form.day("tested_until", "Testing ran until", "Quiet final weeks leave no rows in an export.")
