"""An editable table whose rows are an input of a page, and so are saved with the release."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from srgm_dashboard.web import state

Rows = list[list[Any]]


@dataclass
class _Editor:
    """Streamlit's editor holds its edits as changes to the rows that it was first given."""

    start: Rows
    latest: Rows


def show(
    name: str, title: str, example: pd.DataFrame, choices: Mapping[str, Sequence[Any]]
) -> pd.DataFrame:
    held, rows = state.tab().held, _saved_rows(name, example)
    editor = held.get(f"grid_{name}")
    # It forgets its edits when the page changes, and does not know of another tab's.
    if editor is None or editor.latest != rows or state.peek(state.key(name)) is None:
        state.renew(name)
        editor = held[f"grid_{name}"] = _Editor(rows, rows)
    key = state.key(name)

    def store() -> None:
        editor.latest = with_edits(editor.start, list(example), state.peek(key))
        state.keep(name, editor.latest)
        state.start_release()

    columns = {
        c: st.column_config.NumberColumn(format="plain") for c in example.select_dtypes("float")
    }
    columns |= {c: st.column_config.SelectboxColumn(options=o) for c, o in choices.items()}
    st.data_editor(
        _frame(editor.start, example),
        key=key,
        on_change=state.callback(store),
        num_rows="dynamic",
        hide_index=True,
        column_config=columns,
        placeholder="",
        alt=title,
    )
    return _frame(rows, example)


def with_edits(start: Rows, columns: list[str], edits: Mapping[str, Any]) -> Rows:
    kept = [
        dict(zip(columns, row, strict=True)) | edits["edited_rows"].get(position, {})
        for position, row in enumerate(start)
        if position not in edits["deleted_rows"]
    ]
    return [[row.get(column) for column in columns] for row in [*kept, *edits["added_rows"]]]


def _saved_rows(name: str, example: pd.DataFrame) -> Rows:
    rows = state.typed(name)
    try:
        if isinstance(rows, list):
            _frame(rows, example)
            return rows
    except (TypeError, ValueError):
        pass
    return example.to_numpy(object).tolist()


def _frame(rows: Rows, example: pd.DataFrame) -> pd.DataFrame:
    """With the example's kinds of column, each able to hold a blank."""
    kinds = {"i": "Int64", "f": "float64"}
    table = pd.DataFrame(rows, columns=example.columns, dtype=object)
    return table.astype({c: kinds.get(kind.kind, "string") for c, kind in example.dtypes.items()})
