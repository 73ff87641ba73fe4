"""An estimate and its interval as they stood at earlier periods. Has it settled?"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from srgm_core.comparison.prediction import earlier_fits
from srgm_core.data.arrays import Floats, Ints, frozen
from srgm_core.fitting.result import Fit
from srgm_core.intervals import Spread, quantities

MOST_CHECKPOINTS = 30
SLOW_CHECKPOINTS = 6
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
    def bounded_since(self) -> int | None:
        """The period from which the interval has had an upper end."""
        open_ended = np.flatnonzero(~np.isfinite(self.highs))
        first = int(open_ended[-1]) + 1 if len(open_ended) else 0
        return int(self.periods[first]) if first < len(self.periods) else None


def checkpoints(fit: Fit) -> list[int]:
    """The periods at which a fit is made again, the last among them."""
    return fit.data.checkpoints(SLOW_CHECKPOINTS if fit.model.slow else MOST_CHECKPOINTS)


def refits(fit: Fit) -> dict[int, Fit]:
    """The fit as it stood at each of its checkpoints."""
    periods = checkpoints(fit)
    earlier = earlier_fits(fit.data, fit.model, fit.method, periods[:-1], fit.effort_curve)
    return dict(zip(periods, [*earlier, fit], strict=True))


def settled_since(fits: Mapping[int, Fit]) -> int | None:
    """The period from which the faults in all have stayed within a tenth of the latest figure."""
    totals = np.array([fit.data.total + fit.remaining_faults for fit in fits.values()])
    near = np.abs(totals - totals[-1]) <= TOLERANCE * totals[-1]
    calm = len(near) if near.all() else int(np.argmin(near[::-1]))
    return list(fits)[-calm] if calm >= SHORTEST_CALM else None


def followed_time(fit: Fit) -> float | None:
    """A model without a total is followed by the failures that it expects by this time."""
    if fit.model.bounded:
        return None
    return fit.data.period_length * float(np.ceil(LOOK_AHEAD * fit.data.periods))


def follow_found_and_left(fits: Mapping[int, Fit], spread: Callable[[Fit], Spread]) -> Settling:
    """For each period, the failures seen plus those still to come: ever, or by `followed_time`.

    This is the count of the release itself. The curve's own total is that of a typical release
    like it, whose range can start below the failures already found.
    """
    until = followed_time(fits[max(fits)])

    def row(fit: Fit) -> Floats:
        if fit.curve is None:
            return np.full(3, np.nan)
        left = quantities.REMAINING if until is None else quantities.expected(fit.data.end, until)
        return fit.data.total + np.array([left.estimate(fit), *spread(fit).counts(left)])

    estimates, lows, highs = frozen(np.array([row(fit) for fit in fits.values()])).T
    return Settling(frozen(np.array(list(fits))), estimates, lows, highs)
