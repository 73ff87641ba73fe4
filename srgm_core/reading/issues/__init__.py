"""A tracker's export and its plan to data and notes."""

from srgm_core.reading.detection.exports import ExportPlan
from srgm_core.reading.result import Reading


def read(plan: ExportPlan) -> Reading:
    return plan.reading
