"""Why a model cannot be fitted to some data, as far as that is known before any search."""

import numpy as np

from srgm_core.data import FailureData
from srgm_core.fitting.curve import Clock
from srgm_core.fitting.objectives import Method
from srgm_core.models.declaration import Model

NO_MAXIMUM = (
    "The likelihood has no maximum: the closer the curve hugs failures that came at the same "
    "moment, or nearly, the higher it gets. Count the failures per period instead."
)


def to_size(data: FailureData, clock: Clock, method: Method, parameters: int = 1) -> str | None:
    """What keeps any curve with so many parameters from being fitted."""
    if not np.count_nonzero(data.period_counts):
        return "No failure has been seen, so there is no curve to fit."
    have, what = (data.periods, "periods") if data.times is None else (data.total, "failures")
    if have < parameters:
        return f"It needs at least {parameters} {what}, and the data has {have}."
    if data.effort is None:
        return None
    idle = np.diff(clock(data.edges)) <= 0
    if idle.all():
        return "No effort has been spent."
    if method == "mle" and len(lucky := np.flatnonzero(idle & (data.period_counts > 0))):
        return (
            f"Period {lucky[0] + 1} has failures but no effort, which this model cannot explain. "
            "Correct the effort, or fit by least squares."
        )
    return None


def to_shape(data: FailureData, model: Model, clock: Clock, method: Method) -> str | None:
    """What keeps this model's shape, as well as its size, from being fitted."""
    if model.clock == "failures" and method != "mle":
        return "It describes the gaps between failures, so only maximum likelihood can fit it."
    obstacle = to_size(data, clock, method, model.parameter_count)
    if obstacle or data.times is None or method != "mle":
        return obstacle
    if fails_at_zero(data, model, clock):
        return (
            "A failure at time 0 leaves this model's likelihood without a maximum. "
            "Count time from the start of the test, or leave that failure out."
        )
    return NO_MAXIMUM if _at_one_moment(data, model) else None


def has_likelihood(data: FailureData, model: Model, clock: Clock) -> bool:
    """Whether a curve's likelihood says how well it fits, and not just how sharp it is."""
    return not (fails_at_zero(data, model, clock) or _at_one_moment(data, model))


def fails_at_zero(data: FailureData, model: Model, clock: Clock) -> bool:
    return data.times is not None and not model.steady_start and not clock(data.times[:1]).all()


def _at_one_moment(data: FailureData, model: Model) -> bool:
    if data.times is None or data.times[0] < data.times[-1]:
        return False
    return len(model.axes) > 1 or data.times[0] in (0, data.end)
