"""A release's saved file, read again. The cache is bounded and shared by all users."""

from functools import lru_cache

from srgm_core import DataError
from srgm_core.reading import Reading, ReadOptions
from srgm_dashboard.release.value import Source


def of(source: Source, options: ReadOptions | None = None) -> Reading | None:
    """With the source's own options unless others are given; None if it is refused."""
    options = source.options if options is None else options
    return _read(Source(source.name, source.content, options, "", read_on=source.read_on))


@lru_cache(maxsize=16)
def _read(source: Source) -> Reading | None:
    try:
        return source.read(source.options)
    except DataError:
        return None
