"""What the previous release says about this one (Xie, Hong and Wohlin)."""

import math

from srgm_core import FailureData, Fit, intervals
from srgm_core.comparison.ranking import CLOSE
from srgm_core.comparison.remaining import found_after
from srgm_core.intervals import quantities
from srgm_core.studies import prior
from srgm_core.studies.prior import Hindsight, PriorRelease
from srgm_core.studies.settling import Settling
from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain import fit as about_fit
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.explain.remaining import Faults
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, fit_cache, forecast_cache, prior_cache
from srgm_dashboard.release.prior_cache import ALONE, WITH

FORMULA = r"m(t) = a\,F(t), \qquad \hat a = \frac{N(t)}{F_{\text{previous}}(t)}"
_METHOD = (
    "A young release has too little data to show its own curve. If it is tested as the last one "
    "was, the shape F carries over, and only the size a has to be estimated from the N failures "
    "so far. That works from the first week.",
    "Of the curves that fit the previous release about equally well, we take the one that suits "
    "both releases best. It lends a total only if the previous release levelled off.",
    "If this release has more code, its faults are found more slowly in proportion.",
)


def answer(release: Release, study: PriorRelease, with_prior: bool) -> str:
    fit, name, previous = study.fit, _name(release), study.shape.data
    if fit.curve is None:
        return f"{name} gives no estimate for this release. {fit.message}"
    if not prior.levelled_off(previous):
        return (
            f"{name} never levelled off, so it cannot predict a total for this release. Its last "
            f"quarter still brought {found_after(previous, 0.75):,} of its "
            f"{formatting.exact_failures(previous.total)}."
        )
    if not study.has_total:
        return f"The end of {name} was not in sight, so it cannot predict a total for this release."
    faults = Faults(release.so_far.total, fit.remaining_faults)
    return (
        f"If this release goes like {name}, it has {faults.in_all} faults in all"
        f"{remaining.filter_note(release)}, with {faults.left} left "
        f"({_range_left(release, fit, with_prior)})."
    )


def without(release: Release) -> str:
    """By this release's own data alone, allowing for the choice of model."""
    alone = prior_cache.alone(release)
    low, high = remaining.bounds(alone)
    if math.isinf(high):
        return f"Without it there is no upper limit yet: expect {remaining.coming(alone)}."
    sure = formatting.confidence(release.settings.level)
    left = remaining.amount(low, high)
    return f"Without it, {left} are left ({sure} sure, allowing for other models)."


def agreement(release: Release, study: PriorRelease) -> str:
    """Whether one shape suits both releases, and what to plan on all the same."""
    likeness = "So far this release looks like the last, but it may not stay so."
    if study.test is None:
        likeness = "It is too early to tell whether this release is like the last."
    elif study.test.contradicted:
        likeness = "This release is not going like the last."
    low, high = remaining.bounds(release)
    if math.isinf(high):
        return f"{likeness} Going by both, expect {remaining.coming(release)}."
    return f"{likeness} Going by both, plan on {remaining.amount(low, high)} left."


def doubts(release: Release, study: PriorRelease, checks: list[Hindsight]) -> list[str]:
    """The weightiest first."""
    found, shape, settings = [], study.shape, release.settings
    if study.test and study.test.contradicted and study.has_total:
        when, side = ("later", "low") if study.test.slower else ("earlier", "high")
        found.append(
            f"Failures are coming clearly {when} than last time, so this total is too {side}."
        )
    if study.has_total and forecast_cache.trend(release).rising_since is not None:
        found.append("Failures are rising, so do not rely on this total.")
    rows = fit_cache.ranking(shape.data, settings).ranked
    if settings.model and any(r.fit.model is shape.model and r.difference > CLOSE for r in rows):
        found.append(
            f"{about_fit.name(shape)} fits the previous release clearly worse than "
            f"{about_fit.name(rows[0].fit)} does."
        )
    if 3 * sum(not check.held for check in checks) >= len(checks) > 0:
        found.append(record(study.data, checks))
    return found


def previous_fit(release: Release, study: PriorRelease) -> str:
    shape = study.shape
    text = f"{_name(release)} had {formatting.size(shape.data)}{remaining.filter_note(release)}."
    if not study.has_total:
        return f"{text} Its curve does not show where it ends."
    left = remaining.left(shape.remaining_faults)
    return f"{text} {about_fit.name(shape)} puts the faults left in it at {left}."


def record(data: FailureData, checks: list[Hindsight]) -> str:
    if not checks:
        return "This release is too young to try the method on its own past."
    under = sum(check.came > check.high for check in checks)
    missed = f" In {under} it was too hopeful." if under else ""
    noun = formatting.plural(formatting.period_noun(data))
    return (
        f"Tried on this release's earlier {noun}, the method's range held in "
        f"{sum(check.held for check in checks)} of {len(checks)} tries.{missed}"
    )


def record_table(release: Release, checks: list[Hindsight]) -> Table:
    rows = [
        [
            formatting.sentence(formatting.period_name(release.data, check.period)),
            formatting.failures(check.expected),
            about_fit.count_range(check.low, check.high),
            f"{check.came:,}",
            "held" if check.held else "too hopeful" if check.came > check.high else "too gloomy",
        ]
        for check in checks
    ]
    level = f"{formatting.confidence(release.settings.level)} range"
    return Table(["Asked at", "Expected from then to today", level, "Came", "The range"], rows)


def gain(data: FailureData, both: dict[str, Settling]) -> str:
    helped, alone = (both[name].bounded_since for name in (WITH, ALONE))
    if helped is None:
        return "Even with the previous release, the total has no upper limit yet."
    start = (
        "With the previous release, the total has had an upper limit since "
        f"{formatting.period_name(data, helped)}."
    )
    if alone is None:
        return f"{start} Without it, there is still none."
    return f"{start} Without it, since {formatting.period_name(data, alone)}."


def table(release: Release, study: PriorRelease) -> Table:
    def cells(fit: Fit, with_prior: bool = False) -> list[str]:
        if fit.curve is None:
            return [formatting.UNKNOWN] * 3
        faults = Faults(release.so_far.total, fit.remaining_faults)
        return [faults.in_all, faults.left, _range_left(release, fit, with_prior)]

    rows = [
        [f"{WITH}, allowing for the error in its curve", *cells(study.fit, True)],
        [f"{WITH}, taking its curve as exact", *cells(study.fit)],
        [ALONE, *cells(study.alone)],
    ]
    level = f"{formatting.confidence(release.settings.level)} range of those left"
    return Table([f"By {study.fit.model.name}", "Faults in all", "Faults left", level], rows)


def method(release: Release, study: PriorRelease) -> list[str]:
    texts = list(_METHOD)
    if study.has_total:
        xie = intervals.uncertainty(study.fit, release.settings.level, "wald", False)
        low, high = (release.found_before_start + end for end in xie.interval(quantities.TOTAL))
        texts.append(
            f"Xie's own interval for a is {formatting.between(low, high)}. It takes the shape as "
            "exact and the counts as even. It is for a typical release like this one, so it can "
            "start below the failures already found."
        )
    if test := study.test:
        p_value = "under 0.001" if test.p_value < 0.001 else formatting.number(test.p_value, 2)
        texts.append(
            "We test whether one shape for both releases fits nearly as well as one for each. The "
            f"p-value is {p_value}; under 0.05 they differ. Early on, this can miss a difference."
        )
    return texts


def _range_left(release: Release, fit: Fit, with_prior: bool) -> str:
    spread = fit_cache.spread(fit, release.settings, with_prior=with_prior)
    return about_fit.count_range(*spread.remaining)


def _name(release: Release) -> str:
    assert release.previous is not None
    return f"“{release.previous.name}”"
