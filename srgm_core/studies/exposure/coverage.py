"""Defects against test coverage: a straight line above a knee (Malaiya's overview, eq. 16)."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from srgm_core.data import FailureData, checks
from srgm_core.data.arrays import Floats, frozen
from srgm_core.data.dispersion import Dispersion, pearson
from srgm_core.data.validation import DataError

LOWEST_KNEE = 0.5
FEWEST_POINTS = 3
MOST_KNEES_TRIED = 50


@dataclass(frozen=True, eq=False)
class CoverageLine:
    coverage: Floats
    """The highest coverage reached by the end of each period."""
    found: Floats
    knee: float
    intercept: float
    slope: float
    """Defects per unit of coverage: a hundredth of it for each percentage point."""
    dispersion: Dispersion

    @property
    def more(self) -> float:
        """The defects that the uncovered rest should yield."""
        return self.slope * (1 - float(self.coverage[-1]))

    @property
    def projected(self) -> float:
        """The count at full coverage. It starts from today's count, so it is never under it."""
        return float(self.found[-1]) + self.more

    def projected_range(self, level: float) -> tuple[float, float]:
        """Allows for the error in the slope and for scatter, but not for the line bending again."""
        found, now = float(self.found[-1]), float(self.coverage[-1])
        if now == 1:
            return found, found
        ahead = (1 - now) / (now - self.knee)
        # Half a defect keeps the range open where none was found above the knee.
        mean = self.more + ahead / 2
        widening = self.dispersion.critical(level) / Dispersion().critical(level)
        scale = widening**2 * (1 + ahead)
        low, high = scale * special.gammaincinv(mean / scale, [(1 - level) / 2, (1 + level) / 2])
        return found + float(np.floor(low)), found + float(np.ceil(max(high, mean)))


def coverage_line(data: FailureData, knee: float | None = None, earlier: int = 0) -> CoverageLine:
    """Fit the line by least squares, from `knee` or from the knee that the data shows.

    `earlier` defects, from before a late start, count in the totals.
    """
    if data.coverage is None:
        raise DataError("The data has no coverage. Add a column with the coverage of each period.")
    coverage = np.maximum.accumulate(data.coverage)
    found = (earlier + data.cumulative).astype(float)
    least = LOWEST_KNEE if knee is None else checks.probability(knee, "The knee")
    # Periods that add no coverage count once, with all that they found.
    kept = (np.diff(coverage, append=np.inf) > 0) & (coverage >= least)
    x, y = coverage[kept], found[kept]
    if len(x) < FEWEST_POINTS:
        helps = len(np.unique(coverage)) >= FEWEST_POINTS
        advice = "Test further, or set a lower knee." if helps else "Test further."
        raise DataError(
            f"The line needs {FEWEST_POINTS} different coverage values of {least:.0%} or more, and "
            f"the data has {len(x)}. {advice}"
        )
    start = _knee_index(x, y) if knee is None else 0
    x, y = x[start:], y[start:]
    slope = max(float(np.cov(x, y)[0, 1] / np.var(x, ddof=1)), 0.0)
    return CoverageLine(
        coverage=frozen(coverage),
        found=frozen(found),
        knee=float(x[0]),
        intercept=float(y.mean() - slope * x.mean()),
        slope=slope,
        dispersion=pearson(np.diff(y).astype(np.int64), slope * np.diff(x), 1),
    )


def _knee_index(x: Floats, y: Floats) -> int:
    """The best bend of a two-piece line, with half of the points or more above it.

    Only an upward bend is a knee: following a flat end would flatter the projection.
    """
    latest = min(len(x) // 2, len(x) - FEWEST_POINTS)
    errors = {}
    for index in np.unique(np.linspace(0, latest, MOST_KNEES_TRIED).astype(int)).tolist():
        design = np.column_stack((np.ones(len(x)), x, np.maximum(x - x[index], 0)))
        terms = np.linalg.lstsq(design, y)[0]
        if index == 0 or terms[2] > 0:
            errors[index] = round(float(np.sum((design @ terms - y) ** 2)), 6)
    return min(errors, key=errors.__getitem__)
