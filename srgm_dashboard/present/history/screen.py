"""The meeting's screen as words and figures: what a decision keeps, and is compared with."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import date

from srgm_core.release import Assessment, Criterion
from srgm_dashboard import __version__
from srgm_dashboard.present import difference, formatting, rounding
from srgm_dashboard.present.meeting import cautions, figures, terms, verdict
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.release import Release, decision, forecast_cache
from srgm_dashboard.release.decision import PLANNED, TODAY, Screen
from srgm_dashboard.release.value import without_titles

_FORECAST_KINDS = ("rate", "ceiling")


def of(release: Release, sketch: Sequence[str] = ()) -> Screen:
    """From the data without titles and owners, so that none of them can get into a record."""
    if (bare := without_titles(release.full)) is not release.full:
        release = replace(release, full=bare)
    data, assessment = release.so_far, forecast_cache.assessment(release)
    headline, table = verdict.of(release), figures.criteria(release)
    chance = assessment.quoted_chance
    shipped = ", ".join(each.name for each in release.predecessors)
    return Screen(
        product_version=__version__,
        period=formatting.period_name(data, data.periods),
        scope=cautions.scope(release),
        verdict=assessment.verdict,
        label=headline.label,
        sentence=headline.sentence,
        chance=chance,
        chance_shown="" if chance is None else rounding.percent(chance, release.target),
        figures=_figures(release, assessment),
        criteria_table=[list(table.headings), *map(list, table.rows)] if table.rows else [],
        warnings=cautions.all_of(release, date.today()),
        terms=terms.described(release) | {"shipped releases": shipped},
        target=asdict(release.target),
        data=release.full.up_to(release.last_period).with_notes(()).fingerprint,
        data_start=f"{data.start_date or ''} {data.unit}",
        data_end=decision.end_of(data),
        reading=release.source.options.to_json() if release.source else {},
        chances=chances(assessment),
        look_back=release.looks_back,
        blocking=[bug.key for bug in assessment.blocking] if has_blocking(release) else None,
        waived=sorted(release.data.bugs.waived) if release.data.bugs else [],
        tests=difference.tests(release.data),
        sign_offs=_sign_offs(release),
        sketch=list(sketch),
    )


def has_blocking(release: Release) -> bool:
    return bool(release.target.open_limits) and release.full.bugs is not None


def chances(assessment: Assessment) -> dict[str, float]:
    """Today's is left out where it is a count rather than a chance."""
    if assessment.quoted_chance is None:
        return {}
    kinds = {each.kind for each in assessment.criteria}
    judged_today = assessment.judged_at is None and not assessment.is_counted
    today = assessment.chance_now if judged_today or kinds <= set(_FORECAST_KINDS) else None
    found = {PLANNED: assessment.chance_planned, TODAY: today}
    return {time: chance for time, chance in found.items() if chance is not None}


def _figures(release: Release, assessment: Assessment) -> dict[str, str]:
    rows = {
        names.title(assessment, each): _against_limit(each)
        for each in assessment.criteria
        if each.kind not in (*_FORECAST_KINDS, "sign_offs") and each.today is not None
    }
    (name, total, _), *shown = figures.shown(release)
    return rows | {name: total} | {name: f"{value} ({more})" for name, value, more in shown}


def _against_limit(criterion: Criterion) -> str:
    if criterion.kind in rounding.SHARES:
        today = rounding.share(criterion.today or 0, criterion.limit)
        return f"{today} (at least {rounding.share_asked(criterion.limit)})"
    return f"{criterion.today:,.0f} (limit {criterion.limit:,.0f})"


def _sign_offs(release: Release) -> dict[str, str]:
    return {
        item: ", ".join(filter(None, [tick.by, formatting.time_of_day(tick.at), tick.note]))
        if tick
        else ""
        for item, tick in release.ticks.items()
    }
