"""Read a table of counts per period, as its plan says."""

from srgm_core.data import FailureData
from srgm_core.data.validation import DataError
from srgm_core.reading import assembly
from srgm_core.reading.counts import open_bugs, progress
from srgm_core.reading.detection.counts.plan import CountsPlan, Part, Series
from srgm_core.reading.findings import Findings, noted
from srgm_core.reading.result import AmbiguityError, Question, Reading
from srgm_core.reading.wording import some


def read(plan: CountsPlan) -> Reading:
    series, table = plan.series, plan.series.table
    data, found = _data(series, plan)
    previous = None
    try:
        previous = _data(plan.previous, plan)[0] if plan.previous else None
    except DataError as error:
        said = f"The previous release, {plan.found.used('previous_version')}, cannot be used."
        found += noted("previous_unusable", f"{said} {error}")
    source = f"from {plan.source}"
    if series.effort:
        source += f", with effort from the {table.column_noun} {series.effort.name}"
    if data.open_counts:
        states = series.backlog.open or series.backlog.closed
        source += f", with open bugs from {_columns(series, states)}"
    if data.tests:
        source += f", with test progress from {_columns(series, series.tests)}"
    return assembly.reading(
        data,
        source,
        plan.table,
        plan.options,
        plan.found + found,
        previous=previous,
        columns=table.names,
        versions=plan.versions,
    )


def _columns(series: Series, parts: tuple[Part, ...]) -> str:
    return some(series.table.names_of(dict.fromkeys(part.column for part in parts)), 5)


def _data(series: Series, plan: CountsPlan) -> tuple[FailureData, Findings]:
    try:
        for part in series.counts:
            part.check_total(series.table)
    except DataError as error:
        answers = (("counts", "Failures in each period"),)
        raise AmbiguityError(Question(str(error), "layout", answers)) from None
    severities = {part.name: series.amounts(part) for part in series.counts if series.by_severity}
    still_open, found = open_bugs.counts(series, severities, plan.options)
    data = FailureData.from_counts(
        series.failures,
        series.amounts(series.effort) if series.effort else None,
        ends=series.periods.ends,
        unit=series.unit,
        origin=series.periods.origin,
        start_date=series.periods.start_date,
        dates=series.periods.dates,
        effort_unit=series.effort_unit,
        coverage=series.levels(series.coverage) if series.coverage else None,
        severities=severities,
        open_counts=still_open,
        covariates={part.name: series.amounts(part) for part in series.activities},
        tests=progress.by_period(series),
    )
    return data, found
