"""The constants chosen on real releases, in one place so that benchmarks can vary them."""

from dataclasses import dataclass

AGE_BANDS = (0.0, 0.3, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0)
"""The age, in working weeks, at which each band begins."""


@dataclass(frozen=True)
class Tuning:
    hazards: tuple[float, ...] = (0.9, 0.3, 0.15, 0.085, 0.05, 0.03, 0.018, 0.012)
    """Closings per bug and week in each band of age, before seeing data."""
    pace_memory: float = 8.0
    """The half-life, in weeks, of the evidence on the team's overall pace."""
    pace_prior: float = 2.0
    """The closings that the usual pace counts for."""
    shape_memory: float = 10.0
    shape_prior: float = 6.0
    """The closings that the usual shape counts for, in each band."""
    severity_memory: float = 12.0
    severity_prior: float = 5.0
    serious_speed: float = 1.2
    """How much faster Critical and worse are closed, before seeing data."""
    share_memory: float = 12.0
    """The half-life of the evidence on each severity's share of new bugs."""
    share_prior: float = 0.3
    pace_doubt: float = 0.3
    """The scale of the change in log pace, which all bugs of one future share."""
    old_doubt: float = 0.3
    """The same, for the further change among old bugs, which are often cleared in one go."""
    severity_doubt: float = 0.1
    young_lean: float = 0.0
    old_lean: float = 0.0
    """The usual change in log pace from the past to the future, for new and for old bugs."""
    lull_effect: float = 0.8
    """The part of a lull in testing that is one in closing too."""
