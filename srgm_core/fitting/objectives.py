"""What the optimizer minimises. The amplitude has a closed form, so only shapes are searched."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats, Ints
from srgm_core.fitting.curve import INSTANT, Clock, instants, log_gap, shares
from srgm_core.models.declaration import Model

Method = Literal["mle", "lse"]

MOST_PERIODS = 300
"""With more, searches run on merged periods."""
_LOG_FLOOR = -1e9
DEEPEST_LEVEL = -1e7


@dataclass(frozen=True, eq=False)
class Objective:
    """A batch of problems on one set of cells: week-by-week cuts, or bootstrap replicates.

    Cells lie between neighbouring `edges`; for exact times only every other cell counts.
    """

    method: Method
    edges: Floats
    counts: Floats
    """(problems, cells), and zero after a problem's end."""
    ends: Floats
    spans: Floats
    exact: bool = False
    zero: float = 0.0
    """The clock's reading at time 0."""

    def loss(self, model: Model, position: Floats, rows: Ints) -> Floats:
        """Minus the log-likelihood but for a constant, or the squares on a like scale."""
        with np.errstate(all="ignore"):
            if self.method == "mle":
                logs = self.log_shares(model, position, rows)
                loss = -(logs @ self.counts[rows, :, None])[..., 0]
            else:
                squares, cells = self._least_squares(model, position, rows)[1:]
                # The floor keeps a perfect fit from being an infinitely deep, narrow pit.
                loss = cells / 2 * np.log(squares + 0.01)
        return np.where(np.isfinite(loss), loss, np.inf)

    def found(self, model: Model, position: Floats) -> Floats:
        """The best amplitude for each problem's position, as the failures expected by its end."""
        if self.method == "mle":
            return self.counts.sum(axis=1)
        with np.errstate(all="ignore"):
            return self._least_squares(model, position[:, None], np.arange(len(position)))[0][:, 0]

    def _levels(self, model: Model, position: Floats, rows: Ints) -> Floats:
        """The model's log level at time 0, at each edge and at the end."""
        readings = np.full((len(rows), 1, len(self.edges) + 2), self.zero)
        ends, spans = self.ends[rows, None, None], self.spans[rows, None, None]
        readings[..., 1:-1] = self.edges if self.exact else np.minimum(self.edges, ends)
        readings[..., -1:] = ends
        levels = model.log_level(readings / spans, spans, *model.shape_values(position[:, :, None]))
        # So far out in a tail, differences are rounding error, which a search would exploit.
        levels[np.maximum(levels[..., 0], levels[..., -1]) < DEEPEST_LEVEL] = np.nan
        return levels

    def log_shares(self, model: Model, position: Floats, rows: Ints) -> Floats:
        """The log of each cell's share of the failures; NaN for a curve that falls."""
        levels = self._levels(model, position, rows)
        stride = 2 if self.exact else 1
        zero, end = levels[..., :1], levels[..., -1:]
        start, stop = levels[..., 1:-2:stride], levels[..., 2:-1:stride]
        logs = np.maximum(log_gap(start, stop) - log_gap(zero, end), _LOG_FLOOR)
        falls = ((stop - start) / (end - zero) < -1e-6).any(axis=-1)
        logs[falls] = np.nan
        return logs

    def _least_squares(
        self, model: Model, position: Floats, rows: Ints
    ) -> tuple[Floats, Floats, np.ndarray]:
        levels = self._levels(model, position, rows)
        used = (self.edges[1:] <= self.ends[rows, None])[:, None]
        seen = np.cumsum(self.counts[rows], axis=1)[:, None] * used
        curve = shares(levels[..., :1], levels[..., 2:-1], levels[..., :1], levels[..., -1:]) * used
        found = (seen * curve).sum(axis=-1) / (curve**2).sum(axis=-1)
        squares = ((seen - found[..., None] * curve) ** 2).sum(axis=-1)
        return found, squares, used.sum(axis=-1)


def of_cuts(data: FailureData, clock: Clock, method: Method, cuts: Ints) -> Objective:
    """One problem for the counts up to each period in `cuts`."""
    edges = clock(data.edges[: cuts.max() + 1])
    counts = data.period_counts[: cuts.max()] * (np.arange(cuts.max()) < cuts[:, None])
    return Objective(method, edges, counts.astype(float), edges[cuts], edges[cuts], zero=edges[0])


def of_data(data: FailureData, clock: Clock, method: Method) -> Objective:
    if data.times is None:
        return of_cuts(data, clock, method, np.array([data.periods]))
    if method == "mle":
        start, stop = instants(data.times, data.end)
        # A narrower window at time 0 would be rounding error, which a search would exploit.
        stop[data.times == 0] = data.end * INSTANT / 10
        edges = np.column_stack((start, stop)).ravel()
    else:
        edges = np.append(0.0, data.times)
    (zero,), end = clock(np.zeros(1)), clock(np.array([data.end]))
    return Objective(
        method, clock(edges), np.ones((1, data.total)), end, end, method == "mle", zero
    )


def finely_grouped(data: FailureData, cells: int = 200) -> FailureData:
    """Counts in cells so narrow that they say what the whole data does, at a bounded cost."""
    if data.times is None:
        return data if data.periods <= MOST_PERIODS else _merged(data, cells)
    marks = np.quantile(data.times, np.linspace(0, 1, cells)) * (1 + 1e-9)
    ends = np.union1d(marks[(marks > 0) & (marks < data.end)], data.ends)
    counts = np.diff(np.searchsorted(data.times, ends, side="right"), prepend=0)
    return FailureData.from_counts(counts, ends=ends, unit=data.unit)


def _merged(data: FailureData, cells: int) -> FailureData:
    """Cells are short where failures are dense, and at the start, where curves bend most."""
    busy = np.searchsorted(data.cumulative, np.linspace(0, data.total, cells // 3))
    steps = (spaced(1, data.periods, cells // 3) for spaced in (np.linspace, np.geomspace))
    last = np.union1d(busy, np.concatenate([*steps]).round().astype(int) - 1)
    counts = np.diff(data.cumulative[last], prepend=0)
    return FailureData.from_counts(counts, ends=data.ends[last], unit=data.unit)
