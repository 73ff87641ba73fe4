"""Items of the exit checklist that a person ticks."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple


class SignOff(NamedTuple):
    """A tick on one of `Target.sign_offs`."""

    item: str
    by: str
    at: datetime
    note: str = ""


def by_item(items: Iterable[str], ticks: Iterable[SignOff]) -> dict[str, SignOff | None]:
    """Each item with its tick, in any letter case; None where it has none."""
    signed = {" ".join(tick.item.split()).casefold(): tick for tick in ticks}
    return {item: signed.get(item.casefold()) for item in items}


def missing(items: Iterable[str], ticks: Iterable[SignOff]) -> tuple[str, ...]:
    return tuple(item for item, tick in by_item(items, ticks).items() if tick is None)
