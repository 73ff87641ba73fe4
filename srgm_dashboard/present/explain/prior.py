"""What the previous release says about this one (Xie, Hong and Wohlin)."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from srgm_core import FailureData, Fit, models, settling
from srgm_core.fitting.estimate import carry_over
from srgm_core.intervals import IntervalMethod
from srgm_core.prior import CarryOverTest, carry_over_test
from srgm_core.settling import Settling
from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain import fit as about_fit
from srgm_dashboard.present.explain import intervals
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Previous, Settings, fit_cache

WITH, ALONE = "With the previous release", "This release alone"
FORMULA = r"m(t) = a\,F(t), \qquad \hat a = \frac{N(t)}{F_{\text{previous}}(t)}"
METHOD = (
    "A young release has too little data to show its own curve. If it is tested as the last one "
    "was, the shape F carries over, and only the size a has to be estimated from the N failures "
    "so far. That works from the first week.",
    "Xie's own interval takes the shape as known. By default ours also allows for the error in "
    "the previous release's shape, and for extra scatter.",
    "The assumption is tested by asking whether one shape for both releases fits nearly as well "
    "as one for each. Early on, this test can miss a real difference.",
    "With a size ratio, faults are found more slowly in proportion to the size of the code.",
)


@dataclass(frozen=True, eq=False)
class Comparison:
    carried: Fit
    own: Fit
    previous: Previous
    settings: Settings


@lru_cache(maxsize=32)
def compare(data: FailureData, previous: Previous, settings: Settings) -> Comparison:
    """Without a chosen model, use the best one that gave the previous release a total."""
    model = settings.model
    if model is None:
        usable = {each.id for each in models.applicable(data)}
        ranked = (row.fit for row in fit_cache.ranking(previous.data, settings).ranked)
        ids = (fit.model.id for fit in ranked if math.isfinite(fit.total_faults))
        model = next((each for each in ids if each in usable), fit_cache.FALLBACK_MODEL)
    carried = _carry(data, fit_cache.fit(previous.data, model, settings), previous, settings)
    return Comparison(carried, fit_cache.fit(data, model, settings), previous, settings)


@lru_cache(maxsize=32)
def histories(both: Comparison, with_prior: bool) -> dict[str, Settling]:
    carried, settings = both.carried, both.settings
    assert carried.prior is not None
    cuts = map(carried.data.up_to, fit_cache.checkpoints(carried))
    fits = [_carry(cut, carried.prior, both.previous, settings) for cut in cuts]
    quantity = settling.followed_quantity(carried)
    return {
        WITH: fit_cache.follow(fits, quantity, settings, with_prior=with_prior),
        ALONE: fit_cache.history(both.own, settings),
    }


@lru_cache(maxsize=32)
def test(both: Comparison) -> CarryOverTest | None:
    return carry_over_test(both.carried, both.own, both.settings.overdispersion)


def answer(both: Comparison, with_prior: bool) -> str:
    text = _statement(both, with_prior)
    result = test(both)
    return (
        f"Do not rely on the previous release here. {text}"
        if result and result.contradicted
        else text
    )


def _statement(both: Comparison, with_prior: bool) -> str:
    fit, name = both.carried, both.previous.name
    if fit.curve is None:
        return f"{fit.model.name} gives no estimate from {name}. {fit.message}"
    if math.isinf(settling.followed_quantity(fit).estimate(fit)):
        return f"The curve of “{name}” never levelled off, so it sets no bound on this release."
    value, span, _ = _estimate(fit, both.settings, with_prior)
    start = f"If this release follows the curve of “{name}”"
    if fit.model.bounded:
        left = about_fit.remaining(fit_cache.spread(fit, both.settings, "profile", with_prior))
        return f"{start}, it has about {value} faults in all, and {left}."
    level = formatting.confidence(both.settings.level)
    return f"{start}, expect {value} {intervals.followed(fit).lower()} ({level} range: {span})."


def test_line(result: CarryOverTest | None) -> str:
    if result is None:
        return "It is too early to test whether the previous release's curve carried over."
    p_value = (
        "p under 0.001" if result.p_value < 0.001 else f"p = {formatting.number(result.p_value, 2)}"
    )
    if not result.contradicted:
        return f"The data does not contradict that the detection rate carried over ({p_value})."
    how = "later than that curve expects, so this estimate is too hopeful"
    if not result.slower:
        how = "earlier than that curve expects, so this estimate is too gloomy"
    return (
        "The data contradicts that the detection rate carried "
        f"over ({p_value}): failures come {how}."
    )


def gain(data: FailureData, both: dict[str, Settling]) -> str:
    helped, alone = (both[name].bounded_since for name in (WITH, ALONE))
    if helped is None:
        return "Even with the previous release, the range has no upper bound yet."
    start = (
        "With the previous release, the range has had an upper "
        f"bound since {formatting.period_name(data, helped)}"
    )
    if alone is None:
        return f"{start}; this release alone still sets none."
    return f"{start}; with this release alone, since {formatting.period_name(data, alone)}."


def table(both: Comparison) -> Table:
    settings = both.settings
    textbook = replace(settings, overdispersion=False)
    rows = [
        [f"{WITH}, allowing for the error in its curve", *_estimate(both.carried, settings, True)],
        [f"{WITH}, its curve taken as known", *_estimate(both.carried, settings, False)],
        ["The same by Xie's textbook formula", *_estimate(both.carried, textbook, False, "wald")],
        [ALONE, *_estimate(both.own, settings, False)],
    ]
    level = f"{formatting.confidence(settings.level)} range"
    return Table(["Estimated", intervals.followed(both.carried), level, "Remaining"], rows)


def _estimate(
    fit: Fit, settings: Settings, with_prior: bool, method: IntervalMethod = "profile"
) -> list[str]:
    if fit.curve is None:
        return [formatting.UNKNOWN] * 3
    quantity = settling.followed_quantity(fit)
    spread = fit_cache.spread(fit, settings, method, with_prior)
    value, span = formatting.rough(float(quantity.estimate(fit)), 3), spread.interval(quantity)
    return [value, formatting.between(*span), about_fit.remaining_range(spread)]


def _carry(data: FailureData, shape: Fit, previous: Previous, settings: Settings) -> Fit:
    curve = fit_cache.effort_curve(shape.model.id, settings)
    return carry_over(data, shape, previous.size_ratio, effort_curve=curve)
