"""The data sets that ship with the dashboard. `data/README.md` says where each comes from."""

from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime
from functools import cache

from srgm_core.reading import ReadOptions, interpret, read_tests
from srgm_core.release import Target
from srgm_core.release.sign_offs import SignOff
from srgm_dashboard import paths
from srgm_dashboard.release.value import Previous, Release, Source

_T1 = (21_700.0, 4e6)


@dataclass(frozen=True)
class Sample:
    title: str
    description: str
    unit: str = "week"
    program: tuple[float, float] | None = None
    """Object instructions, and how many ran in a second."""
    target: Target = field(default_factory=Target)
    file: str = ""
    """Of the sample whose data it shows, if it has none of its own."""
    weeks: int | None = None
    """How many of that sample's weeks."""
    previous: str = ""
    tests: str = ""
    """The file of its test results."""
    sign_offs: tuple[SignOff, ...] = ()
    options: ReadOptions = field(default_factory=ReadOptions)


DEFAULT, PREVIOUS = "telecom_current", "telecom_previous"
WITH_EFFORT, WITH_SEVERITIES = "effort_simulated", "fault_types_simulated"
WITH_SIZE, WITH_COVERAGE = "system1_times", "printer"
WITH_BUGS, WITH_CHECKLIST = "open_bugs_simulated", "checklist_simulated"
WITH_TARGET, WITH_PREVIOUS = "telecom_with_target", "telecom_with_previous"
SAMPLES = {
    DEFAULT: Sample("Telecom release", "28 weeks of system test"),
    PREVIOUS: Sample("Telecom, previous release", "50 weeks of the release before it"),
    WITH_TARGET: Sample(
        "Telecom, with a target",
        "28 weeks of counts, and a target rate",
        target=Target(rate=1, planned_time=40),
        file=DEFAULT,
    ),
    WITH_PREVIOUS: Sample(
        "Telecom, with the release before",
        "The first 22 weeks of counts, and what the last release adds",
        target=Target(rate=5, planned_time=28),
        file=DEFAULT,
        weeks=22,
        previous=PREVIOUS,
    ),
    "t1_hourly": Sample("System T1, hourly", "The first 12 hours of testing", "hour", _T1),
    WITH_SIZE: Sample("System 1, failure times", "136 exact failure times", "second", _T1),
    WITH_COVERAGE: Sample("Printer firmware", "20 days, with test cases and coverage", "day"),
    WITH_EFFORT: Sample("Test hours (simulated)", "24 weeks of failures and effort"),
    WITH_SEVERITIES: Sample(
        "Three severities (simulated)", "36 weeks of minor, major and critical faults"
    ),
    WITH_BUGS: Sample(
        "Tracker export (simulated)",
        "22 weeks of bugs found and closed, with limits on open bugs",
        target=Target(rate=8, max_open={"Blocker": 0, "Major": 18}, planned_time=26),
    ),
    WITH_CHECKLIST: Sample(
        "Exit checklist (simulated)",
        "18 weeks of bugs and test results, with unverified fixes and sign-offs",
        target=Target(
            planned_time=25,
            max_open={"Blocker": 0, "Major": 10},
            min_run=95,
            min_passed=90,
            max_unverified=10,
            sign_offs=("Performance test", "Release notes", "Security review"),
        ),
        tests="checklist_simulated_tests.csv",
        sign_offs=(
            SignOff("Performance test", "Test team", datetime(2026, 9, 25, 14, tzinfo=UTC)),
            SignOff("Release notes", "Product team", datetime(2026, 10, 1, 9, tzinfo=UTC)),
        ),
        options=ReadOptions(titles=True, tested_until=date(2026, 10, 4)),
    ),
}


@cache
def load(sample_id: str) -> Release:
    sample = SAMPLES[sample_id]
    name = f"{sample.file or sample_id}.csv"
    lines = (paths.SAMPLES / name).read_bytes().splitlines(keepends=True)
    content = b"".join(lines[: sample.weeks and sample.weeks + 1])
    reading = interpret(content, name, replace(sample.options, unit=sample.unit))
    return Release(
        sample.title,
        reading.data,
        Source.of(reading),
        sample_id,
        target=sample.target,
        previous=as_previous(sample.previous) if sample.previous else None,
        sign_offs=sample.sign_offs,
        tests=read_tests(paths.SAMPLES / sample.tests) if sample.tests else None,
    )


def program(sample_id: str | None) -> tuple[float | None, float | None]:
    known = SAMPLES[sample_id].program if sample_id in SAMPLES else None
    return known or (None, None)


def as_previous(sample_id: str) -> Previous:
    release = load(sample_id)
    return Previous(release.name, release.full)
