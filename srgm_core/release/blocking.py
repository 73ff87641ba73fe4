"""The open and unsure bugs that a limit covers."""

from typing import NamedTuple


class BlockingBug(NamedTuple):
    """Texts are blank where the export has none."""

    key: str
    severity: str
    age_days: int
    component: str = ""
    state: str = ""
    link: str | None = None
    title: str = ""
    owner: str = ""
    unsure: str | None = None
    """A code for why it may not count; None for a bug that surely does."""
    over_limit: bool = False
    """Whether a limit that covers it is exceeded today."""
