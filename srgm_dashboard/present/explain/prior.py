"""What the previous release says about this one (Xie, Hong and Wohlin)."""

from dataclasses import replace

from srgm_core import FailureData, Fit
from srgm_core.comparison.ranking import CLOSE
from srgm_core.comparison.remaining import found_after
from srgm_core.intervals import IntervalMethod
from srgm_core.studies import prior, settling
from srgm_core.studies.prior import Hindsight
from srgm_core.studies.settling import Settling
from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain import fit as about_fit
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, Settings, fit_cache
from srgm_dashboard.release.prior_cache import ALONE, WITH, Comparison, test

FORMULA = r"m(t) = a\,F(t), \qquad \hat a = \frac{N(t)}{F_{\text{previous}}(t)}"
METHOD = (
    "A young release has too little data to show its own curve. If it is tested as the last one "
    "was, the shape F carries over, and only the size a has to be estimated from the N failures "
    "so far. That works from the first week.",
    "The curve is one of those that fit the previous release about equally well: the one that "
    "fits both releases best. It lends a total only if that release levelled off, with at most an "
    "eighth of its failures in its last quarter and at most half as many again still to come.",
    "Xie's own interval takes the shape as known. By default ours also allows for the error in "
    "the previous release's shape, and for extra scatter.",
    "The assumption is tested by asking whether one shape for both releases fits nearly as well "
    "as one for each. Early on, this test can miss a real difference.",
    "With a size ratio, faults are found more slowly in proportion to the size of the code.",
)


def answer(release: Release, both: Comparison, with_prior: bool) -> str:
    fit, name, previous = both.carried, f"“{both.method.name}”", both.method.previous
    if fit.curve is None:
        return f"{name} gives no estimate for this release. {fit.message}"
    if not prior.levelled_off(previous):
        return (
            f"{name} never levelled off, so it cannot lend this release a total. The last quarter "
            f"of its test still brought {found_after(previous, 0.75):,} of its "
            f"{formatting.exact_failures(previous.total)}."
        )
    if not both.has_total:
        return (
            f"By the {fit.model.name} model, the end of {name} was not in sight, "
            "so it cannot lend this release a total."
        )
    left = about_fit.remaining(fit_cache.spread(fit, both.settings, "profile", with_prior))
    result = test(both)
    doubt = "Do not rely on the previous release here. " if result and result.contradicted else ""
    return (
        f"{doubt}If this release follows the curve of {name}, it has about "
        f"{_total(both, fit)} faults in all{remaining.only(release)}, and {left}."
    )


def beside(release: Release, both: Comparison) -> str:
    """The answer that the other pages give."""
    lead = "Releases often stray from the last one's curve. Without it: " if both.has_total else ""
    text = remaining.sentence(release)
    return lead + text[0].lower() + text[1:] if lead else text


def doubts(both: Comparison) -> list[str]:
    found, result = [], test(both)
    if result and result.contradicted and both.has_total:
        side = ("later", "hopeful") if result.slower else ("earlier", "gloomy")
        found.append(
            f"Failures come {side[0]} than that curve expects, by more than chance explains, "
            f"so this estimate is too {side[1]}."
        )
    rows = fit_cache.ranking(both.method.previous, both.settings).ranked
    if both.settings.model and any(r.fit is both.shape and r.difference > CLOSE for r in rows):
        found.append(
            f"The {both.shape.model.name} model fits the previous release clearly worse than "
            f"the {rows[0].fit.model.name} model. Choose the recommended one."
        )
    return found


def agreement(both: Comparison) -> str:
    """Whether one shape suits both releases. A contradiction is among the `doubts` too."""
    if (result := test(both)) is None:
        return "It is too early to test whether the two releases follow one curve."
    p_value = "under 0.001" if result.p_value < 0.001 else formatting.number(result.p_value, 2)
    if result.contradicted:
        return f"The two releases follow different curves (p-value {p_value}; 0.05 is the limit)."
    return (
        "So far the two releases' curves cannot be told apart, which does not show that they "
        f"are the same (p-value {p_value}; under 0.05 would tell them apart)."
    )


def previous_fit(both: Comparison) -> str:
    shape = both.shape
    text = f"“{both.method.name}” had {formatting.size(shape.data)}."
    if not both.has_total:
        return f"{text} Its curve does not show where it ends."
    left = formatting.failures(shape.remaining_faults)
    return f"{text} The {about_fit.name(shape)} model puts the faults left in it at {left}."


def unreliable(checks: list[Hindsight]) -> bool:
    return 3 * sum(not check.held for check in checks) >= len(checks) > 0


def record(data: FailureData, checks: list[Hindsight]) -> str:
    if not checks:
        return "This release is too young to try the method on its own past."
    under = sum(check.came > check.high for check in checks)
    missed = f" In {under}, more came than it allowed for." if under else ""
    noun = formatting.period_noun(data)
    return (
        f"Tried on this release's earlier {formatting.plural(noun)}, the method's range held what "
        f"then came in {sum(check.held for check in checks)} of {len(checks)} tries.{missed}"
    )


def record_table(both: Comparison, checks: list[Hindsight]) -> Table:
    rows = [
        [
            formatting.sentence(formatting.period_name(both.carried.data, check.period)),
            formatting.failures(check.expected),
            about_fit.count_range(check.low, check.high),
            f"{check.came:,}",
            "held" if check.held else "too hopeful" if check.came > check.high else "too gloomy",
        ]
        for check in checks
    ]
    level = f"{formatting.confidence(both.settings.level)} range"
    return Table(["Asked at", "Expected from then to today", level, "Came", "The range"], rows)


def gain(data: FailureData, both: dict[str, Settling]) -> str:
    helped, alone = (both[name].bounded_since for name in (WITH, ALONE))
    if helped is None:
        return "Even with the previous release, this model's range has no upper end yet."
    start = (
        "With the previous release, this model's range has had an upper "
        f"end since {formatting.period_name(data, helped)}"
    )
    if alone is None:
        return f"{start}; this release alone still sets none."
    return f"{start}; with this release alone, since {formatting.period_name(data, alone)}."


def table(both: Comparison) -> Table:
    settings, carried = both.settings, both.carried
    textbook = replace(settings, overdispersion=False)
    rows = [
        [f"{WITH}, allowing for the error in its curve", *_cells(both, carried, settings, True)],
        [f"{WITH}, its curve taken as known", *_cells(both, carried, settings, False)],
        ["The same by Xie's textbook formula", *_cells(both, carried, textbook, False, "wald")],
        [ALONE, *_cells(both, both.own, settings, False)],
    ]
    level = f"{formatting.confidence(settings.level)} range"
    return Table([f"By the {carried.model.name} model", "Faults in all", level, "Remaining"], rows)


def _total(both: Comparison, fit: Fit) -> str:
    return remaining.in_all(both.earlier + fit.total_faults)


def _cells(
    both: Comparison,
    fit: Fit,
    settings: Settings,
    with_prior: bool,
    method: IntervalMethod = "profile",
) -> list[str]:
    if fit.curve is None:
        return [formatting.UNKNOWN] * 3
    spread = fit_cache.spread(fit, settings, method, with_prior)
    low, high = (both.earlier + end for end in spread.interval(settling.followed_quantity(fit)))
    return [_total(both, fit), formatting.between(low, high), about_fit.remaining_range(spread)]
