"""Closings on top of those that the forecast expects, spent where the limits need them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from srgm_core.backlog import Backlog, Scope
from srgm_core.data.arrays import Floats
from srgm_core.release.criteria import Criterion

_UNRANKED, _UNUSED = Scope("unranked"), Scope("unused", unused=True)


class Closed(NamedTuple):
    """Each array has a value for each future."""

    left: dict[str, Floats]
    """The bugs still open under each limit, by its name."""
    needed: Floats
    """The fewest closings that meet all limits, or as many as were allowed."""


def closing_more(
    backlog: Backlog, limits: Sequence[Criterion], ahead: float, most: float = math.inf
) -> Closed:
    """Narrow limits are served first, since one closing also serves the wider ones."""
    limits = sorted(limits, key=lambda each: len(_parts(each)))
    closed: dict[Scope, Floats] = {}
    spent = np.zeros(backlog.size)

    def left(limit: Criterion) -> dict[Scope, Floats]:
        return {
            part: np.maximum(
                (limit.unranked if part == _UNRANKED else backlog.futures(ahead, part))
                - closed.get(part, np.zeros(backlog.size)),
                0,
            )
            for part in _parts(limit)
        }

    def close(limit: Criterion, down_to: float) -> Floats:
        parts = left(limit)
        over = wanted = np.clip(sum(parts.values()) - down_to, 0, most - spent)
        for part, count in parts.items():
            taken = np.minimum(over, count)
            closed[part], over = closed.get(part, 0) + taken, over - taken
        return wanted

    for limit in limits:
        spent = spent + close(limit, limit.limit)
    needed = spent
    for limit in reversed(limits) if math.isfinite(most) else ():
        spent = spent + close(limit, 0)
    return Closed({each.name: np.sum(list(left(each).values()), axis=0) for each in limits}, needed)


def _parts(limit: Criterion) -> list[Scope]:
    scope = limit.scope
    assert scope is not None
    named = (Scope(name, (name,)) for name in scope.severities)
    return [_UNRANKED, *[_UNUSED] * scope.unused, *named]
