"""An earlier release cut down to the severities and components that this one counts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srgm_core.data import FailureData
from srgm_core.data.arrays import frozen
from srgm_core.data.severities import NO_SEVERITY, spelling
from srgm_core.data.units import time_ratio
from srgm_core.reading import ReadOptions


class Filtered(NamedTuple):
    data: FailureData
    applied: tuple[str, ...] = ()
    """Of "severities" and "components", the filters that it went through."""
    lacking: tuple[str, ...] = ()
    """The filters that it has nothing to match with."""


def lined_up(earlier: FailureData, own: FailureData, options: ReadOptions | None) -> FailureData:
    """`earlier`, filtered like this release, and numbered from the same start as `own`."""
    data = filtered(earlier, options).data
    origin = own.origin * time_ratio(own.unit, data.unit)
    return data if data.origin == origin else replace(data, origin=origin)


def filtered(earlier: FailureData, options: ReadOptions | None) -> Filtered:
    """`options` are those with which this release was read."""
    if options is None:
        return Filtered(earlier)
    severities = tuple(name or NO_SEVERITY for name in options.severities or ())
    # In a table of counts, choosing some of the columns is the severity filter.
    if not severities and _among(options.count_columns or (), list(earlier.severities)).any():
        severities = options.count_columns or ()
    return _filtered(earlier, severities, options.components or ())


@lru_cache(maxsize=32)
def _filtered(
    earlier: FailureData, severities: tuple[str, ...], components: tuple[str, ...]
) -> Filtered:
    data, applied = earlier, []
    if components and (narrower := _of_components(data, components)):
        data, applied = narrower, ["components"]
    if severities and _among(list(earlier.severities), severities).any():
        data, applied = _of_severities(data, severities), ["severities", *applied]
    asked = {"severities": severities, "components": components}
    lacking = [name for name, chosen in asked.items() if chosen and name not in applied]
    return Filtered(data, tuple(applied), tuple(lacking))


def _of_severities(data: FailureData, wanted: Sequence[str]) -> FailureData:
    kept = {name: row for name, row in data.severities.items() if _among([name], wanted).any()}
    counts = frozen(np.sum(list(kept.values()), axis=0))
    return replace(data, counts=counts, severities=kept, bugs=None, open_counts={})


def _of_components(data: FailureData, wanted: Sequence[str]) -> FailureData | None:
    bugs = data.bugs
    if bugs is None or data.start_date is None or data.dates is None:
        return None
    if not (kept := bugs.in_components(wanted)).any():
        return None
    kept[list(bugs.carried)] = False
    kept &= bugs.found >= data.start_date.toordinal()
    periods = np.searchsorted([day.toordinal() for day in data.dates], bugs.found)

    def tally(chosen: NDArray[np.bool_]) -> NDArray[np.int64]:
        return frozen(np.bincount(periods[chosen], minlength=data.periods)[: data.periods])

    levels = {name: tally(kept & _among(bugs.severities, [name])) for name in data.severities}
    return replace(data, counts=tally(kept), severities=levels, bugs=None, open_counts={})


def _among(names: Sequence[str], wanted: Sequence[str]) -> NDArray[np.bool_]:
    folded = set(map(spelling, wanted))
    return np.array([spelling(name) in folded for name in names], dtype=bool)
