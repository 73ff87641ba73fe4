"""The titles and owners of open bugs, which are kept only while the user wants them."""

from dataclasses import replace

from srgm_dashboard.release.value import Release, Source, without_titles


def stripped_source(source: Source | None) -> Source | None:
    """The file without titles. One that can no longer be read cannot be stripped, and goes."""
    if source is None or not source.options.titles:
        return source
    options = replace(source.options, titles=None)
    if (reading := source.read(options)) is None:
        return None
    return replace(source, content=reading.essentials, options=options)


def without(release: Release) -> Release:
    if not release.keeps_titles:
        return release
    return replace(
        release, full=without_titles(release.full), source=stripped_source(release.source)
    )


def wanted(release: Release) -> Release:
    """Ask for titles and owners. They arrive with the release's next file."""
    if (source := release.source) is None or release.keeps_titles:
        return release
    return replace(release, source=replace(source, options=replace(source.options, titles=True)))
