"""A list of failure times and its plan to data and notes."""

from srgm_core.data import FailureData
from srgm_core.data.validation import DataError
from srgm_core.reading import assembly
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.detection.times.planning import TimesPlan
from srgm_core.reading.findings import NOTHING, Findings, in_use, noted
from srgm_core.reading.result import Reading

_ENDS_WITH_LAST = (
    "The test is taken to end with the last failure. If it went on, give the end of "
    "observation: time without a failure counts."
)


def read(plan: TimesPlan) -> Reading:
    end, found = _end(plan)
    data = FailureData.from_times(plan.times, end, unit=plan.unit)
    source, table = f"from {plan.source}", plan.table
    return assembly.reading(
        data, source, table, plan.options, plan.found + found, columns=table.names
    )


def _end(plan: TimesPlan) -> tuple[float | None, Findings]:
    """The user's end of observation, else the file's; None for the last failure."""
    last = plan.last_row
    if plan.options.observed_until is not None:
        return plan.options.observed_until, NOTHING
    if last is None:
        return None, noted("ends_with_last_failure", _ENDS_WITH_LAST)
    if last.time < plan.times[-1]:
        raise DataError(
            f"{last.place}: observation ends at {quoted(last.time)}, before the last failure at "
            f"{quoted(plan.times[-1])}. Give the time since the start of the test."
        )
    said = f"{last.place} is the end of observation ({last.time:g}), not a failure."
    found = noted("end_of_observation", said) + in_use(observed_until=float(last.time) or None)
    return last.time, found
