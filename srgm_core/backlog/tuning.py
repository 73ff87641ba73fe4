"""The constants chosen on real releases, in one place so that benchmarks can vary them."""

from dataclasses import dataclass

AGE_BANDS = (0.0, 0.3, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0)
"""The age, in working weeks, at which each band begins."""


@dataclass(frozen=True)
class Tuning:
    """A memory is a half-life in weeks. A prior is the closings that the usual value counts for."""

    hazards: tuple[float, ...] = (0.74, 0.21, 0.1, 0.052, 0.028, 0.0143, 0.008, 0.0054)
    """Closings per bug and week in each band of age, before seeing data."""
    worst_speeds: tuple[float, ...] = (2.6, 1.7)
    """How much faster Blockers and Criticals are closed, before seeing data."""
    pace_memory: float = 22.0
    pace_prior: float = 25.0
    turn_memory: float = 3.0
    turn_prior: float = 150.0
    """So high that only a marked change in the last weeks moves the pace."""
    shape_memory: float = 10.0
    shape_prior: float = 5.0
    shape_carry: float = 0.6
    """The power of one band's factor that the next starts from."""
    severity_memory: float = 8.0
    severity_prior: float = 15.0
    unusual_chance: float = 0.08
    """That a team is not like those the constants come from, so that its own data soon rules."""
    unusual_prior: float = 0.1
    """What each prior then counts for, as a share."""
    share_memory: float = 16.0
    """Of each severity's share of the new bugs."""
    share_prior: float = 0.2
    pace_doubt: float = 0.25
    """The scale of the change in log pace, which all bugs of one future share."""
    old_doubt: float = 0.27
    """The same, for the further change among old bugs, which are often cleared in one go."""
    old_lean: float = -0.1
    """The usual change in log pace from the past to the future, for old bugs."""
    severity_doubt: float = 0.1
    lull_effect: float = 0.8
    """The part of a lull in testing that is one in closing too."""
    queue_chance: float = 0.1
    """That a team has a fixed capacity, before seeing data."""
    queue_memory: float = 16.0
    order_trust: float = 0.3
    """The power on the evidence of which bugs were closed, since they are closed in batches."""
    capacity_doubt: float = 0.12
    """The scale of the change in a queue's log capacity."""
