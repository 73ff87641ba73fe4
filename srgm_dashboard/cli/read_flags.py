"""The command line's flags for correcting how a file is read."""

import argparse
import shlex
from dataclasses import fields
from typing import Any

from srgm_core.reading import Question
from srgm_core.reading.options import ANSWERS, CHOICES, DATES, LISTS, SWITCHES, ReadOptions

HELP = {
    "sheet": "the workbook's sheet to read",
    "encoding": "the text encoding, such as cp1252",
    "layout": "what the rows hold",
    "direction": "whether periods run down the rows or across the columns",
    "row_order": "which period comes first",
    "date_order": "how to read a date such as 03/04/26",
    "dates_mark": "whether a count table's dates start or end each period",
    "decimal_mark": "how to read a number such as 1,234",
    "gaps": "whether missing periods had no failures or belong to the next row",
    "time_column": "the column of periods, failure times or creation dates",
    "count_columns": "the column of failure counts; repeat it to add columns up",
    "effort_column": 'the column of test effort; "" for none',
    "effort_layout": "whether effort is per period or a running total",
    "coverage_column": 'the column of test coverage; "" for none',
    "unit": "the unit of time, where the file gives no dates",
    "period": "the period in which issues are counted (default: week)",
    "sprint_days": "the length of a sprint in days (default: 14)",
    "types": "a type or label to count; may be repeated; '*' for all (default: bugs)",
    "excluded_resolutions": "a resolution to leave out; may be repeated; - for none "
    "(default: duplicates and non-bugs)",
    "severities": "a severity to count; may be repeated (default: all)",
    "components": "a component to count; may be repeated (default: all)",
    "version": 'the release to analyse, where the file holds several; "" for all together',
    "previous_version": "the previous release in the same file",
    "tested_from": "the first day of testing",
    "tested_until": "the last day of testing that the file covers, such as the day of the export",
    "observed_until": "when observation ended, in the unit of the failure times",
    "last_row": "whether the last time is a failure or the end of observation",
    "block": "which table on the sheet, counted from 1",
    "closed_columns": 'a column of bugs closed, or of closing dates; may be repeated; "" for none',
    "open_columns": 'a column of bugs open at the end of each period; may be repeated; "" for none',
    "covariate_columns": 'a column of a test activity; may be repeated; "" for none',
    "closed_states": "a state that counts as closed; may be repeated; - for none "
    "(default: resolved, closed, done and the like)",
    "type_column": 'the column that says which issues are bugs; "" for none',
    "status_column": 'the column of states, such as Open; "" for none',
    "resolution_column": 'the column of resolutions, such as Duplicate; "" for none',
    "severity_column": 'the column of severities; "" for none',
    "component_column": 'the column of components; "" for none',
    "separator": 'what parts the cells: one character, "tab" or "spaces"',
    "quoting": "how a quotation mark inside a cell is written",
    "test_columns": 'a column of tests planned, run or passed; may be repeated; "" for none',
    "tests_layout": "whether the tests are per period or running totals",
    "series_column": "in a table with a row for each period and series, the column of series",
    "titles": "show the titles and owners of open bugs",
    "complete": "the file holds every bug, although it looks cut short",
    "testing_went_on": "whether testing went on from the last new bug to the export's last change",
    "later_bugs": "whether open bugs created after --tested-until count against the limits",
    "state_as": "what a state means, such as Rework=open; also closed or unverified",
    "severity_as": 'what a severity counts as, such as Highest=Blocker, or "=Minor" for none',
    "counted": "whether a type, severity, component or version counts, such as type:Incident=no",
    "bug_as": "whether a bug whose row contradicts itself is open, such as APP-7=closed",
    "header_row": "the row that names the columns, counted from 1",
    "skip_rows": "a row to leave out; may be repeated; - for none (default: hints and totals)",
    "key_column": 'the column of keys, such as APP-7; "" for none',
    "version_columns": 'the column of versions; repeat it for those due to be fixed; "" for none',
    "dates_swapped": "whether a spreadsheet swapped day and month in the dates up to the 12th",
    "weekends": "whether weekends count as working days in an unfinished period",
    "closed_layout": "whether the bugs closed are per period or running totals",
}
# A list's flag names one item, and --version is by custom the program's own.
FLAGS = {
    "count_columns": "--count-column",
    "types": "--type",
    "excluded_resolutions": "--exclude-resolution",
    "severities": "--severity",
    "components": "--component",
    "closed_states": "--closed-state",
    "closed_columns": "--closed-column",
    "open_columns": "--open-column",
    "covariate_columns": "--covariate-column",
    "skip_rows": "--skip-row",
    "version_columns": "--version-column",
    "version": "--release-version",
}
# An empty list cannot be given by repeating a flag.
_EMPTY_LIST = dict.fromkeys(LISTS, "-") | dict.fromkeys(("types", "severities", "components"), "*")


def flag(option: str) -> str:
    return FLAGS.get(option, "--" + option.replace("_", "-"))


def ways_to_answer(question: Question) -> str:
    """Such as "Add --date-order day_first or --date-order month_first."."""
    ways = []
    for value, _ in question.answers:
        names = [value] if isinstance(value, str) else value or [_EMPTY_LIST[question.option]]
        ways.append(" ".join(f"{flag(question.option)} {shlex.quote(name)}" for name in names))
    return f"Add {' or '.join(ways)}."


def add_read_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file (each is detected unless given)")
    for member in fields(ReadOptions):
        name = member.name
        settings: dict[str, Any] = {"metavar": "YYYY-MM-DD" if name in DATES else "NAME"}
        if name in SWITCHES:
            settings = {"action": "store_true", "default": None}
        elif name == "complete":
            settings = {"choices": CHOICES[name], "nargs": "?", "const": "yes"}
        elif name in ANSWERS:
            settings = {"action": "append", "metavar": "VALUE=ANSWER"}
        elif name in CHOICES:
            settings = {"choices": CHOICES[name]}
        elif name in LISTS:
            settings = {"action": "append", "metavar": "N" if name == "skip_rows" else "NAME"}
        elif name == "sprint_days":
            settings = {"type": int, "metavar": "DAYS"}
        elif name in ("observed_until", "block", "header_row"):
            settings = {"metavar": "N"}
        group.add_argument(flag(name), dest=f"read_{name}", help=HELP[name], **settings)


def options_from_arguments(arguments: argparse.Namespace) -> ReadOptions:
    """Raises DataError for a value that cannot be used, such as a misspelt date."""
    given = {each.name: getattr(arguments, f"read_{each.name}") for each in fields(ReadOptions)}
    empty = {name: () for name, mark in _EMPTY_LIST.items() if given[name] == [mark]}
    return ReadOptions.from_json(given | empty)
