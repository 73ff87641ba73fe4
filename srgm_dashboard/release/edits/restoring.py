"""Going back to earlier data, with all that the changes of data since then moved or cleared."""

from collections.abc import Sequence, Sized
from typing import Any, NamedTuple

from srgm_core import FailureData
from srgm_dashboard.release.edits import merging
from srgm_dashboard.release.edits.merging import DATA, Part
from srgm_dashboard.release.value import Release

_HELD = {
    "dates": "dates of the periods",
    "times": "exact failure times",
    "effort": "effort",
    "coverage": "coverage",
    "severities": "counts by severity",
    "bugs": "closing dates of the bugs",
    "open_counts": "counts of open bugs",
    "covariates": "test activities",
    "tests": "test progress",
}
_LOOK_BACK: Part = ("last", None)


class Change(NamedTuple):
    """A release just before and just after a change of its data."""

    before: Release
    after: Release


def restored(now: Release, changes: Sequence[Change]) -> Release:
    """As before the first of `changes`, but with what the user chose between and since them."""
    then = changes[0].before
    kept = merging.taking(now.with_data(then.full, then.source), then, [DATA])
    moved = set(merging.differing(now, kept))
    chosen: dict[Part, Any] = {}
    for change, later in zip(changes, [*(each.before for each in changes[1:]), now], strict=True):
        moved.update(merging.differing(*change))
        values = merging.parts(later)
        chosen |= {part: values.get(part) for part in merging.differing(change.after, later)}
    blank, held = _blank(now), merging.parts(kept)
    back = [
        part
        for part in merging.differing(kept, then)
        if part in moved
        and (part not in chosen or held.get(part) == blank.get(part) != chosen[part])
    ]
    return merging.taking(kept, then, back)


def cleared(before: Release, after: Release) -> list[str]:
    """What `before` has and `after` lacks, in words. All new data ends a look back."""
    blank, values = _blank(after), merging.parts(after)
    parts = [
        part
        for part in merging.differing(before, after)
        if part != _LOOK_BACK and values.get(part) == blank.get(part)
    ]
    lost = [
        words
        for name, words in _HELD.items()
        if _has(before.full, name) and not _has(after.full, name)
    ]
    return [*merging.named(parts), *lost]


def _blank(release: Release) -> dict[Part, Any]:
    return merging.parts(Release("", release.full)) | {DATA: None}


def _has(data: FailureData, name: str) -> bool:
    value = getattr(data, name)
    return value is not None and (not isinstance(value, Sized) or len(value) > 0)
