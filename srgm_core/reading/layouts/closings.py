"""Which issues of an export are closed, and since when."""

from datetime import date

import numpy as np

from srgm_core.data.arrays import Ints
from srgm_core.data.bugs import CLOSED_UNDATED, STILL_OPEN
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import dates
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.layouts.findings import Findings, counted, some
from srgm_core.reading.layouts.issue_questions import listed
from srgm_core.reading.layouts.issue_rows import NO_DAY, Mask, Rows
from srgm_core.reading.result import Answer, Filter

_YEAR, _SINGLE_ANSWERS = 366, 6
_ASKING = "Which of these states mean that a bug is closed?"


class Closings:
    """The state decides whether a bug is closed, so that a reopened one is open."""

    def __init__(self, rows: Rows, found: Findings) -> None:
        self._rows, self._found = rows, found
        fields = rows.fields
        self._column = (fields.status or fields.resolutions)[:1]
        self._states = rows.values(self._column)
        latest = max(int(rows.found.max()), date.today().toordinal()) + _YEAR
        days = [np.where(each > latest, NO_DAY, each) for each in rows.closed]
        self._dated = np.any([np.zeros(len(rows.found), bool), *rows.closed], axis=0)
        usual = {name: self._usually_closed(name) for name in self._states.names if name}
        self._unknown = [name for name, closed in usual.items() if closed is None]
        self._chosen = self._closed_states(usual)
        self.is_closed = self._closed_rows()
        told = bool(self._chosen) or len(self._unknown) < len(usual) or not usual
        self.known = bool(fields.closed or (self._column and told))
        """Whether the export says anything about closing."""
        stricter = any(closed and name not in self._chosen for name, closed in usual.items())
        self.days = _one_day(days, len(rows.found), last=stricter)
        changed = np.where(rows.changed > latest, NO_DAY, rows.changed)
        self.last_known = date.fromordinal(int(np.max([rows.found, changed, *days])))
        """The last day on which anything happened: the export is no older."""

    def until(self, day: date) -> Ints:
        """Each row's closing as `Bugs` holds it, and as it was known at the end of `day`."""
        rows, last = self._rows, day.toordinal()
        closed = np.where(self.days == NO_DAY, CLOSED_UNDATED, np.maximum(self.days, rows.found))
        later = closed > last
        if day < self.last_known:
            later |= (closed == CLOSED_UNDATED) & ((rows.changed == NO_DAY) | (rows.changed > last))
        return np.where(self.is_closed & ~later, closed, STILL_OPEN)

    def unsure(self, among: Mask, day: date) -> int:
        """How many count as open on `day` only because their closing has no date."""
        undated = among & self.is_closed & (self.days == NO_DAY)
        return int((undated & (self.until(day) == STILL_OPEN)).sum())

    def report(self, among: Mask, day: date) -> Filter | None:
        """Say and ask what bears on the open bugs among these rows."""
        rows, notes = self._rows, self._found.notes
        if reopened := int((among & self._dated & ~self.is_closed).sum()):
            notes.append(
                f"{counted(reopened, 'bug')} with a closing date but an open state counted as open."
            )
        if early := int((among & (self.days != NO_DAY) & (self.days < rows.found)).sum()):
            notes.append(
                f"{counted(early, 'bug')} with a closing date before the creation date counted as "
                "closed on the day of creation."
            )
        if unsure := self.unsure(among, day):
            notes.append(
                f"{counted(unsure, 'closed bug')} with no closing date counted as open on "
                f"{dates.spelled(day)}, since the export is later."
            )
        if not self._column:
            return None
        tally = tuple(pair for pair in self._states.tally(among) if pair[0])
        self._ask(tally)
        closed = tuple(name for name, _ in tally if name in self._chosen)
        name = rows.table.names[self._column[0]]
        return Filter("closed_states", name, tally, closed, 0) if tally else None

    def _usually_closed(self, state: str) -> bool | None:
        """By Jira's category, by its words, or by most of its rows; None if none tells."""
        rows, fields = self._rows, self._rows.fields
        worded = words.means_closed(state)
        if not fields.status_category and (worded or words.is_usual_open_state(state)):
            return worded
        own = self._states.having(state.__eq__)
        if not fields.status_category and worded is False:
            # One word of "Signed off by QA" says open, and the closing dates say otherwise.
            return None if own.sum() > 2 and self._dated[own].all() else False
        if fields.status_category:
            category = rows.texts(fields.status_category[0])[int(own.argmax())]
            for verdict in (words.means_closed(category), worded):
                if verdict is not None:
                    return verdict
        if self._dated.any():
            return bool(self._dated[own].mean() > 0.5)
        resolutions = [
            c for c in fields.resolutions if not words.REASON.equal(rows.table.headers[c])
        ]
        resolved = rows.values(resolutions).having(
            lambda name: bool(name) and words.means_closed(name) is not False
        )
        return bool(resolved[own].mean() > 0.5) if resolved.any() else None

    def _closed_states(self, usual: dict[str, bool | None]) -> tuple[str, ...]:
        default = tuple(name for name, closed in usual.items() if closed)
        given = self._found.settle("closed_states", default if self._column else None) or ()
        if any(given) and not self._column:
            raise DataError("The export has no column of states. Remove the closed states.")
        wanted = {name.casefold() for name in given}
        if missing := [
            name for name in given if name and wanted.isdisjoint(map(str.casefold, usual))
        ]:
            self._found.warn(
                f"No issue is in the state {some(missing)}, so none counts as closed. "
                f"The export has: {some(list(usual), 8)}."
            )
        return tuple(name for name in usual if name.casefold() in wanted)

    def _closed_rows(self) -> Mask:
        """A row with no state is closed by its date, unless its resolution was taken back."""
        rows, states = self._rows, self._states
        by_resolution = any(states.names) and any(
            words.RESOLUTION.equal(rows.table.headers[column]) for column in self._column
        )
        by_date = states.having("".__eq__) & self._dated & (not by_resolution)
        return states.having(self._chosen.__contains__) | by_date

    def _ask(self, tally: tuple[tuple[str, int], ...]) -> None:
        unknown = [name for name, _ in tally if name in self._unknown]
        if not unknown:
            return
        chosen = self._chosen
        assumed = f"Only {some(list(chosen))}" if chosen else "None"
        answers: list[tuple[Answer, str]] = [(chosen, assumed)]
        answers += [((*chosen, name), f"{name} is closed") for name in unknown[:_SINGLE_ANSWERS]]
        meanwhile = f"{assumed} counted as closed" if self.known else "Open bugs are not counted"
        column = self._rows.table.names[self._column[0]]
        self._found.assume(
            "closed_states",
            f"{_ASKING} {column}: {listed(tally)}. {meanwhile} for now.",
            *answers,
            values=tally,
            brief=f"{_ASKING} {meanwhile} for now.",
        )


def _one_day(columns: list[Ints], size: int, last: bool) -> Ints:
    """Of a day resolved and a day closed the first, or the `last` where resolved is not enough."""
    days = np.array([np.full(size, NO_DAY), *columns])
    if last:
        return days.max(axis=0)
    first = np.where(days == NO_DAY, STILL_OPEN, days).min(axis=0)
    return np.where(first == STILL_OPEN, NO_DAY, first)
