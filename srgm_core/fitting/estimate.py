"""Fit a model to the data, or to the data as it stood at each of several periods."""

from collections.abc import Sequence
from dataclasses import replace
from math import nan

import numpy as np

from srgm_core import models
from srgm_core.data import FailureData
from srgm_core.data.units import time_ratio
from srgm_core.fitting import lining_up, objectives, obstacles, single
from srgm_core.fitting.clocks import clock_for
from srgm_core.fitting.curve import Clock, Curve
from srgm_core.fitting.gap_curve import GapObjective, gaps_of
from srgm_core.fitting.objectives import Method
from srgm_core.fitting.result import Fit
from srgm_core.fitting.search import AS_GOOD, Batch, failed, parameters
from srgm_core.models.declaration import Model

__all__ = ["AS_GOOD", "carry_over", "fit", "fit_first_failures", "fit_history"]

MOST_TIMES_IN_A_BATCH = 300


def fit(
    data: FailureData,
    model: str | Model,
    method: Method = "mle",
    *,
    effort_curve: str = "observed",
    prior: FailureData | None = None,
    size_ratio: float = 1.0,
) -> Fit:
    """Fit by maximum likelihood (`mle`) or by least squares on the cumulative counts (`lse`).

    With `prior`, the previous release gives the shape and only the size is estimated (Xie's
    method). `size_ratio`, this release's code size over that one's, slows detection in proportion.
    Where a range starts late, the two releases are lined up by their `origin`s.
    """
    if prior is not None:
        previous = fit(prior, model, method, effort_curve=effort_curve)
        return carry_over(data, previous, size_ratio, effort_curve=effort_curve)
    model = models.lookup(model)
    quick = model.clock == "time" and single.suits(data, model, method)
    if quick and not obstacles.to_shape(data, model, np.asarray, method):
        return _fit_counts(data, model, np.asarray)
    return fit_history(data, model, method, [data.periods], effort_curve=effort_curve)[0]


def fit_history(
    data: FailureData,
    model: str | Model,
    method: Method,
    periods: Sequence[int],
    *,
    effort_curve: str = "observed",
) -> list[Fit]:
    """The fit at the end of each of `periods`, in one batch. Effort is taken as known ahead."""
    model = models.lookup(model)
    if method not in ("mle", "lse"):
        raise ValueError(f"There is no method {method!r}. Choose 'mle' or 'lse'.")
    cuts = {period: data.up_to(period) for period in periods}
    if lack := models.lacking(model, data):
        fits = {period: failed(cut, model, method, lack) for period, cut in cuts.items()}
    else:
        fits = _fit_cuts(data, cuts, model, method, clock_for(model, data, effort_curve))
    if model.clock == "effort":
        return [replace(fits[period], effort_curve=effort_curve) for period in periods]
    return [fits[period] for period in periods]


def fit_first_failures(data: FailureData, model: str | Model, known: Sequence[int]) -> list[Fit]:
    """The likelihood fit at the moment of each of the `known`-th exact failure times."""
    assert data.times is not None
    model = models.lookup(model)
    cuts = {k: FailureData.from_times(data.times[:k], unit=data.unit) for k in known}
    if model.clock != "time" or model.slow or max(known, default=0) > MOST_TIMES_IN_A_BATCH:
        return [fit(cuts[k], model) for k in known]
    fits = _hopeless(cuts, model, "mle", np.asarray)
    if usable := [k for k in cuts if k not in fits]:
        whole = objectives.of_data(cuts[max(usable)], np.asarray, "mle")
        counts = whole.counts * (np.arange(max(usable)) < np.array(usable)[:, None])
        ends = np.array([cuts[k].end for k in usable])
        objective = replace(whole, counts=counts, ends=ends, spans=ends)
        batch = Batch([cuts[k] for k in usable], np.asarray, objective)
        fits.update(zip(usable, batch.fits(model), strict=True))
    return [fits[k] for k in known]


def carry_over(
    data: FailureData,
    previous: Fit,
    size_ratio: float = 1.0,
    *,
    effort_curve: str = "observed",
    start: float | None = None,
) -> Fit:
    """Keep the previous release's shape, and fit only the size to `data`.

    `start` is how long this test had run at the data's time 0; by default the origins tell. The
    mean and the total count from that time 0, and the parameters from the start of the test.
    """
    model, method = previous.model, previous.method
    if not (np.isfinite(size_ratio) and size_ratio > 0):
        raise ValueError(f"The size ratio must be above zero, not {size_ratio}.")
    if model.clock == "failures":
        message = "Its rate follows this release's own failures, so it cannot borrow a curve."
        return failed(data, model, method, f"{message} Choose another model.")
    if start is None:
        start, previous_start = lining_up.late_starts(data, previous.data)
        previous = _since_its_start(previous, previous_start)
    if previous.curve is None or previous.searched is None:
        message = f"The previous release cannot be fitted. {previous.message}"
        return failed(data, model, method, message)
    if lack := models.lacking(model, data):
        return failed(data, model, method, lack)
    clock = lining_up.started_before(clock_for(model, data, effort_curve), data, start)
    if obstacle := obstacles.to_size(data, clock, method):
        return failed(data, model, method, obstacle)
    stretch = size_ratio
    if model.clock != "effort":
        stretch *= time_ratio(previous.data.unit, data.unit)
    if model.clock == "period":
        stretch *= previous.data.period_length / data.period_length
    span = previous.curve.span * stretch
    objective = replace(objectives.of_data(data, clock, method), spans=np.array([span]))

    def resized(shape: Curve) -> Curve:
        (found,) = objective.found(shape.model, shape.position[None])
        return Curve(shape.model, clock, span, shape.position, data.end, found)

    curve, searched = resized(previous.curve), resized(previous.searched)
    if not np.isfinite(curve.mean(data.end)):
        message = "The previous release's curve expects no failure in these periods."
        return failed(data, model, method, message)
    params = parameters(model, curve)
    if curve.model is model:
        params |= {name: nan for name, value in previous.params.items() if np.isnan(value)}
    message = previous.message and f"Previous release: {previous.message}"
    return Fit(
        data,
        model,
        method,
        previous.status,
        params,
        message,
        curve,
        searched,
        previous,
        effort_curve,
    )


def _since_its_start(previous: Fit, start: float) -> Fit:
    """The fit again, to a curve that began `start` before the data did."""
    if start <= 0 or not previous.curve or isinstance(previous.curve.clock, lining_up.LateClock):
        return previous
    data, last = previous.data, previous.data.periods
    clock = lining_up.started_before(previous.curve.clock, data, start)
    return _fit_cuts(data, {last: data}, previous.model, previous.method, clock)[last]


def _fit_cuts(
    data: FailureData, cuts: dict[int, FailureData], model: Model, method: Method, clock: Clock
) -> dict[int, Fit]:
    fits = _hopeless(cuts, model, method, clock)
    usable = [period for period in cuts if period not in fits]
    long = max(usable, default=0) > objectives.MOST_PERIODS
    if single.suits(data, model, method) and (len(usable) == 1 or long):
        for period in usable:
            fits[period] = _fit_counts(cuts[period], model, clock)
    elif data.times is not None or (long and method == "mle"):
        for period in usable:
            fits[period] = _fit_in_two_stages(cuts[period], model, method, clock)
    elif usable:
        # In a batch each cut costs as much as the longest, which a slow model cannot afford.
        for together in [[period] for period in usable] if model.slow else [usable]:
            objective = objectives.of_cuts(data, clock, method, np.array(together))
            batch = Batch([cuts[period] for period in together], clock, objective)
            fits.update(zip(together, batch.fits(model), strict=True))
    return fits


def _fit_counts(data: FailureData, model: Model, clock: Clock) -> Fit:
    edges = clock(data.edges)
    counts = single.Counts(edges, data.period_counts)
    if model.clock == "time" and edges[0] == 0 and (plain := counts.plain_optimum(model)):
        position, params = plain
        curve = Curve(model, clock, data.end, position, data.end, np.array(counts.total))
        return Fit(data, model, "mle", "converged", params, "", curve, curve)
    objective = objectives.of_data(data, clock, "mle")
    return Batch([data], clock, objective, counts=counts).fits(model)[0]


def _fit_in_two_stages(data: FailureData, model: Model, method: Method, clock: Clock) -> Fit:
    if model.clock == "failures":
        return Batch([data], clock, GapObjective(gaps_of(data)[None])).fits(model)[0]
    fine = objectives.of_data(objectives.finely_grouped(data), clock, method)
    return Batch([data], clock, objectives.of_data(data, clock, method), fine).fits(model)[0]


def _hopeless(
    cuts: dict[int, FailureData], model: Model, method: Method, clock: Clock
) -> dict[int, Fit]:
    return {
        key: failed(cut, model, method, obstacle)
        for key, cut in cuts.items()
        if (obstacle := obstacles.to_shape(cut, model, clock, method))
    }
