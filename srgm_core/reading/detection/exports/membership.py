"""Which rows belong to the release: those of its version, and one row for each issue."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from srgm_core.data import severities as order
from srgm_core.data.bugs import Mask
from srgm_core.data.severities import spelling
from srgm_core.reading.cells import dates
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.detection import versions
from srgm_core.reading.detection.exports.days import NO_DAY, Days
from srgm_core.reading.detection.exports.rows import Rows, Texts, Unsure, or_unsure
from srgm_core.reading.detection.exports.states import States
from srgm_core.reading.detection.read_only import ReadOnlyArrays
from srgm_core.reading.findings import NOTHING, Findings
from srgm_core.reading.options import ReadOptions

_NUMBER = re.compile(r"\d{1,9}(?:\.\d{1,9})*")


@dataclass(frozen=True)
class Versions(ReadOnlyArrays):
    names: tuple[str, ...]
    chosen: str
    found_in: Mask
    """The release's own rows, which alone are its failures."""
    due: Mask
    """Rows from elsewhere that count among its open bugs."""
    previous: Mask
    unsure: tuple[Unsure, ...] = ()

    @property
    def possible(self) -> Mask:
        return or_unsure(self.found_in | self.due, self.unsure)


def split_by_version(
    rows: Rows, days: Days, closed: Mask, options: ReadOptions
) -> tuple[Versions, Findings]:
    values, planned = (rows.values((), own) for own in (rows.fields.versions, rows.fields.planned))
    by_age = dict.fromkeys(values.codes[np.argsort(days.found, kind="stable")].tolist())
    first_seen = {name: None for code in by_age for name in values.distinct[code] if name}
    names, everything = versions.in_order(list(first_seen)), np.ones(len(rows), dtype=bool)
    if len(names) < 2 and not options.version:
        return Versions((), "", everything, ~everything, ~everything), NOTHING
    version, before, found = versions.choose(names, options, default="")
    previous = values.having(lambda name: before and spelling(name) == spelling(before))
    if not version:
        return Versions(tuple(names), "", everything, ~everything, previous), found
    ruled = options.answers("counted", "version")
    in_use = {name for own in (values, planned) for name, _ in own.tally(closed)}

    def is_due(name: str) -> bool:
        return spelling(name) == spelling(version) or ruled.get(spelling(name)) == "yes"

    def in_doubt(row: tuple[str, ...], for_fix: bool = False) -> str | None:
        unplaced = (name for name in row if not _is_another(name, version, in_use, for_fix))
        return next((name for name in unplaced if spelling(name) not in ruled), None)

    found_in = values.having(lambda name: spelling(name) == spelling(version))
    due = ~found_in & (values.having(is_due) | planned.having(lambda name: name and is_due(name)))
    asked, for_fix = values.each(in_doubt), planned.each(lambda row: in_doubt(row, True))
    asked = np.where(np.equal(asked, np.array(None)), for_fix, asked)
    unsure = Unsure.whether_counted(~found_in & ~due, asked, "version")
    return Versions(tuple(names), version, found_in, due, previous, (unsure,)), found


def _is_another(name: str, version: str, in_use: set[str], for_fix: bool) -> bool:
    """ "1.9" is surely not 2.0. "v2.0", "2.0 RC1", "2.x" and "TBD" may be."""
    own, wanted = _numbers(name), _numbers(version)
    if own and wanted:
        alike = own == wanted or (name.lower().endswith(".x") and wanted[: len(own)] == own)
        same_form = _NUMBER.sub("", name) == _NUMBER.sub("", version)
        return not alike and (same_form or name in in_use or for_fix)
    # A bug of another version with no planned fix is that version's.
    return for_fix or (not wanted and name in in_use and bool(name) and not order.is_unset(name))


def _numbers(version: str) -> tuple[int, ...]:
    """ "v2.1.0" is (2, 1)."""
    number = _NUMBER.search(version)
    return tuple(map(int, re.sub(r"(\.0+)+$", "", number[0]).split("."))) if number else ()


def find_repeats(
    rows: Rows, days: Days, states: States, levels: Texts, possible: Mask, options: ReadOptions
) -> tuple[Mask, Unsure]:
    """Exports that were joined may overlap. Return the rows to drop, and the bugs left in doubt.

    The row that changed last holds. Where nothing says which that is, the worst one does.
    """
    dropped, doubted = np.zeros((2, len(rows)), dtype=bool)
    answers, may_be_open = options.answers("bug_as"), possible & ~states.closed

    def harm(row: int) -> tuple[bool, float, bool, int]:
        gravity = 1 if (rank := order.rank(levels[row])) is None else -rank
        return may_be_open[row], gravity, possible[row], states.closing_days[row]

    for group in _rows_of_one_issue(rows):
        latest = _latest(rows, days, group)
        answer = answers.get(spelling(rows.keys[max(latest, key=harm)]))
        if answer == "closed":
            latest = [row for row in latest if not may_be_open[row]] or latest
        kept = max(latest, key=harm)
        dropped[group], dropped[kept] = True, False
        differ = len({harm(row)[:2] for row in latest}) > 1
        doubted[kept] = differ and may_be_open[kept] and not answer
    if options.key_column and not words.KEY.equal(options.key_column):
        # Nothing shows that two rows with one value in such a column are one bug.
        dropped &= ~may_be_open
    return dropped, Unsure(doubted, "repeated", rows.keys, "bug_as")


def _rows_of_one_issue(rows: Rows) -> list[list[int]]:
    """The rows of each issue that has several: with one creation date, and one key or id."""
    created = rows.texts(rows.fields.created)
    first = list(range(len(rows)))
    for column in (*rows.fields.key, *rows.fields.ids):
        names = rows.texts(column)
        if len(set(names)) < len(names):
            seen: dict[tuple[str, str], int] = {}
            for row, identity in enumerate(zip(names, created, strict=True)):
                # "TBD" is no key, and neither is the "1.2E+11" that a spreadsheet leaves of one.
                if any(map(str.isdigit, identity[0])) and "E+" not in identity[0]:
                    first[row] = min(first[row], seen.setdefault(identity, first[row]))
    groups: defaultdict[int, list[int]] = defaultdict(list)
    for row, leader in enumerate(first):
        if leader != row:
            groups[leader].append(row)
    return [[leader, *others] for leader, others in groups.items()]


def _latest(rows: Rows, days: Days, group: list[int]) -> list[int]:
    """Those of one issue's rows that nothing shows to be older than another."""
    for column in (*rows.fields.changed, *rows.fields.exported):
        stamps = {row: int(days.later[column][row]) for row in group}
        last = max(stamps.values())
        if min(stamps.values()) == NO_DAY or last > days.horizon:
            continue
        group = [row for row in group if stamps[row] == last]
        clocks = {row: dates.time_of_day(rows.texts(column)[row]) for row in group}
        if all(clocks.values()):
            group = [row for row in group if clocks[row] == max(clocks.values())]
    return group
