"""The test plan in words: what the tests still to run should find, and how many they are."""

from srgm_core.release import Assessment, Range
from srgm_core.release.criteria import RANGE_PROBS
from srgm_dashboard.present import rounding
from srgm_dashboard.release import Release, forecast_cache


def lines(release: Release) -> list[str]:
    """Empty without test figures."""
    assessment = forecast_cache.assessment(release)
    return list(filter(None, [today_line(assessment), still_to_run(assessment)]))


def today_line(assessment: Assessment) -> str | None:
    """Such as "420 of 1,000 tests have run, and 252 of them passed."."""
    if assessment.data.tests is None:
        return None
    latest = assessment.data.tests.latest
    planned = "" if latest.planned is None else f" of {latest.planned:,}"
    passed = "" if latest.passed is None else f", and {latest.passed:,} of them passed"
    line = f"{latest.run:,}{planned} tests have run{passed}."
    if latest.unknown:
        line += f" A status that we do not know is no pass, and {latest.unknown:,} more have one."
    return line


def still_to_run(assessment: Assessment) -> str | None:
    tests = assessment.data.tests
    if tests is None or not (left := tests.latest.to_run) or assessment.outcome == "too_early":
        return None
    if (found := assessment.forecast.found_by_remaining_tests(RANGE_PROBS)) is None:
        return None
    bugs = Range(*found)
    subject = "one test" if left == 1 else f"{left:,} tests"
    noun = "bug" if bugs.middle == 1 else "bugs"
    return (
        f"The {subject} still to run should find about {rounding.count(bugs.middle)} more {noun} "
        f"({rounding.count_range(bugs)})."
    )


def not_run_line(assessment: Assessment) -> str | None:
    """Beside a met rate: failures also fall when testing stalls."""
    if assessment.tests_not_run is None:
        return None
    return (
        f"The failure rate is low enough, but {assessment.tests_not_run:.0f}% of the planned "
        "tests have not run."
    )
