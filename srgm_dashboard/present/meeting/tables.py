"""The meeting's tables, as headings and rows of plain text."""

import math

from srgm_core.release import Assessment, Range
from srgm_core.release.assessment import NEXT_PERIODS, RANGE_PROBS
from srgm_dashboard.present import rounding
from srgm_dashboard.present.tables import Table

_PERIODS_AHEAD = (1, NEXT_PERIODS, 8, 13, 26)


def outlook(assessment: Assessment) -> Table:
    """The forecast at a few times to come, among them the planned release."""
    data, target, forecast = assessment.data, assessment.target, assessment.forecast
    times = [data.end + ahead * data.period_length for ahead in _PERIODS_AHEAD]
    if (planned := assessment.planned) is not None:
        times = sorted([planned, *(time for time in times if not math.isclose(time, planned))])
    headings = ["By", "More failures (90% range)", f"{rounding.rate_title(data, target)} then"]
    if target.rate is not None:
        headings.append("Chance of the target rate")
    rows = []
    for time in times:
        ahead = round((time - data.end) / data.period_length, 9)
        more = Range(*forecast.quantiles(ahead, RANGE_PROBS))
        rates = Range(*forecast.rate_quantiles(RANGE_PROBS, time))
        row = [
            rounding.when(data, time) + (" (planned)" if time == planned else ""),
            rounding.with_range(more),
            rounding.with_rate_range(data, target, rates),
        ]
        if target.rate is not None:
            row.append(rounding.percent(forecast.chance_under(target.rate, time), target))
        rows.append(row)
    return Table(headings, rows)
