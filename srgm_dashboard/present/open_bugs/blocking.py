"""The bugs that the limits cover: how many they are, their names, and their list."""

from collections.abc import Collection, Sequence
from typing import Literal

from srgm_core.release import Assessment, Criterion
from srgm_core.release.blocking import BlockingBug
from srgm_dashboard.present import formatting
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release

Words = tuple[str | BlockingBug, ...]
"""Text in which a bug stands for its key."""
Grouping = Literal["owner", "component"]

MOST_NAMED = 5
NEW = "new since the last meeting"


def named(bugs: Sequence[BlockingBug]) -> Words:
    """A sentence to follow another, with the first few keys. Empty where the bugs have none."""
    keyed = [bug for bug in bugs if bug.key][:MOST_NAMED]
    if not keyed:
        return ()
    more = len(bugs) - len(keyed)
    items: list[str | BlockingBug] = [*keyed, *([f"{more:,} more"] if more else [])]
    words: list[str | BlockingBug] = [" It is " if len(items) == 1 else " They are ", items[0]]
    for place, item in enumerate(items[1:], 2):
        words += [" and " if place == len(items) else ", ", item]
    return (*words, ".")


def sentence(assessment: Assessment) -> str:
    """How many bugs the limits cover, and which limits they exceed."""
    limits = [each for each in assessment.criteria if each.kind == "open" and not each.problem]
    if not limits:
        return "No limit on open bugs applies, so no bug blocks the release."
    if not (bugs := assessment.blocking):
        return "No open bug counts against your limits."
    count = f"{len(bugs):,} open {'bug counts' if len(bugs) == 1 else 'bugs count'}"
    line = f"{count} against your limits"
    if unsure := sum(bool(bug.unsure) for bug in bugs):
        line += f" ({unsure:,} unsure)"
    over = [_excess(each) for each in limits if each.is_missed]
    return " ".join([f"{line}.", *(over or ["No limit is exceeded."])])


def _excess(limit: Criterion) -> str:
    excess = (limit.today or 0) - limit.limit
    verb = "could be" if limit.unsure else "are"
    return f"{names.open_subject(limit.name)} {verb} {excess:,.0f} over the limit."


def waived_line(release: Release) -> str | None:
    keys = [each.key for each in release.waivers if each not in release.lapsed_waivers]
    if not keys:
        return None
    return f"Waived: {formatting.listed(keys, MOST_NAMED)}. Open bugs has the reasons."


def age(bug: BlockingBug) -> str:
    return formatting.exactly(bug.age_days, "day")


def columns(bugs: Sequence[BlockingBug]) -> dict[str, list[str]]:
    """The list's columns by their headings, without those that are blank throughout."""
    every = {
        "Key": [bug.key for bug in bugs],
        "Title": [bug.title for bug in bugs],
        "Severity": [bug.severity for bug in bugs],
        "Age": [age(bug) for bug in bugs],
        "Component": [bug.component for bug in bugs],
        "Owner": [bug.owner for bug in bugs],
        "State": [bug.state for bug in bugs],
    }
    return {heading: cells for heading, cells in every.items() if any(cells)}


def remarks(bug: BlockingBug, new_keys: Collection[str]) -> list[str]:
    doubt = f"unsure: {bug.why}" if bug.unsure else ""
    return list(filter(None, [doubt, NEW if bug.key in new_keys else ""]))


def table(assessment: Assessment, new_keys: Collection[str] = ()) -> Table:
    """A row for each of `assessment.blocking`, in its order."""
    bugs = assessment.blocking
    cells = columns(bugs)
    notes = [formatting.sentence("; ".join(remarks(bug, new_keys))) for bug in bugs]
    if any(notes):
        cells["Note"] = notes
    return Table(list(cells), [list(row) for row in zip(*cells.values(), strict=True)])


def groupings(bugs: Sequence[BlockingBug]) -> list[Grouping]:
    every: tuple[Grouping, ...] = ("owner", "component")
    return [field for field in every if any(getattr(bug, field) for bug in bugs)]


def grouped(bugs: Sequence[BlockingBug], by: Grouping) -> dict[str, list[int]]:
    """The places of each group's bugs under its title. The group with the worst bug is first."""
    groups: dict[str, list[int]] = {}
    for place, bug in enumerate(bugs):
        groups.setdefault(getattr(bug, by), []).append(place)
    return {f"{name or f'No {by}'} ({len(places):,})": places for name, places in groups.items()}
