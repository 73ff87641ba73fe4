"""A release part by part: what changed, and how the changes of two tabs go together.

The parts follow from the fields of `Release`, so a new field needs at most its words in `NAMES`.
"""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import asdict, fields, replace
from typing import Any

from srgm_core.reading import ReadOptions
from srgm_dashboard.release.value import LOOKED_UP, Release

Part = tuple[str, Hashable]
"""A field of the release, and a field or key within it. A marked stretch's key is its times."""

_LULLS = "lulls"
DATA: Part = ("data", None)
NAMES: dict[Part, str] = {
    ("first", None): "start of the range",
    ("last", None): "end of the range",
    ("previous", None): "previous release",
    ("tracker", None): "tracker query",
    ("target", "rate"): "target rate",
    ("target", "as_mtbf"): "choice of rate or MTBF",
    ("target", "ceiling"): "ceiling on failures",
    ("target", "ceiling_periods"): "length of the ceiling",
    ("target", "planned_time"): "planned date",
    ("target", "confidence"): "confidence asked for",
    ("target", "max_open"): "limits on open bugs",
    ("target", "min_run"): "share of tests to run",
    ("target", "min_passed"): "share of tests to pass",
    ("target", "max_unverified"): "limit on fixes not yet verified",
    ("target", "sign_offs"): "list of sign-offs",
    (_LULLS, None): "marked quiet periods",
    ("sign_offs", None): "sign-offs",
    ("tests", None): "test progress",
    ("link_pattern", None): "link to the tracker",
    ("shipped", None): "shipping day",
    ("inputs", None): "inputs of other pages",
}
_DATA_FIELDS = ("full", "source", "sample")
_BY_FIELD = ("target", "settings", "calendar")
_BY_KEY = ("inputs", "waivers", "sign_offs")


def parts(release: Release) -> dict[Part, Any]:
    found: dict[Part, Any] = {DATA: tuple(getattr(release, name) for name in _DATA_FIELDS)}
    for name in (member.name for member in fields(release)):
        value = getattr(release, name)
        if name in _BY_FIELD:
            found |= {(name, inner.name): getattr(value, inner.name) for inner in fields(value)}
        elif name in _BY_KEY:
            found |= {(name, item[0]): item for item in value}
        elif name not in (*_DATA_FIELDS, *LOOKED_UP):
            found[name, None] = value
    return found | {(_LULLS, lull[:2]): lull for lull in found.pop(("calendar", _LULLS))}


def with_parts(release: Release, values: Mapping[Part, Any]) -> Release:
    """Set these parts. None removes a waiver, a sign-off, an input or a marked stretch."""
    if marks := {key: lull for (name, key), lull in values.items() if name == _LULLS}:
        lulls = {lull[:2]: lull for lull in release.calendar.lulls} | marks
        values = {part: value for part, value in values.items() if part[0] != _LULLS}
        values["calendar", _LULLS] = tuple(lull for lull in lulls.values() if lull)
    changes: dict[str, Any] = {}
    for name in dict.fromkeys(name for name, _ in values):
        inner: dict[Any, Any] = {key: v for (field, key), v in values.items() if field == name}
        if (name, None) == DATA:
            changes |= dict(zip(_DATA_FIELDS, inner[None], strict=True))
        elif name in _BY_FIELD:
            changes[name] = replace(getattr(release, name), **inner)
        elif name in _BY_KEY:
            items = {item[0]: item for item in getattr(release, name)} | inner
            changes[name] = tuple(item for item in items.values() if item is not None)
        else:
            changes[name] = inner[None]
    return replace(release, **changes) if changes else release


def taking(release: Release, giver: Release, taken: Iterable[Part]) -> Release:
    """`release`, with the `taken` parts as `giver` has them."""
    values = parts(giver)
    return with_parts(release, {part: values.get(part) for part in taken})


def differing(before: Release, after: Release) -> list[Part]:
    old, new = parts(before), parts(after)
    return [part for part in old | new if not _same(old.get(part), new.get(part))]


def named(some: Iterable[Part]) -> list[str]:
    """The names of these parts in the user's words, each once."""
    words = (
        NAMES.get(part) or NAMES.get((part[0], None)) or part[0].replace("_", " ") for part in some
    )
    return list(dict.fromkeys(words))


def changed(before: Release, after: Release) -> list[str]:
    return named(differing(before, after))


def clashes(base: Release, mine: Release, theirs: Release) -> list[Part]:
    """The parts that both changed, and not in the same way."""
    base, mine, theirs = _on_one_axis(base, mine, theirs)
    both = set(differing(base, mine)) & set(differing(base, theirs))
    return [part for part in differing(mine, theirs) if part in both]


def merged(base: Release, winner: Release, other: Release) -> Release:
    """`other`, with every change that `winner` made."""
    base, winner, other = _on_one_axis(base, winner, other)
    return taking(other, winner, differing(base, winner))


def carried(release: Release, onto: Release) -> Release:
    """With the data of `onto`, and choices that mean on it what they meant before."""
    old, new = release.full, onto.full
    if old == new:
        return taking(release, onto, [DATA])
    moved = taking(release.with_data(new, onto.source), onto, [DATA])
    aligned = (old.origin, old.start_date, old.unit) == (new.origin, new.start_date, new.unit)
    return replace(moved, last=release.last) if aligned else moved


def with_changed_options(options: ReadOptions, old: ReadOptions, new: ReadOptions) -> ReadOptions:
    """`options`, with each one that changed from `old` to `new`."""
    changed = {name: value for name, value in asdict(new).items() if value != getattr(old, name)}
    return replace(options, **changed)


def on_the_newer_file(base: Release, mine: Release, theirs: Release) -> tuple[Release, Release]:
    """Where one tab changed how the file is read, such as a filter, and the other brought a newer
    file: both with the newer file, read in that way. Otherwise both as they are.
    """
    if both := _read_together(base, chooser=mine, newer=theirs):
        return both
    if both := _read_together(base, chooser=theirs, newer=mine):
        return both[1], both[0]
    return mine, theirs


def _read_together(
    base: Release, chooser: Release, newer: Release
) -> tuple[Release, Release] | None:
    old, chosen, new = base.source, chooser.source, newer.source
    if not (old and chosen and new) or chosen.edited or new.edited or new == old:
        return None
    if (old.name, old.content, old.read_on) != (chosen.name, chosen.content, chosen.read_on):
        return None
    if old.options == chosen.options:
        return None
    options = with_changed_options(new.options, old.options, chosen.options)
    if (reading := new.read(options)) is None:
        return None
    # Where both changed one option they must still differ, so that the user is asked.
    clash = options != with_changed_options(chosen.options, old.options, new.options)
    return chooser.read_again(reading), newer if clash else newer.read_again(reading)


def _on_one_axis(base: Release, winner: Release, other: Release) -> tuple[Release, ...]:
    """A date or a range that one tab chose counts from the start of the data that it saw."""
    leader = winner if DATA in differing(base, winner) else other
    if leader.full == base.full:
        return base, winner, other
    start = carried(base, leader)

    def moved(each: Release) -> Release:
        """A tab's choices on the leader's axis, without what its own change of data cleared."""
        chosen = differing(carried(base, each), each)
        return taking(taking(start, carried(each, leader), chosen), each, [DATA])

    return moved(base), moved(winner), moved(other)


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-12)
    return bool(one is other or one == other)
