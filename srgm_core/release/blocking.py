"""The open and unsure bugs that a limit covers."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from srgm_core.backlog import Ledger
from srgm_core.release.criteria import Criterion
from srgm_core.release.links import web_address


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
    why: str = ""
    """`unsure` as a clause, such as "it has no severity"."""


def blocking_bugs(ledger: Ledger, criteria: Iterable[Criterion]) -> tuple[BlockingBug, ...]:
    """Worst and oldest first. A bug of doubtful severity stands with the worst that it could be."""
    if (bugs := ledger.data.bugs) is None:
        return ()
    counted = np.flatnonzero(bugs.is_open & ~bugs.is_waived).tolist()
    rows = {name: row for row, name in enumerate(ledger.severities)}
    places: dict[int, int] = {}
    doubts, over = {}, set()
    for each in criteria:
        named = each.scope.severities if each.scope else ()
        covered = {at: rows[bugs.severities[at]] for at in counted if bugs.severities[at] in named}
        for doubt in each.doubts:
            doubts[doubt.bug] = doubt
            covered.setdefault(doubt.bug, min((rows[name] for name in named), default=-1))
        places |= {at: min(row, places.get(at, row)) for at, row in covered.items()}
        over |= set(covered) if each.is_missed else set()

    def described(at: int) -> BlockingBug:
        bug, doubt = bugs.bug(at), doubts.get(at)
        return BlockingBug(
            bug.key,
            bug.severity,
            max(bugs.known_until.toordinal() - int(bugs.found[at]), 0),
            bug.component,
            bug.state,
            web_address(bug.link),
            bug.title,
            bug.owner,
            unsure=doubt.reason if doubt else None,
            over_limit=at in over,
            why=doubt.text if doubt else "",
        )

    return tuple(map(described, sorted(places, key=lambda at: (places[at], bugs.found[at], at))))
