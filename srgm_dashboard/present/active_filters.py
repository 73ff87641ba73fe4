"""The user's filters on an export, in a few words."""

from dataclasses import replace

from srgm_core.backlog import severities
from srgm_core.reading import Filter, Reading
from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release, readings

_MOST_NAMED = 2


def named(release: Release) -> str | None:
    """Such as "Major and worse, 34 of 59 bugs"; None if no severity or component is left out."""
    source = release.source
    if source is None or not (source.options.severities or source.options.components):
        return None
    filtered = readings.of(source)
    whole = readings.of(source, replace(source.options, severities=None, components=None))
    if filtered is None or whole is None:
        return None
    narrowed = {
        each.option: each
        for each in filtered.filters
        if getattr(source.options, each.option) and len(each.kept) < len(each.values)
    }
    parts = [
        describe(narrowed[option])
        for option, describe in (("severities", _severities), ("components", _components))
        if option in narrowed
    ]
    kept = release.so_far.total
    every = kept + _until(whole, release) - _until(filtered, release)
    share = f"{kept:,} of {formatting.counted(max(every, kept), 'bug')}"
    return ", ".join([*parts, share]) if parts else None


def _until(reading: Reading, release: Release) -> int:
    return reading.data.up_to(min(release.last_period, reading.data.periods)).total


def _severities(field: Filter) -> str:
    kept = severities.worst_first(field.kept)
    every = severities.worst_first(name for name, _ in field.values)
    ranked = all(severities.rank(name) is not None for name in kept)
    if len(kept) > 1 and ranked and set(kept) == set(every[: len(kept)]):
        return severities.and_worse(kept[-1])
    return _few(list(kept), "severities")


def _components(field: Filter) -> str:
    return _few(list(field.kept), "components")


def _few(names: list[str], nouns: str) -> str:
    if not 0 < len(names) <= _MOST_NAMED:
        return f"{len(names)} {nouns}"
    return f"{formatting.listed([name or 'blank' for name in names])} only"
