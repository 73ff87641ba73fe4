"""The registry. A model listed here appears on every page and in the tests over all models."""

from types import MappingProxyType

from srgm_core.data import FailureData
from srgm_core.models import classical, distributions, effort, fault_types, gaps, unbounded
from srgm_core.models.declaration import Model

MODELS = MappingProxyType(
    {
        model.id: model
        for model in (
            classical.GOEL_OKUMOTO,
            classical.DELAYED_S,
            classical.INFLECTION_S,
            unbounded.MUSA_OKUMOTO,
            unbounded.LOG_POWER,
            unbounded.DUANE,
            classical.PARETO,
            classical.HYPEREXPONENTIAL,
            classical.HYPERGEOMETRIC,
            distributions.GAMMA,
            distributions.WEIBULL,
            distributions.LOGNORMAL,
            distributions.LOGLOGISTIC,
            distributions.FRECHET,
            distributions.TRUNCATED_NORMAL,
            distributions.TRUNCATED_GUMBEL_MAX,
            distributions.TRUNCATED_GUMBEL_MIN,
            effort.EFFORT_CONSTANT_RATE,
            effort.EFFORT_LINEAR_RATE,
            effort.EFFORT_DECLINING_RATE,
            *fault_types.MODELS,
            *gaps.MODELS,
        )
    }
)


def lookup(model: str | Model) -> Model:
    if isinstance(model, Model):
        return model
    if model not in MODELS:
        raise ValueError(f"There is no model {model!r}. Choose from: {', '.join(MODELS)}.")
    return MODELS[model]


def lacking(model: Model, data: FailureData) -> str | None:
    """Say what `model` needs that this kind of data does not have, if anything."""
    if model.clock == "effort" and (data.effort is None or not data.effort.any()):
        return "It needs the test effort of each period."
    if model.clock == "period" and data.counts is None:
        return "It needs counts per period, not exact failure times."
    if model.clock == "failures" and data.times is None:
        return "It needs exact failure times, not counts per period."
    return None


def applicable(data: FailureData, slow: bool = False) -> list[Model]:
    return [m for m in MODELS.values() if not lacking(m, data) and (slow or not m.slow)]
