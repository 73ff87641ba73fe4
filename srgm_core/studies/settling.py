"""An estimate and its interval as they stood at earlier periods. Has it settled?"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from srgm_core.data.arrays import Floats, Ints, frozen
from srgm_core.fitting.result import Fit
from srgm_core.intervals import Quantity, Spread, quantities

MOST_CHECKPOINTS = 30
TOLERANCE = 0.1
SHORTEST_CALM = 4
LOOK_AHEAD = 1.25


@dataclass(frozen=True, eq=False)
class Settling:
    """NaN where there was no fit, and infinite where the data set no bound."""

    periods: Ints
    estimates: Floats
    lows: Floats
    highs: Floats

    def raised_by(self, earlier: int) -> "Settling":
        """With the failures from before a late start."""
        rows = (frozen(row + earlier) for row in (self.estimates, self.lows, self.highs))
        return Settling(self.periods, *rows)

    @property
    def settled_since(self) -> int | None:
        """The period from which the estimate has stayed within a tenth of today's."""
        if not np.isfinite(self.highs[-1]):
            return None
        near = np.abs(self.estimates - self.estimates[-1]) <= TOLERANCE * self.estimates[-1]
        calm = len(near) if near.all() else int(np.argmin(near[::-1]))
        return int(self.periods[-calm]) if calm >= SHORTEST_CALM else None

    @property
    def bounded_since(self) -> int | None:
        """The period from which the interval has had an upper end."""
        open_ended = np.flatnonzero(~np.isfinite(self.highs))
        first = int(open_ended[-1]) + 1 if len(open_ended) else 0
        return int(self.periods[first]) if first < len(self.periods) else None


def followed_time(fit: Fit) -> float | None:
    """A model without a total is followed by the failures that it expects by this time."""
    if fit.model.bounded:
        return None
    return fit.data.period_length * float(np.ceil(LOOK_AHEAD * fit.data.periods))


def followed_quantity(fit: Fit) -> Quantity:
    time = followed_time(fit)
    return quantities.TOTAL if time is None else quantities.expected(0.0, time)


def follow(fits: Sequence[Fit], quantity: Quantity, spread: Callable[[Fit], Spread]) -> Settling:
    rows = [
        (quantity.estimate(fit), *spread(fit).interval(quantity)) if fit.curve else [np.nan] * 3
        for fit in fits
    ]
    periods = np.array([fit.data.periods for fit in fits])
    return Settling(frozen(periods), *(frozen(column) for column in np.array(rows, dtype=float).T))
