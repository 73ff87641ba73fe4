"""What happened to single bugs between two states of a release."""

from collections.abc import Mapping
from typing import NamedTuple

from srgm_core.data import FailureData
from srgm_core.data import severities as order
from srgm_core.data.bugs import Bugs


class ChangedBug(NamedTuple):
    key: str
    severity: str
    """As it is now, or as it last was."""
    was: str = ""
    """The earlier severity, where that changed."""


class BugChanges(NamedTuple):
    """Each list has the worst severity first. Bugs without a key cannot be followed."""

    new: tuple[ChangedBug, ...] = ()
    """Not there before, and open now."""
    closed: tuple[ChangedBug, ...] = ()
    reopened: tuple[ChangedBug, ...] = ()
    raised: tuple[ChangedBug, ...] = ()
    """With a worse severity, or with one that cannot be ranked against the earlier one."""
    lowered: tuple[ChangedBug, ...] = ()
    waived: tuple[ChangedBug, ...] = ()
    gone: tuple[ChangedBug, ...] = ()
    """Open before, and now neither open nor closed: the data no longer has them."""
    vanished: tuple[ChangedBug, ...] = ()
    """Those of `gone` that were serious, such as Blockers. They should be said aloud."""
    came_and_went: tuple[ChangedBug, ...] = ()
    """Not there before, and closed already."""


class _Bug(NamedTuple):
    key: str
    severity: str
    is_open: bool
    is_waived: bool


def bug_changes(before: FailureData | Bugs | None, now: FailureData | Bugs | None) -> BugChanges:
    """Bugs are matched by key. Unless both states have keys, nothing can be said to have moved."""
    earlier, later = _by_key(before), _by_key(now)
    if not (earlier and later):
        return BugChanges()
    moved: dict[str, list[ChangedBug]] = {kind: [] for kind in BugChanges._fields}
    for key, bug in later.items():
        was = earlier.get(key)
        regraded = was.severity if was and _differ(was, bug) else ""
        for kind in _moves(was, bug):
            moved[kind].append(ChangedBug(bug.key, bug.severity, regraded))
    severities = {bug.severity for bug in (*earlier.values(), *later.values())}
    serious = order.serious([*severities, *order.unused_levels(severities)])
    for key, was in earlier.items():
        if was.is_open and key not in later:
            for kind in ("gone", "vanished") if was.severity in serious else ("gone",):
                moved[kind].append(ChangedBug(was.key, was.severity))
    place = {name: at for at, name in enumerate(order.worst_first(sorted(severities)))}
    return BugChanges(
        *(tuple(sorted(bugs, key=lambda bug: place[bug.severity])) for bugs in moved.values())
    )


def _moves(was: _Bug | None, bug: _Bug) -> list[str]:
    if not bug.is_open:
        return ["came_and_went"] if was is None else ["closed"] if was.is_open else []
    moves = ["new"] if was is None else [] if was.is_open else ["reopened"]
    if was and was.is_open and _differ(was, bug):
        old, new = order.rank(was.severity), order.rank(bug.severity)
        moves.append("lowered" if old is not None and new is not None and new > old else "raised")
    if bug.is_waived and not (was and was.is_waived):
        moves.append("waived")
    return moves


def _differ(was: _Bug, bug: _Bug) -> bool:
    return order.plain(was.severity) != order.plain(bug.severity)


def _by_key(data: FailureData | Bugs | None) -> Mapping[str, _Bug]:
    bugs = data.bugs if isinstance(data, FailureData) else data
    if bugs is None:
        return {}
    rows = map(_Bug, bugs.keys, bugs.severities, bugs.is_open.tolist(), bugs.is_waived.tolist())
    return {bug.key.casefold(): bug for bug in rows if bug.key}
