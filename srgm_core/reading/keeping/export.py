"""What is saved of a tracker's export."""

from srgm_core.reading.detection.exports import ExportPlan


def essentials(plan: ExportPlan) -> bytes:
    return plan.reading.essentials
