"""The days of testing: from when and until when failures count, and the day of the export."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from srgm_core.data.arrays import Ints
from srgm_core.data.bugs import Mask
from srgm_core.data.notes import note
from srgm_core.data.validation import DataError
from srgm_core.reading import answers
from srgm_core.reading.cells import dates
from srgm_core.reading.detection.exports.days import Days
from srgm_core.reading.detection.exports.rows import Rows
from srgm_core.reading.findings import NOTHING, Findings, asking, noted, settled, warned
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Question

_WEEK, _RECENT = 7, 14
_WEEKEND_SHARE = 0.1
_LONG_SILENCE, _SUSPECT_SILENCE, _IMPOSSIBLE_SILENCE = 120, 270, 5 * 365
_SMALLEST_IMPORT, _SECONDS_APART = 10, 20


@dataclass(frozen=True)
class Span:
    first: date
    """The first day on which failures count."""
    last: date
    """The last such day."""
    known_until: date
    """The day on which the bugs had the states that are used."""
    is_stated: bool = False
    """Whether the user or the file has said when the export was made."""
    looks_back: bool = False
    """Whether the file knows of things that happened after `known_until`."""

    def holds(self, days: Ints) -> Mask:
        return (days >= self.first.toordinal()) & (days <= self.last.toordinal())


def works_weekends(days: Ints, options: ReadOptions) -> bool:
    """Whether failures are found at weekends too, so that those count as working days."""
    if options.weekends:
        return options.weekends == "yes"
    return len(days) > 0 and bool(np.mean((days - 1) % _WEEK >= 5) > _WEEKEND_SHARE)


def of_previous(rows: Rows, days: Days, bugs: Mask) -> Span | None:
    found = days.found[bugs & ~days.from_the_future]
    if not len(found):
        return None
    return Span(_day(found.min()), _day(found.max()), _last_change(rows, days))


def of_release(
    rows: Rows, days: Days, bugs: Mask, options: ReadOptions, today: date
) -> tuple[Span, Findings]:
    """`bugs` are the release's rows of a type that counts, whatever the other filters say."""
    if (start := options.tested_from) and options.tested_until and start > options.tested_until:
        raise DataError(
            f"Testing ends on {options.tested_until}, before it starts on {start}. "
            "Correct the dates."
        )
    until, found = _stated_end(rows, days, options, today)
    if (days.from_the_future | ~bugs).all() and bugs.any():
        raise DataError(f"Every bug is dated after today, {dates.spelled(today)}. Check the dates.")
    within = Span(start or date.min, until or date.max, today).holds(days.found)
    bugs = bugs & within & ~days.from_the_future
    if not bugs.any():
        raise DataError("No issue is left after the filters. Widen the version, type or dates.")
    if not start:
        start, asked = _start(rows, days, bugs)
        found += asked
    own = np.sort(days.found[bugs & (days.found >= start.toordinal())])
    changed = _last_change(rows, days)
    found += _silence(own)
    if until:
        found += NOTHING if options.tested_until else _quiet_until_export(_day(own[-1]), until)
        # A file that gives its own day speaks of that day, even if testing ended before it.
        stamp = days.last_of(days.latest(rows.fields.exported))
        known = max(stamp, changed) if stamp > until and options.later_bugs != "no" else until
        return Span(start, until, known, is_stated=True, looks_back=known < changed), found
    closing = days.last_of(days.latest(rows.fields.closed))
    last, asked = _end(own, changed, closing, options, today)
    return Span(start, last, changed), found + asked


def _last_change(rows: Rows, days: Days) -> date:
    """The last day on which anything happened: the export is no older."""
    columns = *rows.fields.changed, *rows.fields.closed
    return days.last_of(days.found, *(days.later[column] for column in columns))


def _stated_end(
    rows: Rows, days: Days, options: ReadOptions, today: date
) -> tuple[date | None, Findings]:
    """Time that has not passed is not quiet testing."""
    stated, stamp = options.tested_until, int(days.latest(rows.fields.exported).max())
    if not stated and stamp:
        stated = max(_day(stamp), days.last_of(days.found))
    if not stated or stated.toordinal() <= days.horizon:
        return stated, settled(options, tested_until=stated)
    # The end of this week is a way of saying today. A later day is a slip, and tells nothing.
    end = max(today, days.last_of(days.found)) if (stated - today).days < _WEEK else None
    text = f"The export is dated {dates.spelled(stated)}, which is in the future. "
    text += "Today was used instead." if end else "That date was not used."
    return end, warned("future_end", text, stated=stated)


def _start(rows: Rows, days: Days, bugs: Mask) -> tuple[date, Findings]:
    """Bugs from long before the rest, or imported all at once, would make a false fall."""
    own = np.sort(days.found[bugs])
    likely = unlikely = 0  # Of the two answers, the number of bugs before each.
    while (cut := _long_break(own[likely:])) and cut <= len(own[likely:]) / 2:
        likely += cut
    why = f"The first {'bug is' if likely == 1 else 'bugs are'} from long before the others."
    if not likely and (burst := _first_burst(own)):
        day = dates.spelled(_day(own[burst - 1]))
        why = f"{burst:,} bugs were entered by {day}, nearly all at once, as by an import."
        imported = _in_one_go(rows, bugs & (days.found == own[burst - 1]), bugs)
        if imported or _dwarfs_the_rest(own, burst):
            likely, unlikely = (burst, 0) if imported else (0, burst)
    if likely == unlikely:
        return _day(own[0]), NOTHING
    start, other = _day(own[likely]), _day(own[unlikely])
    question = Question(
        f"When did testing begin? {why} Failures are counted from {dates.spelled(start)} for now.",
        "tested_from",
        tuple((day.isoformat(), f"On {dates.spelled(day)}") for day in (start, other)),
    )
    return start, asking(question)


def _long_break(days: Ints) -> int:
    """Where a silence sets a few sorted days apart from the others; 0 if none does."""
    if len(days) < 2:
        return 0
    at = int(np.argmax(np.diff(days))) + 1
    silence, strays = int(days[at] - days[at - 1]), min(at, len(days) - at)
    rest = int(days[-1] - days[0]) - silence
    suspect = silence > max(_SUSPECT_SILENCE, rest) and strays <= max(2, len(days) / 100)
    return at if silence > _IMPOSSIBLE_SILENCE or (suspect and len(days) > 5) else 0


def _first_burst(days: Ints) -> int:
    """The number of sorted days up to the busiest, if that is at the start and outdoes any week."""
    distinct, sizes = np.unique(days, return_counts=True)
    at = int(sizes.argmax())
    early = sizes[:at].sum() <= max(2, len(days) / 20) and len(distinct) - at > 3
    burst = int(sizes[: at + 1].sum())
    stands_out = early and sizes[at] >= max(_SMALLEST_IMPORT, _busiest_week(days[burst:]) + 1)
    return burst if stands_out else 0


def _busiest_week(days: Ints) -> int:
    return int(np.bincount((days - days[0]) // _WEEK).max())


def _in_one_go(rows: Rows, burst: Mask, bugs: Mask) -> bool:
    """Whether they were entered faster than people type, in a file that has real times of day."""
    cells = rows.texts(rows.fields.created)

    def clocks(mask: Mask) -> list[int]:
        return sorted(dates.time_of_day(cells[row]) for row in np.flatnonzero(mask)[:500].tolist())

    timed = len(set(clocks(bugs & ~burst))) > 1
    return timed and bool(np.median(np.diff(clocks(burst))) <= _SECONDS_APART)


def _dwarfs_the_rest(days: Ints, burst: int) -> bool:
    later = days[burst:]
    apart = len(np.unique(later % _WEEK)) > 1
    return apart and burst > 3 * _busiest_week(later)


def _end(
    own: Ints, changed: date, closing: date, options: ReadOptions, today: date
) -> tuple[date, Findings]:
    """A quiet week leaves no rows. A fresh export is taken to be of a release still under test."""
    cut = _long_break(own)
    stray = cut > len(own) / 2
    last = _day(own[cut - 1 if stray else -1])
    quiet, fresh = (changed - last).days, (today - changed).days <= _RECENT
    if options.testing_went_on:
        return (changed if options.testing_went_on == "yes" else last), NOTHING
    if stray:
        text = f"After {dates.spelled(last)} the next bug is dated {dates.spelled(_day(own[cut]))}."
    elif (fresh and quiet >= _WEEK) or _WEEK <= (closing - last).days <= _LONG_SILENCE:
        text = f"The last new bug is from {dates.spelled(last)}, "
        text += f"and the export runs to {dates.spelled(changed)}."
    else:
        text = f"The last issue is from {dates.spelled(last)}. If testing went on after that, "
        text += "say until when: a quiet week leaves no rows."
        return last, noted("last_issue", text, day=last)
    went_on = fresh and quiet <= _LONG_SILENCE and not stray
    code = answers.QUIET_END if went_on else answers.EARLY_END
    text += " Did testing go on until then?"
    said = note(code, text, last_bug=dates.spelled(last), until=dates.spelled(changed))
    return (changed if went_on else last), answers.raising(said)


def _quiet_until_export(last: date, exported: date) -> Findings:
    if (quiet := (exported - last).days) <= _LONG_SILENCE:
        return NOTHING
    return warned(
        "long_quiet",
        f"The last issue is from {dates.spelled(last)}, and the {quiet:,} days from then to "
        "the export count as testing that found nothing. If testing ended earlier, say when.",
    )


def _silence(days: Ints) -> Findings:
    gaps = np.diff(days)
    if not len(gaps) or gaps.max() <= _LONG_SILENCE:
        return NOTHING
    since = dates.spelled(_day(days[gaps.argmax()]))
    text = f"No issue was created for {gaps.max()} days after {since}. Check the dates around it."
    return noted("silence", text)


def _day(ordinal: int | np.integer) -> date:
    return date.fromordinal(int(ordinal))
