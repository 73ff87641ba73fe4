"""What a fitted curve says about the software today."""

import math
from dataclasses import dataclass

from srgm_core.fitting.fitted import Fitted


@dataclass(frozen=True)
class Measures:
    remaining_faults: float
    intensity: float
    mtbf: float
    """Instantaneous: the mean time between failures at today's intensity."""
    cumulative_mtbf: float
    """Over the whole test so far."""


def measures(fit: Fitted) -> Measures:
    now = fit.data.end
    intensity = max(float(fit.intensity(now)), 0.0)
    return Measures(fit.remaining_faults, intensity, mtbf(intensity), now / float(fit.mean(now)))


def mtbf(intensity: float) -> float:
    return 1 / intensity if intensity else math.inf
