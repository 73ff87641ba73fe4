"""How fast this team closes bugs, by their age and severity."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, gammaln, logit

from srgm_core.backlog.lives import Lives, weeks_in_bands
from srgm_core.backlog.tuning import AGE_BANDS, Tuning
from srgm_core.data.arrays import Floats

_FIRST_CARRIED_BAND = 2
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
    closings, exposure = np.zeros((2, len(_WEEKS_AGO) - 1, severities, bands))
    found = np.zeros((len(_WEEKS_AGO) - 1, severities))
    for ago, (late, early) in enumerate(zip(-_WEEKS_AGO[:-1], -_WEEKS_AGO[1:], strict=True)):
        live = (lives.found <= late) & (lives.closed > early)
        row, born, closed, weight = (
            each[live] for each in (lives.row, lives.found, lives.closed, lives.weight)
        )
        first, last = early - born, np.minimum(closed, late) - born
        spent = weeks_in_bands(last) - weeks_in_bands(first)
        for band in range(bands):
            exposure[ago, :, band] = np.bincount(row, weight * spent[:, band], severities)
        at_close = np.maximum(np.searchsorted(AGE_BANDS, last, side="right") - 1, 0)
        np.add.at(closings[ago], (row, at_close), weight * (closed <= late))
        found[ago] = np.bincount(row, weight * (born > early), severities)
    return Experience(closings, exposure, found)


def estimate(past: Experience, usual_speeds: Floats, tuning: Tuning) -> Closing:
    """Learn the hazard of each band of age, then each severity's speed, then the recent pace.

    Each factor is the closings seen over those expected without it, shrunk toward the usual.
    """

    def seen(half_life: float) -> tuple[Floats, Floats]:
        return past.recent(past.closings, half_life), past.recent(past.exposure, half_life)

    def pace(half_life: float, prior: float) -> tuple[Floats, Floats]:
        closings, exposure = seen(half_life)
        return _shrunk(closings.sum(), speeds @ exposure @ hazards, prior, tuning)

    hazards, speeds = np.array(tuning.hazards), usual_speeds
    hazards *= pace(tuning.shape_memory, tuning.pace_prior)[0]
    closings, exposure = seen(tuning.shape_memory)
    expected = speeds @ exposure * hazards
    lean = 1.0
    for band, closed in enumerate(closings.sum(axis=0)):
        # When few bugs are this old, we borrow the factor of the next younger band.
        factor = lean * _shrunk(closed, lean * expected[band], tuning.shape_prior, tuning)[0]
        hazards[band] *= factor
        lean = float(factor) ** tuning.shape_carry if band >= _FIRST_CARRIED_BAND else 1.0

    closings, exposure = seen(tuning.severity_memory)
    expected = speeds * (exposure @ hazards) * pace(tuning.severity_memory, tuning.pace_prior)[0]
    own, speed_evidence = _shrunk(closings.sum(axis=1), expected, tuning.severity_prior, tuning)
    speeds = speeds * own

    overall, pace_evidence = pace(tuning.pace_memory, tuning.pace_prior)
    hazards *= overall
    hazards *= pace(tuning.turn_memory, tuning.turn_prior)[0]
    found = past.recent(past.found, tuning.share_memory) + tuning.share_prior
    return Closing(hazards, speeds, float(pace_evidence), speed_evidence, found)


def _shrunk(
    closings: Floats, expected: Floats, prior: float, tuning: Tuning
) -> tuple[Floats, Floats]:
    """A factor's posterior mean and gamma shape. Its prior mixes a firm and a loose gamma."""

    def log_evidence(shape: float) -> Floats:
        fit = gammaln(closings + shape) - (closings + shape) * np.log(expected + shape)
        return fit - gammaln(shape) + shape * np.log(shape)

    loose = prior * tuning.unusual_prior
    unusual = expit(log_evidence(loose) - log_evidence(prior) + logit(tuning.unusual_chance))
    parts = ((1 - unusual, prior), (unusual, loose))
    mean = sum(weight * (closings + shape) / (expected + shape) for weight, shape in parts)
    square = sum(
        weight * (closings + shape) * (closings + shape + 1) / (expected + shape) ** 2
        for weight, shape in parts
    )
    return np.asarray(mean), np.asarray(mean**2 / (square - mean**2))
