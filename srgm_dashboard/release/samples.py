"""The data sets that ship with the dashboard."""

from dataclasses import dataclass, field
from functools import cache

from srgm_core.reading import ReadOptions, interpret
from srgm_core.release import Target
from srgm_dashboard import paths
from srgm_dashboard.release.value import Previous, Release, Source

_XIE = "Xie, Hong and Wohlin, 2003"
_T1 = (21_700.0, 4e6)


@dataclass(frozen=True)
class Sample:
    title: str
    description: str
    credit: str
    unit: str
    program: tuple[float, float] | None = None
    """Object instructions, and how many ran in a second."""
    target: Target = field(default_factory=Target)


SAMPLES = {
    "telecom_current": Sample("Telecom release", "28 weeks of system test", _XIE, "week"),
    "telecom_previous": Sample(
        "Telecom, previous release", "50 weeks of the release before it", _XIE, "week"
    ),
    "t1_hourly": Sample(
        "System T1, hourly", "The first 12 hours of testing", "John Musa, via Malaiya", "hour", _T1
    ),
    "system1_times": Sample(
        "System 1, failure times",
        "136 exact failure times",
        "John Musa, from the pysrat package (MIT licence)",
        "second",
        _T1,
    ),
    "printer": Sample(
        "Printer firmware",
        "20 days, with test cases and coverage",
        "From the pysrat package (MIT licence)",
        "day",
    ),
    "effort_simulated": Sample(
        "Test hours (simulated)",
        "24 weeks of failures and effort",
        "Simulated from the effort model with changing detection",
        "week",
    ),
    "fault_types_simulated": Sample(
        "Three severities (simulated)",
        "36 weeks of minor, major and critical faults",
        "Simulated from the Erlang model with learning",
        "week",
    ),
    "open_bugs_simulated": Sample(
        "Tracker export (simulated)",
        "22 weeks of bugs found and closed, with exit criteria",
        "Simulated from an S-shaped curve, with closing by age and severity",
        "week",
        target=Target(rate=8, max_open={"Blocker": 0, "Major": 18}, planned_time=26),
    ),
}
DEFAULT, PREVIOUS = "telecom_current", "telecom_previous"
WITH_EFFORT, WITH_SEVERITIES = "effort_simulated", "fault_types_simulated"
WITH_SIZE, WITH_COVERAGE = "system1_times", "printer"
WITH_BUGS = "open_bugs_simulated"


@cache
def load(sample_id: str) -> Release:
    sample, name = SAMPLES[sample_id], f"{sample_id}.csv"
    reading = interpret((paths.SAMPLES / name).read_bytes(), name, ReadOptions(unit=sample.unit))
    return Release(sample.title, reading.data, Source.of(reading), sample_id, target=sample.target)


def program(sample_id: str | None) -> tuple[float | None, float | None]:
    known = SAMPLES[sample_id].program if sample_id in SAMPLES else None
    return known or (None, None)


def as_previous(sample_id: str) -> Previous:
    release = load(sample_id)
    return Previous(release.name, release.full)
