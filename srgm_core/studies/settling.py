"""An estimate and its interval as they stood at earlier periods. Has it settled?"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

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
        """None while today's interval has no upper end."""
        return calm_since(self.periods, self.estimates) if np.isfinite(self.highs[-1]) else None

    @property
    def bounded_since(self) -> int | None:
        """The period from which the interval has had an upper end."""
        open_ended = np.flatnonzero(~np.isfinite(self.highs))
        first = int(open_ended[-1]) + 1 if len(open_ended) else 0
        return int(self.periods[first]) if first < len(self.periods) else None


def calm_since(periods: Ints, estimates: Floats) -> int | None:
    """The period from which the estimate has stayed within a tenth of today's."""
    near = np.abs(estimates - estimates[-1]) <= TOLERANCE * estimates[-1]
    calm = len(near) if near.all() else int(np.argmin(near[::-1]))
    return int(periods[-calm]) if calm >= SHORTEST_CALM else None


def followed_time(fit: Fit) -> float | None:
    """A model without a total is followed by the failures that it expects by this time."""
    if fit.model.bounded:
        return None
    return fit.data.period_length * float(np.ceil(LOOK_AHEAD * fit.data.periods))


def follow_found_and_left(
    fits: Sequence[Fit], spread: Callable[[Fit], Spread], until: float | None = None
) -> Settling:
    """The failures that each fit had seen, plus those still to come: ever, or by `until`.

    This is the count of the release itself. The curve's own total is that of a typical release
    like it, whose range can start below the failures already found.
    """

    def row(fit: Fit) -> Floats:
        left = quantities.REMAINING if until is None else quantities.expected(fit.data.end, until)
        return fit.data.total + np.array([left.estimate(fit), *spread(fit).counts(left)])

    return _of_rows(fits, row)


def follow(fits: Sequence[Fit], quantity: Quantity, spread: Callable[[Fit], Spread]) -> Settling:
    return _of_rows(
        fits, lambda fit: np.append(quantity.estimate(fit), spread(fit).interval(quantity))
    )


def _of_rows(fits: Sequence[Fit], row: Callable[[Fit], ArrayLike]) -> Settling:
    rows = np.array([row(fit) if fit.curve else [np.nan] * 3 for fit in fits], dtype=float)
    periods = np.array([fit.data.periods for fit in fits])
    return Settling(frozen(periods), *(frozen(column) for column in rows.T))
