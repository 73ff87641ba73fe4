"""Counts in periods that are given by their lengths, as other reliability tools write them."""

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.validation import DataError
from srgm_core.reading import assembly, limits
from srgm_core.reading.detection.other_tools import LengthsPlan
from srgm_core.reading.result import Reading


def read(plan: LengthsPlan) -> Reading:
    """A period of no length joins the one before it."""
    limits.check_periods(len(plan.counts))
    if not plan.lengths.any():
        raise DataError("Every period has the length 0. Give the length of each.")
    slots = np.maximum(np.cumsum(plan.lengths > 0) - 1, 0)
    severities = {name: np.bincount(slots, own) for name, own in plan.severities.items()}
    data = FailureData.from_counts(
        np.bincount(slots, plan.counts),
        ends=np.cumsum(plan.lengths[plan.lengths > 0]),
        unit=plan.unit,
        severities=severities if len(severities) > 1 else None,
    )
    source, table = f"from {plan.source}", plan.table
    return assembly.reading(data, source, table, plan.options, plan.found, columns=table.names)
