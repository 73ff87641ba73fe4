"""A release's saved file, read again. The cache is bounded and shared by all users."""

from functools import lru_cache

from srgm_core import DataError
from srgm_core.reading import Reading, ReadOptions, interpret
from srgm_dashboard.release.value import Source


def of(source: Source, options: ReadOptions | None = None) -> Reading | None:
    """With the source's own options unless others are given; None if it is refused."""
    return _read(source.content, source.name, source.options if options is None else options)


@lru_cache(maxsize=16)
def _read(content: bytes, name: str, options: ReadOptions) -> Reading | None:
    try:
        return interpret(content, name, options)
    except DataError:
        return None
