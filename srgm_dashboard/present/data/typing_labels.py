"""The names of the periods that a user types counts for."""

import math

import pandas as pd

from srgm_core import FailureData
from srgm_dashboard.present import formatting
from srgm_dashboard.release.edits import typed_data
from srgm_dashboard.release.edits.typed_backlog import Kind


def named_rows(data: FailureData | None, backlog: Kind | None = None) -> pd.DataFrame:
    """The rows to type in, each with its period's name."""
    rows = typed_data.rows_of(data, backlog)
    if data is None:
        rows.insert(0, typed_data.PERIOD, [f"Week {index + 1}" for index in rows.index])
    elif data.times is None:
        names = [formatting.sentence(name) for name in formatting.period_names(data)]
        if data.dates:
            names = [f"{name}, to {day}" for name, day in zip(names, data.dates, strict=True)]
        rows.insert(0, typed_data.PERIOD, names)
    return rows


def next_period_name(data: FailureData) -> str:
    if typed_data.is_unfinished(data):
        return f"all of {formatting.period_name(data, data.periods)}"
    if formatting.period_noun(data) == "period" and data.unit != "period":
        return f"the next {formatting.periods(data, 1)}"
    return f"{data.unit} {math.ceil(data.origin + data.end + 1 - 1e-9)}"
