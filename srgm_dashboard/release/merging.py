"""Two tabs changed one release. Keep both changes where they do not touch the same thing."""

from dataclasses import replace

from srgm_dashboard.release.value import Release

PARTS = {
    "data": ("full", "source", "sample"),
    "name": ("name",),
    "product": ("product",),
    "range": ("first", "last"),
    "target": ("target",),
    "previous release": ("previous",),
    "settings": ("settings",),
}


def changed(before: Release, after: Release) -> list[str]:
    return [
        part
        for part, names in PARTS.items()
        if any(getattr(before, name) != getattr(after, name) for name in names)
    ]


def clashes(base: Release, mine: Release, theirs: Release) -> list[str]:
    """The parts that both changed, and not in the same way."""
    both = set(changed(base, mine)) & set(changed(base, theirs))
    return [part for part in changed(mine, theirs) if part in both]


def merged(base: Release, winner: Release, other: Release) -> Release:
    """`other`, with every change that `winner` made."""
    names = [name for part in changed(base, winner) for name in PARTS[part]]
    return replace(other, **{name: getattr(winner, name) for name in names})
