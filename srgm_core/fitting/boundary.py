"""Telling a true optimum from a search that ran towards a limit, and saying which limit."""

from dataclasses import replace
from math import inf, isinf, nan

import numpy as np

from srgm_core.data.arrays import Floats
from srgm_core.fitting.curve import Curve
from srgm_core.models.declaration import AT_EDGE, Model

FLAT = 1e-3
FAR_OFF = 20
"""A total of so many times the failures found may be a search that stalled short of a limit."""
_NUDGE = 0.05


def at_edge(model: Model, position: Floats) -> np.ndarray:
    low, high = model.box
    return (position - low < AT_EDGE) | (high - position < AT_EDGE)


def at_open_edge(model: Model, position: Floats) -> np.ndarray:
    """Mark the axes that are at an end where the search gives up, and not an ordinary value."""
    (low, high), (inner_low, inner_high) = model.box, model.inner_box
    at_low, at_high = position - low < AT_EDGE, high - position < AT_EDGE
    return (at_low & (inner_low > low)) | (at_high & (inner_high < high))


def flat_axes(curvature: Floats) -> np.ndarray:
    """The axes that take part in a direction along which the fit hardly changes."""
    bends, directions = np.linalg.eigh(curvature)
    return (np.abs(directions[:, np.abs(bends) < FLAT]) > 0.05).any(axis=1)


def is_interior(curve: Curve, curvature: Floats) -> bool:
    if at_edge(curve.model, curve.position).any() or (np.linalg.eigvalsh(curvature) < FLAT).any():
        return False
    return not (curve.model.bounded and np.isinf(curve.total))


def settled_parameters(curve: Curve, curvature: Floats) -> dict[str, float]:
    """Keep the parameters that do not depend on where the search happened to stop."""
    model = curve.model
    pinned, loose = at_edge(model, curve.position), at_open_edge(model, curve.position)
    loose[~pinned] = flat_axes(curvature[np.ix_(~pinned, ~pinned)])
    inwards = np.where(curve.position > np.mean(model.box, axis=0), -_NUDGE, _NUDGE)
    nudged = curve.position + np.diag(inwards)[loose]
    others = replace(curve, position=nudged, found=np.full(len(nudged), curve.found)).parameters()
    return {
        name: float(value)
        if isinf(value) or np.allclose(others[name], value, rtol=1e-3, atol=0)
        else nan
        for name, value in curve.parameters().items()
    }


def total_alone(model: Model, curve: Curve) -> dict[str, float]:
    return {"a": float(curve.total)} if model.bounded and "a" in model.meanings else {}


def explain(model: Model, curve: Curve) -> str:
    """Say in words why there is no finite optimum, given the limiting curve."""
    unbounded = model.bounded and float(curve.total) == inf
    if curve.model is not model and unbounded:
        follows = curve.model.name if curve.model.name.islower() else f"a {curve.model.name} curve"
        return (
            "No finite estimate: the data sets no upper bound on the total yet. "
            f"The best this model can do is {follows}."
        )
    if curve.model is not model:
        return f"On this data the model reduces to {curve.model.name}."
    if unbounded:
        return "No finite estimate: the data sets no upper bound on the total yet."
    return "The best fit lies at a limit of this model, so not every parameter has an estimate."
