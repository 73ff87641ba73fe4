"""Which of the user's answers about one file hold for the next."""

from dataclasses import fields

from srgm_core.data.validation import DataError
from srgm_core.reading.interpretation import DETECT, interpret
from srgm_core.reading.options import ReadOptions


def for_newer_file(options: ReadOptions) -> ReadOptions:
    """For the same release. Last time's end of testing would cut the new periods off."""
    return options.for_newer_file()


def for_other_release(options: ReadOptions) -> ReadOptions:
    """What holds for any file of the same tracker or template."""
    return options.for_other_release()


def for_next_release(options: ReadOptions, earlier: bytes, content: bytes) -> ReadOptions:
    """The answers about the file `earlier` that fit `content`; none if its columns are others."""
    carried = for_other_release(options)
    if carried == DETECT or not (before := _columns(earlier, options)):
        return DETECT
    # A filter may name a value, such as a component, that the new release has yet to see.
    given = [member.name for member in fields(carried) if getattr(carried, member.name) is not None]
    for attempt in (carried, *(carried.without(name) for name in given)):
        if now := _columns(content, attempt):
            return attempt if len(before & now) >= 0.75 * len(before) else DETECT
    return DETECT


def _columns(content: bytes, options: ReadOptions) -> set[str]:
    try:
        return {name.casefold() for name in interpret(content, "", options).columns}
    except DataError:
        return set()
