"""Several kinds of test activity at once: which of them find failures, and where to spend next."""

from srgm_core.covariates.allocation import Allocation, allocate, least_budget
from srgm_core.covariates.hazards import HAZARDS
from srgm_core.covariates.model import CovariateFit, fit
from srgm_core.covariates.selection import Selection, select

__all__ = [
    "HAZARDS",
    "Allocation",
    "CovariateFit",
    "Selection",
    "allocate",
    "fit",
    "least_budget",
    "select",
]
