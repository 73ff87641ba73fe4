"""Recognise a tracker's export, and plan its reading."""

from srgm_core.reading.detection.exports.planning import ExportPlan, plan
from srgm_core.reading.detection.exports.recognising import find

__all__ = ["ExportPlan", "find", "plan"]
