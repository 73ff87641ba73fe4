"""What a product's next release takes over from its last one."""

from dataclasses import replace

from srgm_core import DataError
from srgm_core.reading import Reading, ReadOptions, interpret, remembering
from srgm_core.release import Target
from srgm_dashboard.release import rebasing
from srgm_dashboard.release.edits import updating
from srgm_dashboard.release.value import Release


def criteria(last: Release, release: Release) -> Target:
    """The criteria of `last` without its planned date, unless `release` has its own."""
    if release.target.is_set or not last.target.is_set:
        return release.target
    old, new, target = last.full, release.full, replace(last.target, planned_time=None)
    if old.start_date and new.start_date:
        target = rebasing.moved_target(target, old, new)
    elif old.unit != new.unit:
        target = replace(target, rate=None, ceiling=None)
    return replace(target, planned_time=release.target.planned_time)


def reading(last: Release, content: bytes, name: str, own: ReadOptions) -> Reading | None:
    """With the last release's answers where `own` gives none; None if they do not fit the file."""
    if last.source is None:
        return None
    answers = remembering.for_next_release(last.source.options, last.source.content, content)
    options = updating.overlaid(replace(answers, titles=last.source.options.titles), own)
    try:
        return None if options == own else interpret(content, name, options)
    except DataError:
        return None
