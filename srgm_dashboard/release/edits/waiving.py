"""Waive bugs by their keys, and take waivers back."""

import re
from collections.abc import Collection
from dataclasses import replace

from srgm_core import DataError
from srgm_core.data.bugs import STILL_OPEN
from srgm_dashboard.release.value import Release, Waiver


def waived(release: Release, typed: str, reason: str) -> Release:
    """`typed` is one key or several. All must be of open bugs, or none is waived."""
    bugs = release.data.bugs
    whole = bugs is not None and typed.strip().casefold() in map(str.casefold, bugs.keys)
    keys = [typed.strip()] if whole else re.split(r"[\s,;]+", typed)
    return with_waivers(release, [key for key in keys if key], reason)


def with_waivers(release: Release, keys: Collection[str], reason: str) -> Release:
    """Each waiver covers its bug at the severity that it has now."""
    bugs = release.data.bugs
    if bugs is None or not any(bugs.keys):
        raise DataError("The bugs have no keys. Upload an export that has them.")
    places = {key.casefold(): index for index, key in enumerate(bugs.keys) if key}
    if not keys:
        raise DataError("Type the key of the bug to waive.")
    if not (reason := " ".join(reason.split())):
        raise DataError("Give a reason: it is shown with the waiver, in reports too.")
    new = {}
    for key in keys:
        if (index := places.get(key.casefold())) is None:
            raise DataError(f"No bug of this release has the key “{key}”. Check it.")
        if bugs.closed[index] != STILL_OPEN:
            raise DataError(f"{bugs.keys[index]} is closed, so it needs no waiver.")
        new[key.casefold()] = Waiver(bugs.keys[index], reason, bugs.severities[index])
    waivers = {waiver.key.casefold(): waiver for waiver in release.waivers} | new
    return replace(release, waivers=tuple(waivers.values()))


def withdrawn(release: Release, keys: Collection[str]) -> Release:
    return replace(release, waivers=tuple(each for each in release.waivers if each.key not in keys))
