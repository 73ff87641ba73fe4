"""Read a table of counts per period, as its plan says."""

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.reading import assembly
from srgm_core.reading.counts import open_bugs, per_period, progress
from srgm_core.reading.detection.counts.plan import CountsPlan, Part, Series
from srgm_core.reading.findings import NOTHING, Findings, noted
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
    if series.effort and data.effort is not None:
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
        counts = [per_period.amounts(series, part) for part in series.counts]
    except per_period.FallingTotalError as error:
        answers = (("counts", "Failures in each period"),)
        raise AmbiguityError(Question(str(error), "layout", answers)) from None
    total = np.sum(counts, axis=0)
    names = [part.name for part in series.counts] if series.by_severity else []
    severities = dict(zip(names, counts, strict=False))
    spent, found = _spent(series)
    still_open, of_open = open_bugs.counts(series, total, severities, plan.options)
    activities = {
        part.name: spent[part.column] for part in series.activities if part.column in spent
    }
    timeline = series.periods
    data = FailureData.from_counts(
        total,
        spent.get(series.effort.column) if series.effort else None,
        ends=timeline.ends,
        unit=series.unit,
        origin=timeline.origin,
        start_date=timeline.start_date,
        dates=timeline.dates,
        effort_unit=series.effort_unit,
        coverage=per_period.levels(series, series.coverage) if series.coverage else None,
        severities=severities,
        open_counts=still_open,
        covariates=activities if len(activities) > 1 or plan.options.covariate_columns else {},
        tests=progress.of(series),
    )
    return data, found + of_open


def _spent(series: Series) -> tuple[dict[int, Floats], Findings]:
    """The effort and the activities, by their column."""
    spent, found = {}, NOTHING
    parts = {part.column: part for part in (series.effort, *series.activities) if part}
    for part in parts.values():
        try:
            spent[part.column] = per_period.amounts(series, part)
        except DataError as error:
            if part.required:
                raise
            kind, name = ("effort", "") if part is series.effort else ("activity", f" {part.name}")
            found += noted(f"{kind}_left_out", f"The {kind}{name} was left out. {error}")
    return spent, found
