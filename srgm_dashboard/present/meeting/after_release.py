"""The bugs to expect after release, what that rests on, and what a slip would change."""

from srgm_core import Forecast
from srgm_core.data.units import SECONDS
from srgm_core.release import Assessment, Range
from srgm_core.release.criteria import RANGE_PROBS
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.open_bugs.sentences import planned_ahead
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, forecast_cache

PERIODS = 12
SLIPS = (2, 4, 8)
_NAMED_SLIP = 4


def lines(release: Release) -> list[str]:
    """Empty once it has shipped, and while there is too little data for a forecast."""
    assessment = forecast_cache.assessment(release)
    if release.shipped or not applies(assessment):
        return []
    later = rounding.with_range(_bugs(slipped(assessment, _NAMED_SLIP)))
    delay = formatting.periods(assessment.data, _NAMED_SLIP)
    slip = f"Shipping {delay} later would make that {later}."
    return [sentence(assessment), slip, basis(assessment)]


def applies(assessment: Assessment) -> bool:
    return assessment.caution in (None, "rising")


def sentence(assessment: Assessment) -> str:
    forecast = slipped(assessment)
    bugs, span = _bugs(forecast), rounding.span(assessment.data, PERIODS)
    noun = "bug" if bugs.middle == 1 else "bugs"
    line = (
        f"If we ship {_day(assessment, 0)}, expect about {rounding.count(bugs.middle)} {noun} in "
        f"the next {span} ({rounding.count_range(bugs)})"
    )
    if (serious := _serious(forecast)) is None or not bugs.middle:
        return f"{line}."
    how_many = rounding.count(serious.middle) if serious.middle else "probably none"
    return f"{line}, {how_many} of them serious."


def basis(assessment: Assessment) -> str:
    rests_on = slipped(assessment).after_release_basis
    if rests_on.releases:
        earlier = formatting.counted(rests_on.releases, "earlier release")
        return f"This rests on how bugs came after {earlier} of this product."
    if rests_on.public_tracker:
        return "This assumes that use is like testing, plus the usual rise around release day."
    return "This assumes that use is like testing."


def table(assessment: Assessment) -> Table:
    span = rounding.span(assessment.data, PERIODS)
    rows = []
    for slip in (0, *SLIPS):
        forecast = slipped(assessment, slip)
        day = formatting.sentence(_day(assessment, slip))
        row = [f"{day}, {formatting.periods(assessment.data, slip)} later" if slip else day]
        row += [rounding.with_range(each) for each in (_bugs(forecast), _serious(forecast)) if each]
        rows.append(row)
    headings = ["If we ship", f"Bugs in the {span} after (90% range)", "Serious ones"]
    return Table(headings[: len(rows[0])], rows)


def _time(assessment: Assessment, slip: int) -> float:
    data = assessment.data
    return (planned_ahead(assessment) or data.end) + slip * data.period_length


def _day(assessment: Assessment, slip: int) -> str:
    data, time = assessment.data, _time(assessment, slip)
    if time <= data.end:
        return "now"
    is_day = data.start_date or SECONDS.get(data.unit) == SECONDS["day"]
    return f"{'on' if is_day else 'in'} {rounding.when(data, time)}"


def slipped(assessment: Assessment, slip: int = 0) -> Forecast:
    """The forecast for shipping `slip` periods after the planned day, or after today."""
    return assessment.forecast.shipping_at(assessment.data.origin + _time(assessment, slip))


def _bugs(forecast: Forecast) -> Range:
    return Range(*forecast.after_release(PERIODS, RANGE_PROBS))


def _serious(forecast: Forecast) -> Range | None:
    found = forecast.serious_after_release(PERIODS, RANGE_PROBS)
    return None if found is None else Range(*found)
