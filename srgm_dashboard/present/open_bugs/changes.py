"""What happened to single bugs since the last meeting, or else the last export or period."""

from collections.abc import Sequence
from functools import lru_cache

from srgm_core import FailureData
from srgm_core.release.changes import BugChanges, ChangedBug, bug_changes
from srgm_dashboard.present import formatting
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, decision
from srgm_dashboard.release.decision import Decision

MOST_NAMED = 12
_MOST_SAID_ALOUD = 5
_KINDS = {
    "gone": "Gone from the export",
    "new": "New",
    "reopened": "Reopened",
    "raised": "Raised",
    "lowered": "Lowered",
    "waived": "Waived",
    "closed": "Closed",
    "came_and_went": "New, and closed already",
}


def last_meeting(release: Release, recorded: Sequence[Decision]) -> Decision | None:
    """The last decision before this meeting's own, which must not wipe the week's news.

    A look back is compared with its own period before, not with a later meeting.
    """
    if release.looks_back:
        return None
    return decision.latest(
        [each for each in recorded if not decision.is_todays(each, release.full)]
    )


def new_keys(release: Release, recorded: Sequence[Decision]) -> frozenset[str]:
    """Of the open bugs that the last meeting did not have, or had as closed."""
    if last_meeting(release, recorded) is None:
        return frozenset()
    found = moves(release, recorded)
    return frozenset(bug.key for bug in (*found.new, *found.reopened))


def moves(release: Release, recorded: Sequence[Decision]) -> BugChanges:
    now = release.data
    if now.bugs is None:
        return BugChanges()
    if (last := last_meeting(release, recorded)) is not None:
        return _between(last.data, tuple(last.screen.waived or ()), now)
    if release.last_export and not release.looks_back:
        return _between(release.last_export, tuple(now.bugs.waived), now)
    if now.periods < 2:
        return BugChanges()
    return _between(now.up_to(now.periods - 1), tuple(now.bugs.waived), now)


def missing(release: Release, *changes: BugChanges) -> list[ChangedBug]:
    """The serious bugs that vanished in these changes, and that no row of the file accounts for."""
    serious = {bug.key: bug for each in changes for bug in each.vanished}
    left_out = _left_out(release) if serious else {}
    return [bug for bug in serious.values() if bug.key.casefold() not in left_out]


def vanished(release: Release, recorded: Sequence[Decision]) -> str | None:
    """A warning, if a serious bug that was open earlier is nowhere in the file."""
    if not (gone := missing(release, moves(release, recorded), moves(release, ()))):
        return None
    verb, they = ("was", "it is") if len(gone) == 1 else ("were", "they are")
    return (
        f"{_listed(gone, _MOST_SAID_ALOUD)} {verb} open. Now {they} missing "
        "from the export, not closed. Check the tracker."
    )


def table(release: Release, recorded: Sequence[Decision], most: int | None = MOST_NAMED) -> Table:
    """A row for each kind of change, which names up to `most` bugs, the worst first."""
    found = moves(release, recorded)
    kinds = {title: getattr(found, kind) for kind, title in _KINDS.items()}
    left_out = _left_out(release) if found.gone else {}
    kinds[_KINDS["gone"]] = [bug for bug in found.gone if bug.key.casefold() not in left_out]
    for bug in found.gone:
        if reason := left_out.get(bug.key.casefold()):
            kinds.setdefault(f"No longer counted: {reason}", []).append(bug)
    rows = [[title, f"{len(own):,}", _listed(own, most)] for title, own in kinds.items() if own]
    by_export = release.last_export and not (release.looks_back or last_meeting(release, recorded))
    return Table(
        ["Bugs, since the last export" if by_export else "Bugs", "How many", "Which"], rows
    )


@lru_cache(maxsize=16)
def _between(before: FailureData | None, waived: tuple[str, ...], now: FailureData) -> BugChanges:
    return bug_changes(before and before.waiving(waived), now)


def _left_out(release: Release) -> dict[str, str]:
    """The file's rows that do not count, such as duplicates, by key and with the reason."""
    reading = release.source and release.source.read()
    rows = reading.piles.not_counted if reading and reading.piles else ()
    return {row.key.casefold(): row.reason for row in rows}


def _listed(bugs: Sequence[ChangedBug], most: int | None) -> str:
    return formatting.listed([f"{bug.key} ({_severity(bug)})" for bug in bugs], most)


def _severity(bug: ChangedBug) -> str:
    return f"{bug.was} to {bug.severity}" if bug.was else names.severity(bug.severity)
