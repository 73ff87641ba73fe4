"""The papers' own questions, one module or folder for each."""

from srgm_core.studies.demonstration import Demonstration, Risks
from srgm_core.studies.effort import effort_study
from srgm_core.studies.exposure.ratio import Program
from srgm_core.studies.exposure.ratio import per_interval as exposure_ratio
from srgm_core.studies.fault_types.split import split_by_type
from srgm_core.studies.planning.density import Project
from srgm_core.studies.planning.density import estimate as estimate_defects
from srgm_core.studies.planning.growth import Goal
from srgm_core.studies.planning.plan import Plan
from srgm_core.studies.prior import prior_release
from srgm_core.studies.system import Module, ThreeVersions, concurrent, sequential

__all__ = [
    "Demonstration",
    "Goal",
    "Module",
    "Plan",
    "Program",
    "Project",
    "Risks",
    "ThreeVersions",
    "concurrent",
    "effort_study",
    "estimate_defects",
    "exposure_ratio",
    "prior_release",
    "sequential",
    "split_by_type",
]
