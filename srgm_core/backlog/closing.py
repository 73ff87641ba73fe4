"""How fast this team closes bugs, by their age and severity."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from srgm_core.arrays import Floats
from srgm_core.backlog.lives import Lives
from srgm_core.backlog.tuning import AGE_BANDS, Tuning

_WEEKS_AGO = np.array([0, 1, 2, 3, 4, 6, 8, 11, 15, 20, 28, 40, 60, 100.0])


@dataclass(frozen=True, eq=False)
class Experience:
    """Tables run over stretches of the past, severities and bands of age."""

    closings: Floats
    exposure: Floats
    """Weeks that bugs spent open."""
    found: Floats

    def recent(self, table: Floats, half_life: float) -> Floats:
        ago = (_WEEKS_AGO[:-1] + _WEEKS_AGO[1:]) / 2
        return np.tensordot(0.5 ** (ago / half_life), table, 1)


@dataclass(frozen=True, eq=False)
class Closing:
    """A bug's hazard is that of its band of age times the speed of its severity."""

    hazards: Floats
    speeds: Floats
    pace_evidence: float
    """The closings that the overall pace rests on, with the prior's."""
    speed_evidence: Floats
    found: Floats
    """Recent bugs of each severity, with the prior's."""


def experience_of(lives: Lives, severities: int) -> Experience:
    bands = len(AGE_BANDS)
    starts, ends = np.array(AGE_BANDS), np.array([*AGE_BANDS[1:], np.inf])
    closings, exposure = np.zeros((2, len(_WEEKS_AGO) - 1, severities, bands))
    found = np.zeros((len(_WEEKS_AGO) - 1, severities))
    for ago, (late, early) in enumerate(zip(-_WEEKS_AGO[:-1], -_WEEKS_AGO[1:], strict=True)):
        live = (lives.found <= late) & (lives.closed > early)
        row, born, closed, weight = (
            each[live] for each in (lives.row, lives.found, lives.closed, lives.weight)
        )
        first, last = early - born, np.minimum(closed, late) - born
        spent = np.clip(last[:, None], starts, ends) - np.clip(first[:, None], starts, ends)
        for band in range(bands):
            exposure[ago, :, band] = np.bincount(row, weight * spent[:, band], severities)
        at_close = np.maximum(np.searchsorted(starts, last, side="right") - 1, 0)
        np.add.at(closings[ago], (row, at_close), weight * (closed <= late))
        found[ago] = np.bincount(row, weight * (born > early), severities)
    return Experience(closings, exposure, found)


def estimate(past: Experience, serious: np.ndarray, tuning: Tuning) -> Closing:
    """Each factor is closings over those expected without it, shrunk toward the usual."""

    def seen(half_life: float) -> tuple[Floats, Floats]:
        return past.recent(past.closings, half_life), past.recent(past.exposure, half_life)

    def ratio(closings: Floats, expected: Floats, prior: float) -> Floats:
        return (closings + prior) / (expected + prior)

    hazards, speeds = np.array(tuning.hazards), np.where(serious, tuning.serious_speed, 1.0)
    closings, exposure = seen(tuning.shape_memory)
    hazards = hazards * ratio(closings.sum(), speeds @ exposure @ hazards, tuning.pace_prior)
    hazards *= ratio(closings.sum(axis=0), speeds @ exposure * hazards, tuning.shape_prior)

    closings, exposure = seen(tuning.severity_memory)
    expected = speeds * (exposure @ hazards)
    expected *= ratio(closings.sum(), expected.sum(), tuning.pace_prior)
    speeds = speeds * ratio(closings.sum(axis=1), expected, tuning.severity_prior)
    speed_evidence = closings.sum(axis=1) + tuning.severity_prior

    closings, exposure = seen(tuning.pace_memory)
    hazards *= ratio(closings.sum(), speeds @ exposure @ hazards, tuning.pace_prior)
    return Closing(
        hazards=hazards,
        speeds=speeds,
        pace_evidence=float(closings.sum() + tuning.pace_prior),
        speed_evidence=speed_evidence,
        found=past.recent(past.found, tuning.share_memory) + tuning.share_prior,
    )
