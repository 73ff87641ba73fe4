"""Choose this release and the previous one, in a file that holds several."""

import re

from srgm_core.data.validation import DataError
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.findings import Findings, chosen, guessed, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.wording import some

_OFFERED = 5


def in_order(names: list[str]) -> list[str]:
    """By their numbers (4.9 before 4.10); as given, where some have none."""
    numbers = {name: [int(part) for part in re.findall(r"\d{1,9}", name)] for name in names}
    return sorted(names, key=numbers.__getitem__) if all(numbers.values()) else names


def choose(names: list[str], options: ReadOptions, default: str) -> tuple[str, str, Findings]:
    """The version to analyse ("" for all together), and the one before it ("" for none)."""
    version = _known(chosen(options, "version", default), names)
    labels = {name: name for name in names[: -_OFFERED - 1 : -1]} | {"": "All together"}
    done = f"{default} was read." if default else "They were counted together. Analyse one?"
    text = f"The file holds {len(names)} versions ({some(names[::-1])}). {done}"
    before = names[names.index(version) - 1] if version and names.index(version) else ""
    before = _known(chosen(options, "previous_version", before), names)
    found = guessed(options, "version", text, labels, default)
    return version, before, found + settled(options, previous_version=before)


def _known(name: str, names: list[str]) -> str:
    if name and name not in names:
        raise DataError(f"There is no version {quoted(name)}. Choose one of: {some(names, 12)}.")
    return name
