"""One tab changed how the file is read, such as a filter, while another brought a newer file."""

from srgm_core import DataError
from srgm_core.reading import ReadOptions
from srgm_dashboard.release.value import Release


def on_the_newer_file(base: Release, mine: Release, theirs: Release) -> tuple[Release, Release]:
    """Both with the newer file, read with the changed options. Otherwise both as they are.

    Where both changed one option they still differ, but neither goes back to the older file.
    """
    for chooser, newer in ((mine, theirs), (theirs, mine)):
        if _only_options(base, chooser) and (both := _combined(base, chooser, newer)):
            return both if chooser is mine else (both[1], both[0])
    return mine, theirs


def _only_options(base: Release, other: Release) -> bool:
    old, new = base.source, other.source
    if not (old and new) or new.edited or old.options == new.options:
        return False
    return (old.name, old.content, old.read_on) == (new.name, new.content, new.read_on)


def _combined(base: Release, chooser: Release, newer: Release) -> tuple[Release, Release] | None:
    assert base.source is not None
    assert chooser.source is not None
    source = newer.source
    if source is None or source.edited or source == base.source:
        return None
    old, chosen, theirs = (each.options.to_json() for each in (base.source, chooser.source, source))
    changed = {name: chosen.get(name) for name in old | chosen if old.get(name) != chosen.get(name)}
    try:
        options = ReadOptions.from_json(theirs | changed)
        reading = source.read(options)
    except DataError:
        return None
    clash = any(theirs.get(name) not in (old.get(name), value) for name, value in changed.items())
    return chooser.read_again(reading), newer if clash else newer.read_again(reading)
