"""Closed or open bugs as columns to type in, and back."""

from typing import Literal

import numpy as np
import pandas as pd

from srgm_core import DataError, FailureData
from srgm_core.data import ALL_SEVERITIES, validation
from srgm_core.data.arrays import Ints

Kind = Literal["Open", "Closed"]
KINDS: tuple[Kind, ...] = ("Open", "Closed")


def column(kind: Kind, level: str) -> str:
    return f"{kind}: {level}" if level else kind


def _levels(data: FailureData | None) -> list[str]:
    return list(data.open_counts) if data and data.open_counts else [ALL_SEVERITIES]


def kinds(data: FailureData | None) -> tuple[Kind, ...]:
    """What can be typed: nothing over an export, and closed bugs only beside those found."""
    if data is None:
        return KINDS
    if data.bugs is not None or data.times is not None:
        return ()
    return KINDS if all(_found(data, level) is not None for level in _levels(data)) else ("Open",)


def columns(data: FailureData | None, kind: Kind | None) -> dict[str, Ints | float]:
    """Data that has open bugs always gets its columns; other data only if `kind` asks."""
    if data is None or not data.open_counts:
        return {kind: np.nan} if kind in kinds(data) and kind else {}
    if kind == "Closed" and kind in kinds(data):
        return {column(kind, level): _closed(data, level) for level in data.open_counts}
    return {column("Open", level): own for level, own in data.open_counts.items()}


def open_counts(rows: pd.DataFrame, data: FailureData, base: FailureData | None) -> dict[str, Ints]:
    """The open bugs that `rows` give, checked against `data`, which has their failures."""
    counts = {}
    for level in _levels(base):
        for kind in KINDS:
            if (typed := rows.get(column(kind, level))) is None or typed.isna().all():
                continue
            if kind == "Closed":
                counts[level] = _left_open(typed, data, base, level)
            else:
                counts[level] = _checked_open(typed, data, level)
    if counts and len(counts) < len(_levels(base)):
        blank = next(level for level in _levels(base) if level not in counts)
        raise DataError(f"The open or closed bugs of {blank} are missing. Enter them, or 0.")
    return counts


def _found(data: FailureData, level: str) -> Ints | None:
    return data.severities.get(level) if level else data.period_counts


def _inherited(data: FailureData | None, level: str) -> int:
    """Bugs from before the first period."""
    if data is None or level not in data.open_counts or (found := _found(data, level)) is None:
        return 0
    return max(int(data.open_counts[level][0] - found[0]), 0)


def _closed(data: FailureData, level: str) -> Ints:
    """The bugs closed in each period less those reopened, so it can be negative."""
    found = _found(data, level)
    assert found is not None
    return found - np.diff(data.open_counts[level], prepend=_inherited(data, level))


def _checked_open(typed: pd.Series, data: FailureData, level: str) -> Ints:
    own = validation.whole_counts(typed, f"number of open {_bugs(level)}")
    found = _found(data, level)
    arrived = np.cumsum(data.period_counts if found is None else found)
    most = arrived + max(own[0] - arrived[0], 0)
    if len(over := np.flatnonzero(own > most)):
        raise DataError(
            f"Period {over[0] + 1}: {own[over[0]]:,} open {_bugs(level)} are more than the "
            f"{most[over[0]]:,} found by then. Correct one of the numbers."
        )
    return own


def _left_open(typed: pd.Series, data: FailureData, base: FailureData | None, level: str) -> Ints:
    values, reopened = typed.to_numpy(float), np.zeros(len(typed), dtype=np.int64)
    if base is not None and level in base.open_counts:
        # A negative number is accepted only where the data already shows a reopening.
        was = _closed(base, level)[: len(values)]
        reopened[: len(was)] = np.where((was < 0) & (was == values[: len(was)]), -was, 0)
    closed = validation.whole_counts(values + reopened, f"number of closed {_bugs(level)}")
    found = _found(data, level)
    assert found is not None
    left = _inherited(base, level) + np.cumsum(found + reopened - closed)
    if len(over := np.flatnonzero(left < 0)):
        raise DataError(
            f"Period {over[0] + 1}: {closed[over[0]]:,} closed {_bugs(level)} are more than the "
            f"{(left + closed)[over[0]]:,} that were open or found. Correct one of the numbers."
        )
    return left


def _bugs(level: str) -> str:
    return f"{level} bugs".strip()
