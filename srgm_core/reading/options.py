"""The user's corrections to a reading."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from datetime import date, datetime
from typing import Any

from srgm_core.data.severities import spelling
from srgm_core.data.validation import DataError

CHOICES: Mapping[str, tuple[str, ...]] = {
    "layout": ("counts", "cumulative", "failure_times", "times_between", "issues"),
    "direction": ("down", "across"),
    "row_order": ("oldest_first", "newest_first"),
    "date_order": ("day_first", "month_first", "year_first"),
    "dates_mark": ("start", "end"),
    "decimal_mark": ("point", "comma"),
    "gaps": ("zero", "longer_periods"),
    "effort_layout": ("per_period", "cumulative"),
    "unit": ("second", "minute", "hour", "day", "week", "sprint", "month", "period"),
    "period": ("day", "week", "month", "sprint"),
    "last_row": ("failure", "end"),
    "quoting": ("doubled", "backslash", "single", "none"),
    "tests_layout": ("per_period", "cumulative"),
    "complete": ("yes", "no"),
    "testing_went_on": ("yes", "no"),
    "later_bugs": ("yes", "no"),
    "dates_swapped": ("yes", "no"),
    "weekends": ("yes", "no"),
    "closed_layout": ("per_period", "cumulative"),
}
ANSWERS: Mapping[str, tuple[str, ...]] = {
    "state_as": ("open", "closed", "unverified"),
    "bug_as": ("open", "closed"),
    "severity_as": (),
    "counted": ("yes", "no"),
}
"""Lists of "value=answer", with the answers that each allows. A severity may be any name."""
COUNTED_FIELDS = ("type", "severity", "component", "version")
LISTS = (
    "count_columns",
    "types",
    "excluded_resolutions",
    "severities",
    "components",
    "closed_states",
    "closed_columns",
    "open_columns",
    "covariate_columns",
    "test_columns",
    "skip_rows",
    "version_columns",
    *ANSWERS,
)
SWITCHES = ("titles",)
DATES = ("tested_from", "tested_until")
MAX_SPRINT_DAYS = 366
_THIS_FILE = (
    "tested_until",
    "observed_until",
    "last_row",
    "complete",
    "bug_as",
    "testing_went_on",
    "later_bugs",
    "skip_rows",
    "dates_swapped",
)
_THIS_RELEASE = ("sheet", "block", "header_row", "version", "previous_version", "tested_from")


@dataclass(frozen=True)
class ReadOptions:
    """Every correction and filter. None means "detect"; a column of "" means "there is none"."""

    sheet: str | None = None
    encoding: str | None = None
    layout: str | None = None
    direction: str | None = None
    row_order: str | None = None
    date_order: str | None = None
    dates_mark: str | None = None
    """Whether a count table's dates are the start or the end of each period."""
    decimal_mark: str | None = None
    gaps: str | None = None
    """Whether periods missing from a count table had no failures or belong to the next row."""
    time_column: str | None = None
    """Periods in a count table, times in a list of failures, creation dates in an export."""
    count_columns: tuple[str, ...] | None = None
    """Several columns are added up, and kept as severities."""
    effort_column: str | None = None
    effort_layout: str | None = None
    coverage_column: str | None = None
    unit: str | None = None
    """The unit of time, where the file gives no dates."""
    period: str | None = None
    sprint_days: int | None = None
    types: tuple[str, ...] | None = None
    excluded_resolutions: tuple[str, ...] | None = None
    """Named by exclusion, so that a resolution first seen next week is counted."""
    severities: tuple[str, ...] | None = None
    components: tuple[str, ...] | None = None
    version: str | None = None
    """The release to analyse; "" counts all versions together."""
    previous_version: str | None = None
    tested_from: date | None = None
    tested_until: date | None = None
    """For an export, the day on which it was made. Nothing later is known."""
    observed_until: float | None = None
    """When the observation of failure times ended, in their unit."""
    last_row: str | None = None
    """Whether the last of a list of times is a failure or the end of observation."""
    block: str | None = None
    """Which of several tables on one sheet, counted from "1"."""
    closed_columns: tuple[str, ...] | None = None
    """Bugs closed in each period of a count table, or closing dates in an export."""
    open_columns: tuple[str, ...] | None = None
    covariate_columns: tuple[str, ...] | None = None
    closed_states: tuple[str, ...] | None = None
    """Named by inclusion, so that a state first seen next week is open."""
    type_column: str | None = None
    """Once it is named, labels no longer mark bugs."""
    status_column: str | None = None
    resolution_column: str | None = None
    severity_column: str | None = None
    component_column: str | None = None
    separator: str | None = None
    """One character, or "tab" or "spaces"."""
    quoting: str | None = None
    test_columns: tuple[str, ...] | None = None
    tests_layout: str | None = None
    series_column: str | None = None
    titles: bool | None = None
    """Whether the titles and owners of open bugs are kept."""
    complete: str | None = None
    """Whether a file that looks cut short holds every bug."""
    testing_went_on: str | None = None
    """Whether testing went on from an export's last new bug to its last change."""
    state_as: tuple[str, ...] | None = None
    """Such as "Rework=open". "unverified" is closed, with a fix that is not yet verified."""
    severity_as: tuple[str, ...] | None = None
    """Such as "Highest=Blocker", or "=Minor" for bugs with no severity."""
    counted: tuple[str, ...] | None = None
    """The values that the user has seen and ruled on: "type:Incident=no", "version:=yes"."""
    bug_as: tuple[str, ...] | None = None
    """For a bug whose row contradicts itself: "APP-7=closed"."""
    header_row: int | None = None
    """Counted from 1. Where periods run across, this and `skip_rows` count columns."""
    skip_rows: tuple[str, ...] | None = None
    """The numbers of the rows to leave out, in place of those that look like hints or totals."""
    key_column: str | None = None
    version_columns: tuple[str, ...] | None = None
    """The version in which a bug was found, then any in which it is due to be fixed."""
    dates_swapped: str | None = None
    """Whether a spreadsheet swapped day and month in the dates up to the 12th."""
    weekends: str | None = None
    """Whether weekends are worked, which says how much of an unfinished period has passed."""
    closed_layout: str | None = None
    """Whether a count table's bugs closed and reopened are per period or running totals."""
    later_bugs: str | None = None
    """Whether open bugs from after `tested_until` count. With "no", nothing later is known."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None:
                object.__setattr__(self, name, _checked(name, value))

    def answers(self, option: str, field: str = "") -> dict[str, str]:
        """One of the `ANSWERS` lists, by the `spelling` of its values. `counted` needs a field."""
        prefix = f"{field}:" if field else ""
        pairs = (entry.rpartition("=") for entry in getattr(self, option) or ())
        return {
            spelling(value.removeprefix(prefix)): answer.strip()
            for value, _, answer in pairs
            if value.startswith(prefix)
        }

    def adding(self, option: str, entries: Iterable[str]) -> ReadOptions:
        """With more answers in one of the `ANSWERS` lists. A later one replaces an earlier one."""
        every = (*(getattr(self, option) or ()), *entries)
        latest = {spelling(entry.rpartition("=")[0]): entry for entry in every}
        return ReadOptions.from_json(self.to_json() | {option: list(latest.values()) or None})

    def for_newer_file(self) -> ReadOptions:
        """For the same release. Last time's end of testing would cut the new periods off."""
        # Rows move from file to file, but "leave none out" holds for any.
        return replace(self.without(*_THIS_FILE), skip_rows=() if self.skip_rows == () else None)

    def for_other_release(self) -> ReadOptions:
        """What holds for any file of the same tracker or template."""
        return self.without(*_THIS_FILE, *_THIS_RELEASE)

    def without(self, *names: str) -> ReadOptions:
        return replace(self, **dict.fromkeys(names))

    def to_json(self) -> dict[str, Any]:
        """The options that are set, as plain JSON values."""
        return {
            name: value.isoformat() if name in DATES else list(value) if name in LISTS else value
            for name, value in vars(self).items()
            if value is not None
        }

    @classmethod
    def from_json(cls, values: Mapping[str, Any]) -> ReadOptions:
        known = [member.name for member in fields(cls)]
        for name in values:
            if name not in known:
                raise DataError(f"There is no option {name!r}. Use one of: {', '.join(known)}.")
        return cls(**values)


def _checked(name: str, value: object) -> object:
    if name in DATES:
        return _date(name, value)
    if name == "header_row":
        return _row(name, value)
    if name == "skip_rows":
        rows = value if isinstance(value, list | tuple) else [value]
        return tuple(map(str, sorted({_row(name, row) for row in rows})))
    if name in LISTS:
        items = [value] if isinstance(value, str) else value
        if not isinstance(items, list | tuple) or not all(isinstance(i, str) for i in items):
            raise DataError(f"The option {name} is {value!r}. Give a list of names.")
        return tuple(_answer(name, item) for item in items) if name in ANSWERS else tuple(items)
    if name in SWITCHES:
        if not isinstance(value, bool):
            raise DataError(f"The option {name} is {value!r}. Give True or False.")
        return value or None
    if CHOICES.get(name) == ("yes", "no") and isinstance(value, bool):
        return "yes" if value else "no"
    if name == "sprint_days":
        if not isinstance(value, int) or not 1 <= value <= MAX_SPRINT_DAYS:
            raise DataError(f"A sprint of {value!r} days is not usable. Give 1 to 366 days.")
        return value
    if name == "observed_until":
        return _positive(name, value)
    if name == "block" and type(value) is int:
        return str(value)
    if not isinstance(value, str):
        raise DataError(f"The option {name} is {value!r}. Give it as text.")
    if name in CHOICES and value not in CHOICES[name]:
        raise DataError(f"The option {name} is {value!r}. Use one of: {', '.join(CHOICES[name])}.")
    return value


def _answer(name: str, entry: str) -> str:
    value, equals, answer = entry.rpartition("=")
    allowed, (field, colon, _) = ANSWERS[name], value.partition(":")
    placed = name != "counted" or (colon and field in COUNTED_FIELDS)
    if equals and placed and (answer.strip() in allowed if allowed else answer.strip()):
        return entry
    field_names = f"{'|'.join(COUNTED_FIELDS)}:" * (name == "counted")
    form = f"{field_names}VALUE={'|'.join(allowed) or 'SEVERITY'}"
    raise DataError(f"The option {name} has {entry!r}. Write it as {form}.")


def _row(name: str, value: object) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,6}", str(value).strip()):
        raise DataError(f"The option {name} has {value!r}. Give a row's number, counted from 1.")
    return int(str(value))


def _positive(name: str, value: object) -> float:
    with suppress(ValueError):
        if 0 < (number := float(str(value))) < math.inf:
            return number
    raise DataError(f"The option {name} is {value!r}. Give a number above zero.")


def _date(name: str, value: object) -> date:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    try:
        return date.fromisoformat(str(value))
    except ValueError:
        raise DataError(f"The option {name} is {value!r}. Give a date as 2026-04-17.") from None
