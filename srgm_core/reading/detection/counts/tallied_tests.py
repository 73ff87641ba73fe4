"""Columns of tests planned, run, passed, failed and blocked, per period or as running totals."""

from collections.abc import Mapping

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells import result_words
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.detection import amounts
from srgm_core.reading.detection.counts.plan import Part
from srgm_core.reading.detection.periods.timeline import Timeline
from srgm_core.reading.findings import NOTHING, Findings, given_roles, guessed, noted, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table

_LAYOUTS = {"per_period": "Tests in each period", "cumulative": "Running totals"}
_TELLING_THE_TESTS_RUN = {"run"}, {"passed", "failed"}, {"planned", "not_run"}


def columns(table: Table, free: list[int], options: ReadOptions) -> tuple[dict[str, int], Findings]:
    """The column of each role. Tests run with nothing beside them are effort, not progress."""
    roles: dict[str, int] = {}
    if options.test_columns is None:
        for column in sorted(free, key=lambda c: not words.CUMULATIVE.within(table.headers[c])):
            if role := result_words.tally_in(table.headers[column]):
                roles.setdefault(role, column)
    else:
        roles = dict(_named(table, entry) for entry in options.test_columns if entry)
    ran = any(needed <= set(roles) for needed in _TELLING_THE_TESTS_RUN)
    if options.test_columns and roles and not ran:
        raise DataError("The test columns do not say how many tests were run. Add that column.")
    if not (options.test_columns or (ran and {"planned", "passed"} & set(roles))):
        return {}, NOTHING
    shown = {column: f"Tests {role.replace('_', ' ')}" for role, column in roles.items()}
    return roles, given_roles(shown) + settled(options, test_columns=table.names_of(sorted(shown)))


def _named(table: Table, entry: str) -> tuple[str, int]:
    """A header, or a role and a header, as in "run=Done"."""
    role, _, name = entry.partition("=")
    if role in result_words.TALLIES and name:
        return role, table.index(name)
    column = table.index(entry)
    if own := result_words.tally_in(table.headers[column]):
        return own, column
    raise DataError(
        f"The header {quoted(entry)} does not say which tests it counts. Write it as run={entry}, "
        "or with planned, passed, failed or blocked."
    )


def plan(
    table: Table, roles: Mapping[str, int], periods: Timeline, options: ReadOptions, to_come: Table
) -> tuple[tuple[Part, ...], Findings]:
    """`to_come` has the rows of the periods still to come, which may have tests planned."""
    values = {role: amounts.read(table, c, options, whole=True) for role, c in roles.items()}
    run = _run(values) if roles else np.array([])
    rows = periods.in_order(np.flatnonzero(~np.isnan(run)).tolist())
    if not rows:
        return (), NOTHING
    values, rows = _once_a_period(values | {"run": run}, rows, periods)
    source = roles.get("run", roles.get("passed", roles.get("not_run", 0)))
    own = {role: column[rows] for role, column in values.items()}
    by_remainder = "run" not in roles and not {"passed", "failed"} <= set(roles)
    stated = words.CUMULATIVE.within(table.headers[source])
    running, found = _layout(own, by_remainder or stated, options)
    if _counts_blocked_as_run(own):
        values["run"] = values["run"] - np.nan_to_num(values["blocked"])
        found += noted("blocked_tests", "Blocked tests were taken out of the tests run.")
    if "planned" in roles:
        done = own["run"] if running else np.cumsum(own["run"])
        later = to_come.rough(roles["planned"])
        values["planned"] = _plan_size(values["planned"], rows, done, later[later > 0])
    parts = []
    for role in (role for role in values if role != "not_run"):
        column = roles.get(role, source)
        says_so = words.CUMULATIVE.within(table.headers[column])
        totals = running or says_so
        # Beside "Run to date", "Passed" may be that of each period.
        if stated and not (options.tests_layout or says_so):
            totals = role == "blocked" or _keeps_up(own[role], own["run"])
        parts.append(Part(role, column, values[role], tuple(rows), totals or role == "planned"))
    return tuple(parts), found


def _keeps_up(values: Floats, run: Floats) -> bool:
    """Whether these are running totals: added up, they would pass the tests run."""
    return bool(np.any(np.nancumsum(values) > run) or np.all(np.diff(values) >= 0))


def _run(values: Mapping[str, Floats]) -> Floats:
    if "run" in values:
        return values["run"]
    if {"passed", "failed"} <= set(values):
        return values["passed"] + np.nan_to_num(values["failed"])
    left = values["not_run"] + np.nan_to_num(values.get("blocked", 0.0))
    return np.maximum(values["planned"] - left, 0)


def _once_a_period(
    values: dict[str, Floats], rows: list[int], periods: Timeline
) -> tuple[dict[str, Floats], list[int]]:
    """Several rows of a period either repeat its figures, or each have their share."""
    _, firsts, places = np.unique(periods.places(rows), return_index=True, return_inverse=True)
    kept = [rows[at] for at in firsts]
    if all(np.array_equal(own[rows], own[kept][places], equal_nan=True) for own in values.values()):
        return values, kept
    summed = {role: own.copy() for role, own in values.items()}
    for own in summed.values():
        own[kept] = np.bincount(places, np.nan_to_num(own[rows]))
    return summed, kept


def _layout(own: Mapping[str, Floats], stated: bool, options: ReadOptions) -> tuple[bool, Findings]:
    run, steps = own["run"], np.diff(own["run"])
    planned = own.get("planned", np.array([np.nan]))
    size = np.nanmax(planned) if not np.isnan(planned).all() else np.inf
    # Totals may fall now and then, when tests are reset.
    climbs = len(steps) > 0 and np.sum(steps < 0) <= len(steps) // 5 and run[-1] > run[0]
    overruns = run.sum() > size >= run.max() and not np.any(np.diff(planned) < -size / 10)
    stalled = not steps.any() and "not_run" in own
    proven = stated or len(run) == 1 or (overruns and (climbs or stalled))
    running = bool(proven or (climbs and np.all(steps >= 0) and run[-1] > 2 * run[0]))
    guess = "cumulative" if running else "per_period"
    found = settled(options, tests_layout=guess)
    if not proven and len(run) > 1 and (climbs or not steps.any()):
        meaning = "running totals" if running else "those of each period"
        text = f"The tests run were read as {meaning}. Are they?"
        found = guessed(options, "tests_layout", text, _LAYOUTS, guess)
    return found.used("tests_layout") == "cumulative", found


def _counts_blocked_as_run(own: Mapping[str, Floats]) -> bool:
    if not {"passed", "failed", "blocked"} <= set(own) or not np.nansum(own["blocked"]):
        return False
    outcomes = np.nansum([own["passed"], own["failed"], own["blocked"]], axis=0)
    return np.array_equal(outcomes, own["run"])


def _plan_size(planned: Floats, rows: list[int], done: Floats, later: Floats) -> Floats:
    """The whole plan at each row, from its size, a schedule, or the tests for each period."""
    own = planned[rows]
    written = ~np.isnan(own)
    if written.any() and np.mean(own[written] >= done[written]) <= 0.5:
        climbing = np.all(np.diff(own[written]) > 0) and own[written][-1] > done[-1] / 2
        if not climbing:
            own, later = np.nancumsum(own), np.nansum(own) + np.cumsum(later)
            written = np.ones(len(own), bool)
    sizes = np.full(len(planned), np.nan)
    latest = np.maximum.accumulate(np.where(written, np.arange(len(own)), 0))
    # A schedule that goes on past today ends at the size of the plan.
    scheduled = len(later) and later[-1] > np.nan_to_num(own[latest][-1])
    sizes[rows] = later[-1] if scheduled else own[latest]
    return sizes
