"""What other data changes: in the periods already known, and in the rest of a release."""

from srgm_core import FailureData
from srgm_core.reading import Reading, ReadOptions
from srgm_core.reading.cells.dates import spelled
from srgm_dashboard.present import formatting
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release
from srgm_dashboard.release.edits import merging, overlap, restoring, typed_data

MOST_ROWS = 15


def size(outline: FailureData | None) -> str:
    """Of saved data, which may be damaged."""
    return "damaged" if outline is None else formatting.size(outline)


def filters(options: ReadOptions | None) -> str:
    """Such as "only Blocker and Major; only version 4.2"."""
    if options is None:
        return ""
    chosen = (
        options.severities,
        options.components,
        options.version and (f"version {options.version}",),
    )
    return "; ".join(
        f"only {formatting.listed([name or 'blank' for name in names])}"
        for names in chosen
        if names
    )


def warning(release: Release, reading: Reading, another: bool) -> str:
    """What to say before a file replaces the data. With `another`, it may be another release's."""
    name = reading.name or "The text"
    if another:
        finding = f"{name} looks like another release than {release.name}."
    elif overlap.is_older(reading.data, release.full):
        finding = f"{name} looks older than what {release.name} already has."
    else:
        finding = f"{name} would change what {release.name} already has."
    cleared = restoring.cleared(release, release.read_again(reading))
    cost = f" Using it here clears {_the(cleared)}." if cleared else ""
    return f"{finding} It holds {reading.summary}{cost} Nothing is replaced until you say so."


def made(change: restoring.Change, brief: bool = False) -> str:
    """What a change of data did, in the sentence beside Undo."""
    (before, after), old, new = change, change.before.full, change.after.full
    if merging.DATA not in merging.differing(before, after):
        if before.tests != after.tests:
            return f"Tests: {tests(after.whole) or 'none'}."
        return f"The previous release is now {after.previous.name if after.previous else 'none'}."
    if (chosen := _read_otherwise(before, after)) and old.end == new.end:
        return chosen
    added = overlap.only_adds(old, new) and new.end > old.end
    found = formatting.exact_failures(new.total - old.total) if added else ""
    if added and typed_data.is_unfinished(old):
        words = f"Added {found}, up to {formatting.day(new, new.end)}."
    elif added and new.counts is not None and new.periods == old.periods + 1:
        words = f"Added {formatting.period_name(new, new.periods)}: {found}."
    elif formatting.size(old) == formatting.size(new):
        words = "The data changed."
    else:
        was = "" if brief else f" (it was {formatting.size(old)})"
        words = f"The data is now {formatting.size(new)}{was}."
    cleared = restoring.cleared(before, after)
    lost = f"the {cleared[0]} and more" if brief and len(cleared) > 1 else _the(cleared)
    return f"{words} That cleared {lost}." if cleared else words


def _read_otherwise(before: Release, after: Release) -> str | None:
    """Where the same file is only read in another way."""
    if not (before.source and after.source) or before.source.content != after.source.content:
        return None
    old, new = before.source.options, after.source.options
    if filters(old) != filters(new):
        return f"Now counting {filters(new) or 'all bugs'}: {formatting.size(after.full)}."
    same_size = formatting.size(before.full) == formatting.size(after.full)
    return "Your answer about the file is applied." if old != new and same_size else None


def tests(data: FailureData) -> str:
    """Such as "60 of 100 run, 58 passed"; blank without test figures."""
    if data.tests is None:
        return ""
    latest = data.tests.latest
    planned = "" if latest.planned is None else f" of {latest.planned:,}"
    passed = "" if latest.passed is None else f", {latest.passed:,} passed"
    return f"{latest.run:,}{planned} run{passed}"


def besides_data(now: Release, restored: Release) -> str:
    """What a restore does to the rest of the release."""
    cleared = restoring.cleared(now, restored)
    moved = merging.changed(merging.carried(now, restored), restored)
    back = [name for name in moved if name not in cleared]
    return formatting.joined(
        f"It also brings back {_the(back)}." if back else None,
        f"It clears {_the(cleared)}." if cleared else None,
    )


def table(old: FailureData, new: FailureData, heading: str, with_added: bool = False) -> Table:
    """The periods that differ. Those that only follow `old` are left out unless asked for."""
    before, after = overlap.by_start(old, new), overlap.by_start(new, old)
    both, latest = _names(new, old) | _names(old, new), max(before)
    rows = [
        [both[start], _cell(before.get(start)), _cell(after.get(start))]
        for start in sorted(both)
        if (with_added or start <= latest) and _cell(before.get(start)) != _cell(after.get(start))
    ]
    if len(rows) > MOST_ROWS:
        rows[MOST_ROWS:] = [[f"and {len(rows) - MOST_ROWS:,} more", "", ""]]
    return Table(["Period", "Now", heading], rows)


def _the(names: list[str]) -> str:
    return formatting.listed([f"the {name}" for name in names])


def _names(data: FailureData, other: FailureData) -> dict[float, str]:
    names = [f"From {spelled(day)}" for day in overlap.first_days(data, other)]
    names = names or [formatting.sentence(name) for name in formatting.period_names(data)]
    return dict(zip(overlap.by_start(data, other), names, strict=True))


def _cell(period: overlap.Period | None) -> str:
    if period is None:
        return "not there"
    effort = "" if period.effort is None else f" (effort {formatting.number(period.effort, 6)})"
    return f"{period.failures:,}{effort}"
