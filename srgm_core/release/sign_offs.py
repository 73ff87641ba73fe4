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


def missing(items: Iterable[str], ticks: Iterable[SignOff]) -> tuple[str, ...]:
    signed = {" ".join(tick.item.split()).casefold() for tick in ticks}
    return tuple(item for item in items if item.casefold() not in signed)
