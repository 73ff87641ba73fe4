"""The user's filters on an export, in a few words."""

from dataclasses import replace

from srgm_core.data import severities
from srgm_core.reading import Filter, Reading
from srgm_dashboard.present import formatting
from srgm_dashboard.release import Release

_MOST_NAMED = 2


def named(release: Release) -> str | None:
    """Such as "Major and worse, 34 of 59 bugs"; None if no severity or component is left out."""
    if (which := kept(release)) is None:
        return None
    source = release.source
    assert source is not None
    filtered = source.read()
    whole = source.read(replace(source.options, severities=None, components=None))
    if filtered is None or whole is None:
        return which
    counted = release.so_far.total
    every = counted + _until(whole, release) - _until(filtered, release)
    return f"{which}, {counted:,} of {formatting.counted(max(every, counted), 'bug')}"


def kept(release: Release) -> str | None:
    """Such as "Major and worse"."""
    source = release.source
    if source is None or not (source.options.severities or source.options.components):
        return None
    if (filtered := source.read()) is None:
        return None
    narrowed = {
        each.option: each
        for each in filtered.filters
        if getattr(source.options, each.option) and len(each.kept) < len(each.values)
    }
    parts = []
    if "severities" in narrowed:
        parts.append(_severities(narrowed["severities"]))
    if "components" in narrowed:
        parts.append(_few(list(narrowed["components"].kept), "components"))
    return ", ".join(parts) or None


def _until(reading: Reading, release: Release) -> int:
    return reading.data.up_to(min(release.last_period, reading.data.periods)).total


def _severities(field: Filter) -> str:
    chosen = severities.worst_first(field.kept)
    every = severities.worst_first(name for name, _ in field.values)
    ranked = all(severities.rank(name) is not None for name in chosen)
    if len(chosen) > 1 and ranked and set(chosen) == set(every[: len(chosen)]):
        return severities.and_worse(chosen[-1])
    return _few(list(chosen), "severities")


def _few(names: list[str], nouns: str) -> str:
    if not 0 < len(names) <= _MOST_NAMED:
        return f"{len(names)} {nouns}"
    return f"{formatting.listed([name or 'blank' for name in names])} only"
