"""The constants that were chosen on real series, in one place so that benchmarks can vary them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    steady_share: float = 0.03
    """The chance, before seeing data, that a test keeps to one growth curve."""
    decisiveness: float = 2.0
    """The power on the evidence for one growth curve against a restless test."""
    climbing_share: float = 0.02
    """The chance, before seeing data, that the rate will go on rising."""
    drift: float = 0.22
    """The standard deviation of a restless test's log level from one period to the next."""
    damping: float = 0.7
    """The power to which a restless test follows its curve."""
    curve_trust: float = 0.15
    """The power on the likelihood when a restless test's curve is chosen."""
    level_doubt: float = 0.2
    """The standard deviation added to a restless test's log level today."""
    wind_down: float = 0.4
    """The mean fall in a restless test's log level over the coming periods."""
    future_drift: float = 0.7
    """The standard deviation of the log level while the test grows e times as old."""
    break_chance: float = 0.003
    """The chance that a restless test's level jumps up in any one recent period."""
    lull_doubt: float = 1.0
    """The standard deviation of the testing done in a lull, over that thought to be lost."""
    weak_effort: float = 0.5
    """The power of the effort with which failures grow, where they do not keep in proportion."""
    effort_doubt: float = 0.35
    """The most that the log of an unplanned effort is taken to stray from the assumed one."""
    effort_persistence: float = 0.9
    """The share of a recent drop in the log effort that lasts into each next period."""
    inherited_share: float = 0.85
    """The weight of the previous release's shape at the start of a test."""
    inherited_stretch: float = 0.2
    """The standard deviation of the log of this test's length over the previous one's."""
    inherited_trust: float = 0.4
    """The power on the likelihood when curves are fitted to an earlier release."""
    inherited_decay: float = 0.5
    """The weight of an earlier release, over that of the one after it."""
    inherited_damping: float = 0.75
    """The power to which a restless test follows the previous release's curve."""
    other_testing: tuple[float, ...] = (0.03, 0.4)
    """The share of a normal period's bugs that may come whether or not planned tests are run."""
    run_up: float = 0.2
    """The log of how many more bugs a busy tracker gets around release day than it suggests."""
    triage: float = 0.15
    """The log of how much faster its serious bugs are closed in the run-up, and the rest slower."""
    run_up_prior: float = 8.0
    """The earlier releases that the forecast's own view of the run-up counts for."""
    after_prior: float = 4.0
    """The same, for the weeks after release."""


@dataclass(frozen=True)
class ProgressTuning:
    """A memory is a half-life in periods."""

    memories: tuple[float, float] = (0.5, 12.0)
    """The shortest and the longest with which a future recalls the pace of testing."""
    usual_scatter: float = 0.4
    """The coefficient of variation of one period's tests, before seeing data."""
    pace_doubt: float = 0.1
    pace_drift: float = 0.5
    """The standard deviation of the log pace while the test grows e times as old."""
    most_change: tuple[float, float] = (3.0, 2.5)
    """The highest powers of a recent trend, and of the pace needed over the normal, yet to come."""
    change_memory: float = 3.0
    usual_length: float = 10.0
    """The pace needed is that which runs the rest in so many periods, or in as many as so far."""
    stall_chance: float = 0.05
    """That a stall begins in a period, before seeing data."""
    longest_tail: float = 0.2
    """The largest share of a plan that goes slowly at its end."""
    slowest_tail: float = 0.15
    growth_memory: float = 6.0
    """Of the growth of the plan, and of how long that lasts."""
    yield_doubt: float = 0.35
    """The standard deviation of the log of what a test still to run is worth, beside the others."""
    passing_memory: float = 8.0
    passing_doubt: float = 0.3
    """Of the log odds of failing and of the log pace of fixes: the standard deviation to come."""
