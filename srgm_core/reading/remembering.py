"""Which of the user's answers about one file hold for the next."""

from srgm_core.data import severities
from srgm_core.data.validation import DataError
from srgm_core.reading.interpretation import DETECT, interpret
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import FILTER_FIELDS, Filter, Reading, with_values_seen


def for_newer_file(options: ReadOptions, earlier: Reading | None = None) -> ReadOptions:
    """For the same release. `earlier` shows what the user saw, where a filter has no record."""
    for own in earlier.filters if earlier else ():
        if _can_be_recorded(own, options):
            options = with_values_seen(options, own.option, own.values)
    return options.for_newer_file()


def _can_be_recorded(own: Filter, options: ReadOptions) -> bool:
    """A type or a grave severity that is left out may have slipped by, so it stays in doubt."""
    if own.option not in ("severities", "components") or not getattr(options, own.option):
        return False
    if options.answers("counted", FILTER_FIELDS[own.option]):
        return False
    if own.option == "components":
        return True
    names = severities.worst_first(name for name, _ in own.values)
    ranked = None not in map(severities.rank, names)
    return ranked and set(names[: len(own.kept)]) == set(own.kept)


def for_next_release(options: ReadOptions, earlier: bytes, content: bytes) -> ReadOptions:
    """The answers about the file `earlier` that fit `content`; none if its columns are others."""
    carried = options.for_other_release()
    if carried == DETECT or not (before := _columns(earlier, options)):
        return DETECT
    # A filter may name a value, such as a component, that the new release has yet to see.
    for attempt in (carried, *map(carried.without, carried.to_json())):
        if now := _columns(content, attempt):
            return attempt if len(before & now) >= 0.75 * len(before) else DETECT
    return DETECT


def _columns(content: bytes, options: ReadOptions) -> set[str]:
    try:
        return {name.casefold() for name in interpret(content, "", options).columns}
    except DataError:
        return set()
